import { descend, type Stopping } from "./descent";
import {
  better,
  breachOf,
  type Candidate,
  enoughFor,
  type Found,
  type Gauge,
  type Goal,
  judge,
  landscapeOf,
} from "./goal";
import { probe } from "./probe";
import { between, randomPoint } from "./region";
import type { Setup } from "./setup";

const PRECISE: Stopping = { tolerance: 1e-20, evaluations: 1000 };
/** For a model that takes milliseconds, and whose figures come from a fit or a quadrature. */
const THRIFTY: Stopping = { tolerance: 1e-12, evaluations: 60 };

/** How many starts are tried for each distinct minimum that they turn up. */
const PATIENCE = { fast: 2, normal: 8, exact: 24 };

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
function settle(setup: Setup, goal: Goal, gauge: Gauge, start: Float64Array, stopping: Stopping, noise: number): Local {
  const landscape = landscapeOf(setup, goal, gauge);
  const run = (aim: Goal, from: Float64Array, evaluations: number): ReturnType<typeof descend> =>
    descend(landscapeOf(setup, aim, gauge), setup.region, setup.metric, from, {
      ...stopping,
      tolerance: Math.max(stopping.tolerance, noise),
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

/** What is known of a cost. */
interface Traits {
  readonly convex: boolean;
  /** The first start comes from a quick surrogate, and each evaluation counts. */
  readonly slow: boolean;
  /** Changes of the cost below this share mean nothing. */
  readonly noise?: number;
  /** Scales the number of starts. */
  readonly share?: number;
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
  { convex, slow, noise = 0, share = 1 }: Traits,
): Found {
  const { region, random, effort, centre } = setup;
  const landscape = landscapeOf(setup, goal, gauge);
  const isDefined = (weights: Float64Array): boolean => landscape(weights) !== undefined;
  const given = starts.map((start) => judge(landscape, start));
  let best = given.reduce(better, { weights: starts[0] ?? centre, cost: Infinity });
  const finish = (from: Float64Array): Local =>
    settle(setup, goal, gauge, from, !slow ? PRECISE : noise > 1e-9 ? { ...THRIFTY, evaluations: 15 } : THRIFTY, noise);
  const queue = [...given.filter(({ cost }) => cost < Infinity).map(({ weights }) => weights), centre];

  let last: Local | undefined;
  if (convex || slow) {
    last = finish(
      slow ? queue[0] : goal.kind === "ratio" ? withinReach(isDefined, centre, best.weights) : best.weights,
    );
    best = better(last, best);
    const close = last.cost <= best.cost + 1e-8 * (1 + Math.abs(best.cost));
    if (convex && close && last.gap() < PROOF) return { weights: best.weights, proven: true };
    // Such a model's surrogate is the same integral on fewer points, and has been searched in full.
    if (slow && noise > 0 && best.cost < Infinity) return { weights: best.weights, proven: false };
    if (slow) queue.shift();
  }

  const patience = Math.ceil(PATIENCE[effort] * Math.sqrt(share) * (slow ? 0.25 : noise > 1e-9 ? 0.5 : 1));
  const minima: Candidate[] = [];
  const wanted = (): number => (best.cost === Infinity ? 50 : patience * Math.min(minima.length || 1, 5));
  for (let tries = 0; tries < wanted() && best.cost > enoughFor(goal); tries++) {
    const start = withinReach(isDefined, queue.shift() ?? randomPoint(region, random, 1 + (tries % 3)), best.weights);
    const rough = { tolerance: 1e-7, evaluations: slow ? 25 : 120, known: minima };
    const local = settle(setup, goal, gauge, start, rough, noise);
    const known = minima.some(
      ({ cost }) => Math.abs(cost - local.cost) <= (1e-4 + 1e3 * noise) * (Math.abs(cost) + 1e-3),
    );
    if (local.cost < Infinity && !known) minima.push(local);
    if (local.cost < best.cost) [best, last] = [local, undefined];
    setup.onProgress?.(Math.min(tries / (5 * patience), 1));
  }
  last ??= finish(best.weights);
  best = better(last, best);
  if (best.cost < Infinity && best.cost > enoughFor(goal) && !(last.gap() < STATIONARY + 100 * Math.sqrt(noise))) {
    const probed = probe(
      setup,
      landscape,
      best,
      patience * (slow || noise > 1e-9 ? 10 : 25 * Math.min(centre.length + 2, 20)),
    );
    if (probed.cost < best.cost) best = better(finish(probed.weights), probed);
  }
  return { weights: best.weights, proven: false };
}
