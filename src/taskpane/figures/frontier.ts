import type { Argument } from "../../sheet/cells";
import type { Question } from "../state/question";
import { calls, column, termsOf } from "./calls";
import { numberOf, optionalNumber, textOf, total } from "./tables";
import { ifAnswered, type Runner } from "./use-job";

/** A place on the chart of mean against risk, both over the horizon and per unit of wealth. */
export interface Place {
  readonly risk: number;
  readonly mean: number;
}

export interface Mix extends Place {
  readonly weights: readonly number[];
}

export interface FrontierPoint extends Mix {
  /** Of the same weights. */
  readonly historicalRisk?: number;
}

export async function traceFrontier(runner: Runner, question: Question): Promise<FrontierPoint[]> {
  const [, ...rows] = await runner.run(calls.frontier(termsOf(question)));
  return rows.map(([mean, risk, , historical, , ...weights]) => ({
    mean: numberOf(mean),
    risk: numberOf(risk),
    historicalRisk: optionalNumber(historical),
    weights: weights.map(numberOf),
  }));
}

/** No function gives a model's mean, but it is the difference of the losses measured from the mean and from zero. */
async function places(runner: Runner, question: Question, weights: Argument): Promise<(Place | string)[]> {
  const [fromZero, fromMean] = await Promise.all(
    [0, "mean"].map(async (reference) => {
      const terms = termsOf(question, [["reference", reference]]);
      return (await runner.run(calls.risk(terms, weights, question.measure))).at(-1) ?? [];
    }),
  );
  return fromZero.map((zero, i) => {
    const mean = fromMean[i];
    if (typeof zero === "number" && typeof mean === "number") {
      return { risk: question.lossFrom === "mean" ? mean : zero, mean: mean - zero };
    }
    return textOf(typeof zero === "number" ? mean : zero);
  });
}

export async function placeMix(runner: Runner, question: Question, weights: readonly number[]): Promise<Mix> {
  const [place] = await places(runner, question, column(weights));
  if (typeof place === "string") throw new Error(place);
  return { ...place, weights };
}

/** As `placeMix`, but on the rows that the frontier uses: a trace of each asset keeps the rows of its gaps out. */
export function placeOnFrontier(runner: Runner, question: Question, weights: readonly number[]): Promise<Mix> {
  return placeMix(runner, question, question.hasGaps ? weights.map((weight) => weight || 1e-15) : weights);
}

/** Each asset on its own, where the model has an answer for it. */
export async function placeAssets(runner: Runner, question: Question): Promise<(Place & { name: string })[]> {
  const found = (await ifAnswered(places(runner, question, null))) ?? [];
  return found.flatMap((place, i) => (typeof place === "string" ? [] : [{ ...place, name: question.names[i] }]));
}

export async function leastVariance(runner: Runner, question: Question): Promise<Mix> {
  const [, ...rows] = await runner.run(calls.optimum(termsOf(question, [["objective", "minvariance"]])));
  return placeOnFrontier(
    runner,
    question,
    rows.map(([, weight]) => numberOf(weight)),
  );
}

/**
 * Cash on the chart. Whether the rate compounds over a horizon is the model's affair, so it is recovered from
 * the ratio S = (mean − r) / (r − q) of weights that sum to 1.
 */
export async function placeCash(runner: Runner, question: Question, mix: Mix): Promise<Place> {
  let rate = question.yearlyRate / question.periodsPerYear;
  if (question.horizon !== 1 && rate !== 0) {
    const ratio = numberOf((await runner.run(calls.ratio(termsOf(question), column(mix.weights))))[0][0]);
    const quantile = (question.lossFrom === "mean" ? mix.mean : 0) - mix.risk;
    rate = (mix.mean + ratio * quantile) / (1 + ratio);
  }
  return { mean: rate, risk: question.lossFrom === "mean" ? 0 : -rate };
}

/** Shares of wealth, whose remainder is lent or borrowed. */
export async function placeWithCash(runner: Runner, question: Question, shares: readonly number[]): Promise<Mix> {
  const risky = await placeOnFrontier(runner, question, shares);
  const rest = 1 - total(shares);
  if (Math.abs(rest) < 1e-12) return risky;
  const even = shares.map(() => 1 / shares.length);
  const cash = await placeCash(runner, question, await placeOnFrontier(runner, question, even));
  return { weights: shares, risk: risky.risk + rest * cash.risk, mean: risky.mean + rest * cash.mean };
}

/**
 * Mittnik, Rachev and Schwartz, Table 5: a model's VaR less the historical VaR of its own portfolios.
 * Undefined without a history, and where the model is the history itself.
 */
export function deviations(
  points: readonly FrontierPoint[],
): { mean: number; absolute: number; root: number } | undefined {
  const gaps = points.flatMap(({ risk, historicalRisk }) =>
    historicalRisk === undefined ? [] : [risk - historicalRisk],
  );
  if (gaps.every((gap) => Math.abs(gap) < 1e-12)) return undefined;
  const average = (f: (gap: number) => number): number => total(gaps.map(f)) / gaps.length;
  return { mean: average((gap) => gap), absolute: average(Math.abs), root: Math.sqrt(average((gap) => gap ** 2)) };
}
