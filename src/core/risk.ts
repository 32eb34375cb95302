import type { Portfolio } from "./models/model";
import { sum } from "./numerics/linear";

/** Which loss is meant by "risk". */
export interface RiskSpec {
  readonly confidence: number;
  readonly measure: "var" | "cvar";
  /** Losses are measured from this return times the sum of the weights, or from the portfolio's mean. */
  readonly reference: number | "mean";
}

/** 1 − confidence, without the rounding that would make 1 − 0.9 fall short of a tenth. */
export function tailProbability(confidence: number): number {
  return Math.round((1 - confidence) * 1e15) / 1e15;
}

/** The return in the tail: the quantile for VaR, the tail mean for CVaR. */
export function tailReturn(portfolio: Portfolio, { confidence, measure }: RiskSpec): number {
  const p = tailProbability(confidence);
  return measure === "var" ? portfolio.quantile(p) : portfolio.tailMean(p);
}

function tailGradient(portfolio: Portfolio, { confidence, measure }: RiskSpec): Float64Array {
  const p = tailProbability(confidence);
  return measure === "var" ? portfolio.quantileGradient(p) : portfolio.tailMeanGradient(p);
}

/** The return from which losses are measured. */
export function referenceReturn(portfolio: Portfolio, weights: Float64Array, reference: RiskSpec["reference"]): number {
  return reference === "mean" ? portfolio.mean() : reference * sum(weights);
}

/** VaR or CVaR, as a positive loss. */
export function risk(portfolio: Portfolio, weights: Float64Array, spec: RiskSpec): number {
  return referenceReturn(portfolio, weights, spec.reference) - tailReturn(portfolio, spec);
}

export function riskGradient(portfolio: Portfolio, spec: RiskSpec): Float64Array {
  const { reference } = spec;
  const tail = tailGradient(portfolio, spec);
  if (reference !== "mean") return tail.map((slope) => reference - slope);
  return portfolio.meanGradient().map((slope, i) => slope - tail[i]);
}
