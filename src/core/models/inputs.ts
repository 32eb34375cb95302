import { BadInput, figure, NoAnswer } from "../errors";
import type { Assumptions, History, Market } from "../market";
import { type Matrix, symmetric } from "../numerics/linear";
import { covariance, mean } from "../numerics/moments";
import { shrunkCovariance } from "../numerics/shrinkage";
import type { ModelSettings } from "./model";

export function needsHistory(market: Market): string | undefined {
  return market.kind === "history" ? undefined : "a history of returns";
}

export function needsMeanAndStdev(market: Market): string | undefined {
  if (market.kind === "history" || (market.parameters.mean && market.parameters.stdev)) return undefined;
  return "a history of returns, or the columns Mean and StDev";
}

/** For the `fit` of a model whose `needs` has let only a history through. */
export function asHistory(market: Market): History {
  if (market.kind !== "history") throw new BadInput("data: this model needs a history of returns.");
  return market;
}

export function requireRows(history: History, needed: number, purpose: string): void {
  const rows = history.columns[0].length;
  if (rows < needed) throw new NoAnswer(`data: ${purpose} needs ${needed} periods, and there are ${rows}. Add rows.`);
}

export function requireCorrelation({ names, correlation }: Assumptions): Matrix {
  if (correlation) return correlation;
  if (names.length === 1) return [Float64Array.of(1)];
  throw new BadInput(
    `data: a portfolio of ${names.length} assets needs their correlations. Add columns headed by the assets' ` +
      `names, or the option correlation=, such as correlation=0.3.`,
  );
}

/** Of one period's returns: a table's own, or estimated from a history as the settings say. */
export function meanAndCovariance(
  market: Market,
  settings: ModelSettings,
): { means: Float64Array; covariance: Matrix } {
  if (market.kind === "history") {
    requireRows(market, 2, "a variance");
    const estimate = settings.shrink ? shrunkCovariance : covariance;
    const matrix = estimate(market.columns, settings.moments === "population");
    return { means: Float64Array.from(market.columns, mean), covariance: matrix };
  }
  const { mean: means, stdev } = market.parameters;
  if (!means || !stdev) throw new BadInput(`data: this model needs ${needsMeanAndStdev(market)}.`);
  const correlation = requireCorrelation(market);
  return { means, covariance: symmetric(means.length, (i, j) => correlation[i][j] * stdev[i] * stdev[j]) };
}

/** Means, deviations and correlations as a table. A constant asset is uncorrelated with the rest. */
export function momentAssumptions(market: Market, settings: ModelSettings): Assumptions {
  if (market.kind === "assumptions") {
    return { ...market, parameters: { mean: market.parameters.mean, stdev: market.parameters.stdev } };
  }
  const { means, covariance: matrix } = meanAndCovariance(market, settings);
  const stdev = means.map((_, i) => Math.sqrt(matrix[i][i]));
  const correlation = symmetric(means.length, (i, j) =>
    i === j ? 1 : Math.max(-1, Math.min(1, matrix[i][j] / (stdev[i] * stdev[j]) || 0)),
  );
  return { kind: "assumptions", names: market.names, parameters: { mean: means, stdev }, correlation };
}

/** Refuses data in which 1 + return is not a positive growth factor. */
export function requireCompoundable(market: Market): void {
  if (market.kind === "history" && market.additive) {
    throw new BadInput('model: this model compounds returns, which data=pnl rules out. Use "historical" or "normal".');
  }
  market.names.forEach((name, i) => {
    const values = market.kind === "history" ? market.columns[i] : market.parameters.mean?.subarray(i, i + 1);
    const loss = values?.find((value) => value <= -1);
    if (loss === undefined) return;
    throw new BadInput(
      `data: ${name} has the return ${figure(loss)}, a loss of 100% or more, which cannot be compounded. ` +
        `For percentages add the option data=percent; for money, data=pnl.`,
    );
  });
}

/** (1 + r)^h − 1. */
export function compoundRate(perPeriod: number, horizon: number): number {
  return horizon === 1 ? perPeriod : Math.expm1(horizon * Math.log1p(perPeriod));
}
