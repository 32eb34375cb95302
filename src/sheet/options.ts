import { BadInput } from "../core/errors";
import { DEFAULT_SETTINGS, type ModelSettings } from "../core/models/model";
import type { Argument, Cell } from "./cells";
import { isBlank, quote, textOf } from "./read/grid";
import { count } from "./read/limits";
import { choose, normalise } from "./read/names";
import { typedNumber } from "./read/numerals";
import { optionPairs } from "./read/option-pairs";
import { numberIn, readBoolean } from "./read/scalars";

/** The `options` argument, once read, with its defaults. A function ignores those it has no use for. */
export interface Options extends ModelSettings {
  readonly data?: "returns" | "prices" | "percent" | "pnl";
  readonly missing: "skip" | "error";
  readonly dates?: "dmy" | "mdy" | "ymd" | "none";
  readonly decimal?: "point" | "comma";
  readonly headers?: boolean;
  readonly correlation?: number;
  readonly index?: string;
  readonly wealth: number;
  readonly reference: number | "mean";
  readonly labels: boolean;
  readonly sensitivity: "derivative" | "chow-kritzman";
  readonly given: "weights" | "var";
  readonly objective: "ratio" | "minvar" | "maxreturn" | "utility" | "sharpe" | "minvariance" | "parity";
  readonly measure: "var" | "cvar";
  readonly target?: number;
  readonly limit?: number;
  readonly aversion?: number;
  readonly min?: number;
  readonly max?: number;
  readonly borrow?: number;
  readonly effort: "fast" | "normal" | "exact";
  readonly seconds: number;
  readonly points: number;
  readonly power: number;
  readonly loss?: number;
  /** A model's name. */
  readonly sizing?: string;
  readonly calibrate: boolean;
  readonly resize: boolean;
  /** Its default depends on the function. */
  readonly window?: number;
  readonly rebalance: number;
  readonly output?: "summary" | "series" | "covariation";
}

type Setting = string | number | boolean;

interface Bounds {
  readonly min?: number;
  readonly above?: number;
  readonly max?: number;
  readonly whole?: boolean;
}

interface Declaration {
  readonly help: string;
  readonly type: "number" | "word" | "text" | "boolean";
  /** The words it takes: all that a "word" takes, or what a "number" takes in place of a number. */
  readonly words?: readonly string[];
  readonly bounds?: Bounds;
  readonly default?: Setting;
}

interface OptionDefinition extends Declaration {
  readonly name: keyof Options;
  /** What it takes, as a phrase: "a whole number from 2 to 200". */
  readonly takes: string;
}

function word(words: readonly string[], fallback: string | undefined, help: string): Declaration {
  return { type: "word", words, default: fallback, help };
}

function number(bounds: Bounds, fallback: number | undefined, help: string, words?: readonly string[]): Declaration {
  return { type: "number", bounds, words, default: fallback, help };
}

function yesOrNo(fallback: boolean | undefined, help: string): Declaration {
  return { type: "boolean", default: fallback, help };
}

// prettier-ignore
const DECLARATIONS: Record<keyof Options, Declaration> = {
  data: word(["returns", "prices", "percent", "pnl"], undefined,
    "What the numbers are. percent divides by 100; pnl is summed over a horizon, not compounded."),
  missing: word(["skip", "error"], "skip", "Leave out the rows with a gap, or refuse them."),
  dates: word(["dmy", "mdy", "ymd", "none"], undefined,
    "The order of day, month and year in text dates that leave it open. none says that no column holds dates."),
  decimal: word(["point", "comma"], undefined, "The decimal mark of numbers stored as text that leave it open."),
  headers: yesOrNo(undefined, "Whether a first row of whole numbers holds the assets' names."),
  correlation: number({ min: -1, max: 1 }, undefined, "One correlation for every pair in an assumptions table."),
  index: { type: "text", help: "The index column of the single-index models, which is then not an asset." },
  wealth: number({ above: 0, max: 1e18 }, 1,
    "Multiplies the weights in PVAR, MVAR, CVAR, PROBLOSS, VARSENS, BUDGET and COMPARE, so that losses are money."),
  horizon: number({ above: 0, max: 10_000 }, DEFAULT_SETTINGS.horizon, "The horizon, in periods of the data."),
  reference: number({}, 0, "What losses are measured from: a return, or the mean.", ["mean"]),
  moments: word(["sample", "population"], DEFAULT_SETTINGS.moments,
    "Moments as Excel's STDEV.S, SKEW and KURT have them, or as R's PerformanceAnalytics does."),
  shrink: yesOrNo(DEFAULT_SETTINGS.shrink, "Shrinks an estimated covariance (Ledoit and Wolf)."),
  df: number({ above: 2 }, undefined, "The degrees of freedom of the model t: the table's own, or else 5.", ["fit"]),
  decay: number({ above: 0, max: 1 }, DEFAULT_SETTINGS.decay, "The weight that filtered keeps on the earlier variance."),
  draws: number({ whole: true, min: 100, max: 2_000_000 }, DEFAULT_SETTINGS.draws, "How many draws bootstrap makes."),
  seed: number({ whole: true, min: 0, max: 2 ** 32 - 1 }, DEFAULT_SETTINGS.seed, "Seeds any search or simulation."),
  labels: yesOrNo(true, "no gives numbers only, without headers and names."),
  sensitivity: word(["derivative", "chow-kritzman"], "derivative", "What the Sensitivity column of VARSENS holds."),
  given: word(["weights", "var"], "weights", "var makes BUDGET read VaR assignments and give the exposures."),
  objective: word(["ratio", "minvar", "maxreturn", "utility", "sharpe", "minvariance", "parity"], "ratio",
    "What the optimisers seek."),
  measure: word(["var", "cvar"], "var", "The measure of risk in SRATIO, VARSENS, LENDAMOUNT and the optimisers."),
  target: number({}, undefined, "The least mean return for objective=minvar, as a fraction of wealth."),
  limit: number({}, undefined, "The most VaR for objective=maxreturn or utility, as a fraction of wealth."),
  aversion: number({ min: 0 }, undefined, "The weight on variance in objective=utility."),
  min: number({ min: -100, max: 100 }, undefined, "A floor on every weight. Negative allows short positions."),
  max: number({ min: -100, max: 100 }, undefined, "A cap on every weight."),
  borrow: number({ min: 0 }, undefined, "The most to borrow, as a share of wealth."),
  effort: word(["fast", "normal", "exact"], "normal",
    "How hard to search. exact proves the historical optimum, or reports the gap left."),
  seconds: number({ above: 0, max: 3_600 }, 30, "How long effort=exact may try for a proof."),
  points: number({ whole: true, min: 2, max: 500 }, 25, "How many points FRONTIER gives."),
  power: number({ above: 0, max: 10 }, 1.5, "The power of the deviation that CASHSHARE penalises."),
  loss: number({}, undefined, "Makes CASHSHARE penalise the probability of losing this much."),
  sizing: { type: "text", help: "Another model for the lending than for the weights." },
  calibrate: yesOrNo(false, "Corrects the VaR used for lending by its own out-of-sample record."),
  resize: yesOrNo(true, "no makes WALKFORWARD size only when it rebalances."),
  window: number({ whole: true, min: 2, max: 100_000 }, undefined,
    "The periods behind each estimate: 250 in BACKTEST and 500 in WALKFORWARD."),
  rebalance: number({ whole: true, min: 1, max: 100_000 }, 21, "The periods between WALKFORWARD's optimisations."),
  output: word(["summary", "series", "covariation"], undefined,
    "series gives a backtest's every period; covariation gives that matrix from FIT."),
};

function takes({ type, words = [], bounds = {} }: Declaration): string {
  if (type === "boolean") return "yes or no";
  if (type === "text") return "a name";
  if (type === "word") return `${words.slice(0, -1).join(", ")} or ${words.at(-1)}`;
  const { min, above, max, whole } = bounds;
  const lower = min !== undefined ? ` from ${count(min)}` : above !== undefined ? ` above ${count(above)}` : "";
  const upper = max === undefined ? "" : `${min === undefined ? " and up" : ""} to ${count(max)}`;
  return [`a ${whole ? "whole " : ""}number${lower}${upper}`, ...words].join(", or ");
}

/** Every option, for the parser, the command line's help and the reference. */
export const OPTIONS: readonly OptionDefinition[] = Object.entries(DECLARATIONS).map(([name, declaration]) => ({
  name: name as keyof Options,
  takes: takes(declaration),
  ...declaration,
}));

const NAMES = OPTIONS.map(({ name }) => name);
const DEFAULTS = Object.fromEntries(OPTIONS.flatMap((o) => (o.default === undefined ? [] : [[o.name, o.default]])));

function within(value: number, { min = -Infinity, above = -Infinity, max = Infinity, whole }: Bounds): boolean {
  return value >= min && value > above && value <= max && (!whole || Number.isInteger(value));
}

function readSetting(name: keyof Options, cell: Cell): Setting {
  const declaration = DECLARATIONS[name];
  const { type, words = [], bounds = {} } = declaration;
  const label = `options, ${name}`;
  if (type === "text") return textOf(cell);
  if (type === "boolean") return readBoolean(cell, label, false);
  if (type === "word") return choose(textOf(cell), words, label);
  if (words.includes(normalise(cell))) return normalise(cell);
  if (typedNumber(textOf(cell)).length > 0) {
    const value = numberIn(cell, label, (reading) => within(reading, bounds));
    if (within(value, bounds)) return value;
  }
  throw new BadInput(`${label}: ${quote(cell)} is not allowed. Give ${takes(declaration)}.`);
}

/** Reads `options`. One with a blank value keeps its default. */
export function readOptions(arg: Argument): Options {
  const given: Partial<Record<keyof Options, Setting>> = {};
  for (const [text, cell] of optionPairs(arg, NAMES)) {
    const name = choose(text, NAMES, "options");
    if (isBlank(cell)) continue;
    const value = readSetting(name, cell);
    if (name in given && given[name] !== value) {
      throw new BadInput(`options: ${name} is given twice, as ${quote(given[name])} and ${quote(value)}. Keep one.`);
    }
    given[name] = value;
  }
  return { ...DEFAULTS, ...given } as Options;
}
