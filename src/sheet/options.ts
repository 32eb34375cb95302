import type { ModelSettings } from "../core/models/model";

/** The `options` argument, once read, with its defaults. A function ignores those it has no use for. */
export interface Options extends ModelSettings {
  readonly data?: "returns" | "prices" | "percent" | "pnl";
  readonly missing: "skip" | "error";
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
