import type { RiskModel } from "../models/model";
import { dot } from "../numerics/linear";
import { type RiskSpec, tailProbability, tailReturn } from "../risk";
import { type Found, type Goal, modelGauge } from "./goal";
import { prove } from "./proof";
import { nearest } from "./quadratic";
import { searchQuantile } from "./quantile";
import { atLeast, bestCorner, onlyPoint, withRows } from "./region";
import { sampleOf } from "./sample";
import type { Setup } from "./setup";
import { solveShortfall } from "./shortfall";
import { searchSmooth } from "./smooth";

function isConvex(model: RiskModel, spec: RiskSpec): boolean {
  const { shape } = model;
  return model.convex === true || (shape !== undefined && shape.quantile(tailProbability(spec.confidence)) <= 0);
}

/** Where the mean is linear, a target is one more row of the region, and starts that miss it are moved onto it. */
function withTargetRow(
  setup: Setup,
  means: Float64Array,
  target: number,
  starts: readonly Float64Array[],
): { setup: Setup; starts: Float64Array[] } {
  const top = bestCorner(setup.region, means) ?? setup.centre;
  const row = atLeast(means, Math.min(target + 1e-12 * setup.meanUnit, dot(means, top)));
  const region = withRows(setup.region, row);
  const lift = (start: Float64Array): Float64Array =>
    dot(row.coefficients, start) >= row.min ? start : nearest(setup.metric, region, start, top);
  return { setup: { ...setup, region, centre: lift(setup.centre) }, starts: starts.map(lift) };
}

/**
 * The lowest cost of a goal, by the solver that the model's structure allows. `starts` are allowed weights worth
 * trying, and the result is no worse than they. `share` scales the work of a search.
 */
export async function solve(setup: Setup, goal: Goal, starts: readonly Float64Array[], share = 1): Promise<Found> {
  const { model } = setup;
  const { means, scenarios } = model;
  const only = onlyPoint(setup.region);
  if (only) return { weights: only, proven: true };
  if (means && goal.kind === "least" && goal.target !== undefined) {
    const within = withTargetRow(setup, means, goal.target, starts);
    return solve(within.setup, { kind: "least", risk: goal.risk }, within.starts, share);
  }
  if (means && scenarios) {
    // A sample too short for its tail is refused here, before any search.
    tailReturn(model.portfolio(setup.centre), goal.risk);
    const sample = sampleOf(scenarios, means);
    if (goal.risk.measure === "cvar") return solveShortfall(setup, goal, sample, starts);
    if (setup.effort !== "exact") return { ...searchQuantile(setup, goal, sample, starts, share), proven: false };
    return prove(setup, goal, sample, searchQuantile({ ...setup, onProgress: undefined }, goal, sample, starts, share));
  }
  const surrogate = model.surrogate?.();
  if (surrogate) {
    const quick: Setup = { ...setup, model: surrogate, onProgress: undefined };
    starts = [(await solve(quick, goal, starts, share)).weights, ...starts];
  }
  const convex = means !== undefined && isConvex(model, goal.risk);
  return searchSmooth(setup, goal, modelGauge(model, goal.risk), starts, {
    convex,
    slow: surrogate !== undefined,
    noise: model.noise,
    share,
  });
}

/** The highest mean − aversion·variance, whatever the risk. */
export function highestUtility(setup: Setup, aversion: number): Found {
  const { model, region, centre } = setup;
  if (model.means && aversion === 0) return { weights: bestCorner(region, model.means) ?? centre, proven: true };
  const quick = model.means ? undefined : model.surrogate?.();
  const starts = quick ? [highestUtility({ ...setup, model: quick }, aversion).weights] : [];
  const goal: Goal = { kind: "utility", aversion, risk: setup.risk };
  const traits = { convex: model.means !== undefined && aversion >= 0, slow: quick !== undefined };
  return searchSmooth(setup, goal, modelGauge(model, setup.risk), starts, traits);
}
