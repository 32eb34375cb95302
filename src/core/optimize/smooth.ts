import { descend, type Stopping } from "./descent";
import { better, breachOf, type Candidate, enoughFor, type Found, type Gauge, type Goal } from "./goal";
import { judge, landscapeOf } from "./goal";
import { probe } from "./probe";
import { between, randomPoint } from "./region";
import type { Setup } from "./setup";

const PRECISE: Stopping = { tolerance: 1e-20, evaluations: 1000 };
const ROUGH: Stopping = { tolerance: 1e-7, evaluations: 120 };
/** For a model that takes milliseconds, and whose figures come from a fit or a quadrature. */
const THRIFTY: Stopping = { tolerance: 1e-12, evaluations: 60 };

/** The first-order gap that counts as a proof. The cost's own error is about its square. */
const PROOF = 1e-6;
/** A larger gap shows that a descent was stopped short. */
const STATIONARY = 1e-3;

interface Local extends Candidate {
  gap(): number;
}

/** The same goal, with its limit or target tighter by `units`. */
function tightened({ riskUnit, meanUnit }: Setup, goal: Goal, units: number): Goal {
  if (goal.kind === "least" && goal.target !== undefined) return { ...goal, target: goal.target + units * meanUnit };
  if (goal.kind === "utility" && goal.limit !== undefined) return { ...goal, limit: goal.limit - units * riskUnit };
  return goal;
}

/** The local minimum below `start`. One that ends a little past its limit is brought back within it. */
function settle(setup: Setup, goal: Goal, gauge: Gauge, start: Float64Array, stopping: Stopping): Local {
  const landscape = landscapeOf(setup, goal, gauge);
  const run = (aim: Goal, from: Float64Array, evaluations: number): ReturnType<typeof descend> =>
    descend(landscapeOf(setup, aim, gauge), setup.region, setup.metric, from, {
      ...stopping,
      evaluations,
      enough: enoughFor(goal),
    });
  const descent = run(goal, start, stopping.evaluations);
  let weights = descent?.weights ?? start;
  for (let tries = 0; descent && tries < 3; tries++) {
    const height = goal.kind === "ratio" ? undefined : landscape(weights);
    const breach = height ? breachOf(height) : 0;
    if (breach === 0 || breach > 1e-2) break;
    weights = run(tightened(setup, goal, 2 * 4 ** tries * breach), weights, 10)?.weights ?? weights;
  }
  return { ...judge(landscape, weights), gap: () => descent?.gap() ?? Infinity };
}

/** `point`, or the nearest of a few points on the way to `anchor` at which the cost is defined. */
export function withinReach(
  isDefined: (weights: Float64Array) => boolean,
  point: Float64Array,
  anchor: Float64Array,
): Float64Array {
  for (const share of [0, 0.25, 0.5, 0.75, 0.9]) {
    const weights = between(point, anchor, share);
    if (isDefined(weights)) return weights;
  }
  return anchor;
}

/**
 * The lowest cost under a model with gradients. One descent proves it if the goal is convex. Otherwise descents
 * start from random points until new ones stop turning up new minima. No result is worse than the best of `starts`.
 */
export function searchSmooth(
  setup: Setup,
  goal: Goal,
  gauge: Gauge,
  starts: readonly Float64Array[],
  { convex, slow }: { convex: boolean; slow: boolean },
): Found {
  const { region, random, effort, centre } = setup;
  const landscape = landscapeOf(setup, goal, gauge);
  const isDefined = (weights: Float64Array): boolean => landscape(weights) !== undefined;
  const given = starts.map((start) => judge(landscape, start));
  let best = given.reduce(better, { weights: starts[0] ?? centre, cost: Infinity });
  const final = slow ? THRIFTY : PRECISE;
  const queue = [...given.sort((a, b) => a.cost - b.cost).map(({ weights }) => weights), centre];

  let last: Local | undefined;
  if (convex || slow) {
    const from = goal.kind === "ratio" && !slow ? withinReach(isDefined, centre, best.weights) : queue[0];
    last = settle(setup, goal, gauge, from, final);
    best = better(last, best);
    const close = last.cost <= best.cost + 1e-8 * (1 + Math.abs(best.cost));
    if (convex && close && last.gap() < (slow ? 100 : 1) * PROOF) return { weights: best.weights, proven: true };
    if (slow) queue.shift();
  }

  const patience = { fast: 2, normal: 8, exact: 24 }[effort] / (slow ? 4 : 1);
  const minima: number[] = [];
  for (let tries = 0; best.cost > enoughFor(goal); tries++) {
    const wanted = minima.length === 0 && best.cost === Infinity ? 50 : patience * Math.min(minima.length || 1, 5);
    if (tries + 1 > wanted) break;
    const start = queue.shift() ?? randomPoint(region, random, 1 + (tries % 3));
    const local = settle(
      setup,
      goal,
      gauge,
      withinReach(isDefined, start, best.weights),
      slow ? { ...ROUGH, evaluations: 25 } : ROUGH,
    );
    const known = minima.some((cost) => Math.abs(cost - local.cost) <= 1e-4 * (Math.abs(cost) + 1e-3));
    if (local.cost < Infinity && !known) minima.push(local.cost);
    if (local.cost < best.cost) [best, last] = [local, undefined];
    setup.onProgress?.(tries / (5 * patience + 50));
  }
  last ??= settle(setup, goal, gauge, best.weights, final);
  best = better(last, best);
  if (best.cost < Infinity && best.cost > enoughFor(goal) && !(last.gap() < STATIONARY)) {
    const evaluations = patience * (slow ? 10 : 25 * Math.min(centre.length + 2, 20));
    const probed = probe(setup, landscape, best, evaluations);
    if (probed.cost < best.cost) best = better(settle(setup, goal, gauge, probed.weights, final), probed);
  }
  return { weights: best.weights, proven: false };
}
