import { dot, type Matrix, multiply, sum } from "../numerics/linear";
import { solveQuadratic } from "./quadratic";
import { atLeast, bestCorner, between, type Region, withRows } from "./region";

/** A term price · max(excess, 0) of a cost. Without a price it is a constraint, excess ≤ 0, and no part of the cost. */
interface Hinge {
  readonly excess: number;
  slope(): Float64Array;
  readonly price?: number;
}

/** A cost of order 1 at some weights. Its slope leaves out the hinge. */
export interface Height {
  readonly cost: number;
  slope(): Float64Array;
  readonly hinge?: Hinge;
}

/** Undefined where the cost is. */
export type Landscape = (weights: Float64Array) => Height | undefined;

export interface Stopping {
  /** Stop when a step promises less than this share of the cost. */
  readonly tolerance: number;
  readonly evaluations: number;
  /** Stop at a cost this low. */
  readonly enough?: number;
  /** Stop close to one of these, and above it: minima that are known already. */
  readonly known?: readonly { readonly weights: Float64Array; readonly cost: number }[];
}

interface Descent {
  readonly weights: Float64Array;
  /** How much lower the cost could be if the landscape is convex: what its tangent plane falls over the region. */
  gap(): number;
}

interface Point {
  readonly weights: Float64Array;
  readonly height: Height;
  readonly slope: Float64Array;
  readonly hingeSlope?: Float64Array;
}

const HIGHEST_PRICE = 1e7;

function pointAt(weights: Float64Array, height: Height): Point {
  return { weights, height, slope: centred(height.slope()), hingeSlope: height.hinge && centred(height.hinge.slope()) };
}

/** Weights keep their sum, so a slope that all share has no effect but on rounding. */
function centred(slope: Float64Array): Float64Array {
  const centre = sum(slope) / slope.length;
  return slope.map((entry) => entry - centre);
}

/** The slope of the Lagrangian. */
function pull({ slope, hingeSlope }: Point, multiplier: number): Float64Array {
  return hingeSlope ? slope.map((entry, i) => entry + multiplier * hingeSlope[i]) : slope;
}

function difference(a: Float64Array, b: Float64Array): Float64Array {
  return a.map((entry, i) => entry - b[i]);
}

function largest(vector: Float64Array): number {
  return vector.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
}

/** The minimum of the quadratic model. It is sought on the start's side of the hinge, then if need be on the other. */
function propose(
  point: Point,
  hessian: Matrix,
  region: Region,
  price: number,
): { x: Float64Array; multiplier: number } {
  const { weights, hingeSlope, height } = point;
  const unit = hingeSlope ? largest(hingeSlope) : 0;
  if (!hingeSlope || !height.hinge || unit === 0) {
    return { x: solveQuadratic(hessian, point.slope, region, weights).x, multiplier: 0 };
  }
  const coefficients = hingeSlope.map((entry) => entry / unit);
  const crease = dot(coefficients, weights) - height.hinge.excess / unit;
  let [x, over, multiplier] = [weights, height.hinge.excess > 0, 0];
  for (let side = 0; side < 2; side++, over = !over) {
    const row = { coefficients, min: over ? crease : -Infinity, max: over ? Infinity : crease };
    const bend = side === 0 ? undefined : multiply(hessian, difference(x, weights));
    const slope = pull(point, over ? price : 0).map((entry, i) => entry + (bend ? bend[i] : 0));
    const solution = solveQuadratic(hessian, slope, withRows(region, row), x);
    const pressure = solution.multipliers[region.rows.length] / unit;
    [x, multiplier] = [solution.x, Math.max(over ? price - pressure : pressure, 0)];
    if (pressure <= price) break;
  }
  return { x, multiplier };
}

/** The BFGS update, damped to stay positive definite (Powell, 1978). The first also sets the Hessian's scale. */
function learn(hessian: Matrix, step: Float64Array, change: Float64Array, first: boolean): void {
  const bend = multiply(hessian, step);
  const seen = dot(step, change);
  const factor = first && seen > 0 ? Math.min(Math.max(seen / dot(step, bend), 1e-3), 1e3) : 1;
  for (let i = 0; i < bend.length; i++) bend[i] *= factor;
  const expected = dot(step, bend);
  if (!(expected > 0)) return;
  const trust = seen >= 0.2 * expected ? 1 : (0.8 * expected) / (expected - seen);
  const damped = between(bend, change, trust);
  const curvature = dot(step, damped);
  hessian.forEach((row, i) => {
    const gained = damped[i] / curvature;
    const lost = bend[i] / expected;
    for (let j = 0; j < row.length; j++) row[j] = factor * row[j] + gained * damped[j] - lost * bend[j];
  });
}

/** A multiple of `metric` under which the first step is of a moderate length. */
function firstHessian(metric: Matrix, point: Point): Matrix {
  const steepness = Math.max(largest(pull(point, point.height.hinge?.price ?? 1)), largest(point.slope)) || 1;
  return metric.map((row) => row.map((entry) => 4 * steepness * entry));
}

function gapAt(point: Point, region: Region, multiplier: number): number {
  const { hinge } = point.height;
  const slope = pull(point, multiplier);
  const uphill = atLeast(slope, 0).coefficients;
  const lowest = bestCorner(
    region,
    uphill.map((entry) => -entry),
  );
  const paid = hinge ? (hinge.price ?? multiplier) * Math.max(hinge.excess, 0) - multiplier * hinge.excess : 0;
  return lowest ? dot(slope, difference(point.weights, lowest)) + paid : Infinity;
}

/**
 * A local minimum, by sequential quadratic programming with an exact penalty (Nocedal and Wright, 2006, chapter 18).
 * `metric` is the shape expected of the Hessian. Undefined where the landscape is, at the start.
 */
export function descend(
  landscape: Landscape,
  region: Region,
  metric: Matrix,
  start: Float64Array,
  { tolerance, evaluations, enough = -Infinity, known = [] }: Stopping,
): Descent | undefined {
  const first = landscape(start);
  if (!first) return undefined;
  let point = pointAt(start, first);
  let hessian = firstHessian(metric, point);
  let [penalty, multiplier, updates, polishes] = [10, 0, 0, 0];
  const merit = ({ cost, hinge }: Height): number =>
    hinge && hinge.price === undefined ? cost + penalty * Math.max(hinge.excess, 0) : cost;

  while (evaluations > 0 && point.height.cost > enough) {
    const { weights, height, hingeSlope } = point;
    const { hinge } = height;
    const basin = known.find((end) => end.cost <= height.cost && largest(difference(end.weights, weights)) < 0.02);
    if (basin) return { weights: basin.weights, gap: () => Infinity };
    let proposal = propose(point, hessian, region, hinge?.price ?? penalty);
    if (hinge && hinge.price === undefined) {
      if (proposal.multiplier < penalty) penalty = Math.max(2 * proposal.multiplier, penalty / 2, 1e-6);
      else if (penalty < HIGHEST_PRICE) proposal = propose(point, hessian, region, (penalty *= 8));
    }
    multiplier = proposal.multiplier;
    const step = difference(proposal.x, weights);
    let promise = -dot(point.slope, step);
    if (hinge && hingeSlope) {
      const relief = Math.max(hinge.excess, 0) - Math.max(hinge.excess + dot(hingeSlope, step), 0);
      promise += (hinge.price ?? penalty) * relief;
    }
    const magnitude = Math.abs(height.cost) + 1e-3;
    const breached = hinge !== undefined && hinge.price === undefined && hinge.excess > Math.max(tolerance, 1e-13);
    if (!(largest(step) > 1e-12) || (Math.abs(promise) <= tolerance * magnitude && !breached)) break;

    // Near the minimum the cost changes by less than its rounding, while the slope still shows the way.
    const rounding = 1e-13 * magnitude;
    if (promise < rounding && ++polishes > 8) break;
    let next: Point | undefined;
    for (let share = 1; !next && evaluations > 0 && share * largest(step) > 1e-13; evaluations--) {
      const trial = between(weights, proposal.x, share);
      const reached = landscape(trial);
      const rise = reached ? merit(reached) - merit(height) : Infinity;
      if (reached && rise <= rounding - 1e-4 * share * promise) next = pointAt(trial, reached);
      if (!next && share * promise < Math.max(rounding, tolerance * magnitude)) share = 0;
      share *= reached ? Math.max((share * promise) / (2 * (rise + share * promise)), 0.1) : 0.3;
    }
    if (!next) {
      if (updates === 0) break;
      [hessian, updates] = [firstHessian(metric, point), 0];
      continue;
    }
    const repricing = hinge?.price ? (next.height.hinge?.price ?? 0) / hinge.price : 1;
    const change = difference(pull(next, multiplier * repricing), pull(point, multiplier));
    learn(hessian, difference(next.weights, weights), change, updates++ === 0);
    point = next;
  }
  return { weights: point.weights, gap: () => gapAt(point, region, multiplier) / (Math.abs(point.height.cost) + 1e-3) };
}
