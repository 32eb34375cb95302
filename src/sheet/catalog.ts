import type { Definition } from "./definition";
import { BUDGET, VARSENS } from "./functions/attribution";
import { CASHSHARE } from "./functions/cash-share";
import { COMPARE } from "./functions/compare";
import { FIT } from "./functions/fit";
import { CHECK, RETURNS } from "./functions/inspect";
import { CVAR, MVAR, PROBLOSS, PVAR, SRATIO } from "./functions/risk";
import { STABLEDIST, STABLEINV } from "./functions/stable";

/** Every worksheet function, in the order that users see. */
export const CATALOG: readonly Definition[] = [
  PVAR,
  MVAR,
  CVAR,
  SRATIO,
  PROBLOSS,
  CASHSHARE,
  // Order to keep: CASHSHARE OPTWEIGHTS LENDAMOUNT ALLOCATE FRONTIER VARSENS BUDGET HEDGE COMPARE BACKTEST WALKFORWARD FIT RETURNS CHECK STABLEDIST STABLEINV
  VARSENS,
  BUDGET,
  COMPARE,
  FIT,
  RETURNS,
  CHECK,
  STABLEDIST,
  STABLEINV,
];
