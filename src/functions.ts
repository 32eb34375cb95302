/**
 * The worksheet functions, for Node. A range is an array of rows, and an omitted argument is null or undefined.
 * Each returns a promise, which rejects with an error that has `code` ("#VALUE!" or "#N/A") and `message`.
 */
import { figureFunction, tableFunction } from "./sheet/callable";
import * as attribution from "./sheet/functions/attribution";
import * as compare from "./sheet/functions/compare";
import * as fit from "./sheet/functions/fit";
import * as risk from "./sheet/functions/risk";

export const PVAR = figureFunction(risk.PVAR);
export const MVAR = figureFunction(risk.MVAR);
export const CVAR = figureFunction(risk.CVAR);
export const SRATIO = figureFunction(risk.SRATIO);
export const PROBLOSS = figureFunction(risk.PROBLOSS);
export const VARSENS = tableFunction(attribution.VARSENS);
export const BUDGET = tableFunction(attribution.BUDGET);
export const COMPARE = tableFunction(compare.COMPARE);
export const FIT = tableFunction(fit.FIT);
