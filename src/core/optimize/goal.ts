import { attempt, NoAnswer } from "../errors";
import type { RiskModel } from "../models/model";
import { lazy } from "../numerics/lazy";
import { dot, multiply } from "../numerics/linear";
import { risk, riskGradient, type RiskSpec } from "../risk";
import type { Height, Landscape } from "./descent";
import type { Setup } from "./setup";

/** The three forms that every objective but parity takes. Each is a cost to be minimised. */
export type Goal = { readonly risk: RiskSpec } & (
  | /** max(risk, floor) / (mean − riskFree). The floor is −∞ where there is none. */
    { readonly kind: "ratio"; readonly floor: number }
    /** The risk, with a mean of at least `target`. */
  | { readonly kind: "least"; readonly target?: number }
  /** aversion·variance − mean, with a risk of at most `limit`. */
  | { readonly kind: "utility"; readonly aversion: number; readonly limit?: number }
);

/** A portfolio's mean and risk. Each is computed only if asked for. */
export interface Reading {
  mean(): number;
  meanSlope(): Float64Array;
  risk(): number;
  riskSlope(): Float64Array;
}

export type Gauge = (weights: Float64Array) => Reading;

export interface Candidate {
  readonly weights: Float64Array;
  readonly cost: number;
}

/** What a search returns. */
export interface Found {
  readonly weights: Float64Array;
  readonly proven: boolean;
  /** What an unfinished proof leaves open, in a sentence. */
  readonly gap?: string;
}

/** The cost of breaking a limit or a target by one unit: far more than any gain from it. */
export const PENALTY = 1e5;

/** How far inside a limit or target the solvers aim, in its unit, so that rounding cannot break it. */
export const MARGIN = 1e-10;

export function modelGauge(model: RiskModel, spec: RiskSpec): Gauge {
  const { means } = model;
  return (weights) => {
    const portfolio = lazy(() => model.portfolio(weights));
    return {
      mean: () => (means ? dot(means, weights) : portfolio().mean()),
      meanSlope: () => means ?? portfolio().meanGradient(),
      risk: lazy(() => risk(portfolio(), weights, spec)),
      riskSlope: () => riskGradient(portfolio(), spec),
    };
  };
}

/** Takes the deviation for the risk, or with `power` 2 the variance, brought to the same unit. */
export function spreadGauge({ model, risk, riskUnit }: Setup, power: 1 | 2): Gauge {
  const [gauge, covariance] = [modelGauge(model, risk), model.covariance()];
  return (weights) => {
    const covariances = multiply(covariance, weights);
    const variance = Math.max(dot(weights, covariances), 0);
    const divisor = power === 2 ? riskUnit : Math.sqrt(variance) || riskUnit;
    return {
      ...gauge(weights),
      risk: () => variance / divisor,
      riskSlope: () => covariances.map((entry) => (power * entry) / divisor),
    };
  };
}

function times(vector: Float64Array, factor: number): Float64Array {
  const product = new Float64Array(vector.length);
  for (let i = 0; i < vector.length; i++) product[i] = factor * vector[i];
  return product;
}

function ratioHeight({ riskFree, riskUnit, meanUnit }: Setup, floor: number, reading: Reading): Height | undefined {
  const excess = (reading.mean() - riskFree) / meanUnit;
  if (!(excess > 1e-9)) return undefined;
  // The constant keeps a search away from 0 / 0, where an asset that earns just the risk-free rate is all that is held.
  const cost = (Math.max(reading.risk(), floor) / riskUnit + 1e-13) / excess;
  const meanPull = (): Float64Array => times(reading.meanSlope(), -cost / excess / meanUnit);
  const riskSlope = (): Float64Array => times(reading.riskSlope(), 1 / riskUnit);
  if (floor > -Infinity) {
    const hinge = { excess: (reading.risk() - floor) / riskUnit, slope: riskSlope, price: 1 / excess };
    return { cost, slope: meanPull, hinge };
  }
  const slope = (): Float64Array => {
    const pull = meanPull();
    return riskSlope().map((entry, i) => entry / excess + pull[i]);
  };
  return { cost, slope };
}

function heightOf(setup: Setup, goal: Goal, reading: Reading, weights: Float64Array): Height | undefined {
  if (goal.kind === "ratio") return ratioHeight(setup, goal.floor, reading);
  const { riskUnit, meanUnit, model } = setup;
  const riskSlope = (): Float64Array => times(reading.riskSlope(), 1 / riskUnit);
  if (goal.kind === "least") {
    const height = { cost: reading.risk() / riskUnit, slope: riskSlope };
    if (goal.target === undefined) return height;
    const excess = (goal.target - reading.mean()) / meanUnit + MARGIN;
    return { ...height, hinge: { excess, slope: () => times(reading.meanSlope(), -1 / meanUnit) } };
  }
  const unit = utilityUnit(setup, goal.aversion);
  const drag = goal.aversion === 0 ? times(weights, 0) : times(multiply(model.covariance(), weights), goal.aversion);
  const height = {
    cost: (dot(drag, weights) - reading.mean()) / unit,
    slope: () => reading.meanSlope().map((entry, i) => (2 * drag[i] - entry) / unit),
  };
  if (goal.limit === undefined) return height;
  return { ...height, hinge: { excess: (reading.risk() - goal.limit) / riskUnit + MARGIN, slope: riskSlope } };
}

export function utilityUnit({ meanUnit, riskUnit }: Setup, aversion: number): number {
  return meanUnit + Math.abs(aversion) * riskUnit ** 2;
}

/** The goal's cost wherever the model has an answer. */
export function landscapeOf(setup: Setup, goal: Goal, gauge: Gauge): Landscape {
  return (weights) => {
    const height = attempt(() => heightOf(setup, goal, gauge(weights), weights));
    return height instanceof NoAnswer || !Number.isFinite(height?.cost) ? undefined : height;
  };
}

/** By how much a limit or target is missed. */
export function breachOf({ hinge }: Height): number {
  return hinge && hinge.price === undefined ? Math.max(hinge.excess - MARGIN, 0) : 0;
}

/** Ranks weights. All that keep to the limit or target come before all that miss it. */
export function judge(landscape: Landscape, weights: Float64Array): Candidate {
  const height = landscape(weights);
  if (!height) return { weights, cost: Infinity };
  const breach = breachOf(height);
  return { weights, cost: breach > 0 ? height.cost + PENALTY * (1 + breach) : height.cost };
}

export function better(a: Candidate, b: Candidate): Candidate {
  return b.cost < a.cost ? b : a;
}

/** At this cost a ratio has no bound, and the search is over. */
export function enoughFor(goal: Goal): number {
  return goal.kind === "ratio" ? 1e-8 : -Infinity;
}
