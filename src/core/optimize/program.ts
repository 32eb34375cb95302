import { dot, multiply, sum, symmetric } from "../numerics/linear";
import { type Goal, MARGIN, PENALTY, utilityUnit } from "./goal";
import { solveQuadratic } from "./quadratic";
import { baseOf, type Sample } from "./sample";
import type { Setup } from "./setup";
import type { Row } from "./simplex";

/**
 * What the linear programs over scenarios share. Their variables are the weights, then the risk, then each program's
 * own. Returns are in units of `riskUnit`.
 */
interface Program {
  readonly min: Float64Array;
  readonly max: Float64Array;
  readonly rows: Row[];
}

/** No return of an allowed portfolio is further from zero than this. */
export function reachOf({ region, riskUnit }: Setup, { columns, means }: Sample): number {
  let reach = 0;
  columns.forEach((column, i) => {
    let largest = Math.abs(means[i]);
    for (let t = 0; t < column.length; t++) largest = Math.max(largest, Math.abs(column[t]));
    reach += largest * Math.max(Math.abs(region.min[i]), Math.abs(region.max[i]));
  });
  return 1 + reach / riskUnit;
}

/** The least value that the risk variable may take: below it, less risk is worth nothing. */
export function riskFloor({ riskUnit }: Setup, goal: Goal): number {
  if (goal.kind === "ratio") return goal.floor / riskUnit;
  return goal.kind === "utility" && goal.limit !== undefined ? goal.limit / riskUnit - MARGIN : -Infinity;
}

/**
 * The region, with `own` more variables (to be bounded by the caller), and last the row risk ≥ base − tail return.
 * The caller adds the tail return to that row's coefficients.
 */
export function frame(setup: Setup, goal: Goal, sample: Sample, own: number, reach: number): Program {
  const { region, riskUnit } = setup;
  const assets = region.min.length;
  const widened = (values: Float64Array): Float64Array => {
    const all = new Float64Array(assets + 1 + own);
    all.set(values);
    return all;
  };
  const [min, max] = [widened(region.min), widened(region.max)];
  const base = baseOf(sample, goal.risk).map((entry) => -entry / riskUnit);
  const furthest = 2 * reach + Math.abs(base[0]);
  min[assets] = Math.max(riskFloor(setup, goal), -furthest);
  max[assets] = Math.max(min[assets], 0) + furthest;
  const rows = region.rows.map((row) => ({ ...row, coefficients: widened(row.coefficients) }));
  rows.push({ coefficients: widened(base), min: 0, max: Infinity });
  rows[rows.length - 1].coefficients[assets] = 1;
  return { min, max, rows };
}

/** A row of `size` coefficients that starts with the assets' returns in one period. */
export function periodRow({ riskUnit }: Setup, { columns }: Sample, period: number, size: number): Float64Array {
  const coefficients = new Float64Array(size);
  for (let i = 0; i < columns.length; i++) coefficients[i] = columns[i][period] / riskUnit;
  return coefficients;
}

/**
 * The costs of a linear program that beats `weights`, at this `risk`, only if the goal can be bettered. A ratio takes
 * Dinkelbach's form (1967), risk − cost·mean. Utility gives way to its tangent.
 */
export function linearCost(
  setup: Setup,
  goal: Goal,
  means: Float64Array,
  weights: Float64Array,
  risk: number,
  size: number,
): Float64Array {
  const assets = means.length;
  const cost = new Float64Array(size);
  cost[assets] = goal.kind === "utility" ? PENALTY / 100 : 1;
  if (goal.kind === "ratio") {
    const price = Math.max(risk, riskFloor(setup, goal)) / (dot(means, weights) - setup.riskFree);
    for (let i = 0; i < assets; i++) cost[i] = -price * (means[i] - setup.riskFree);
  } else if (goal.kind === "utility") {
    const unit = utilityUnit(setup, goal.aversion);
    const drag = goal.aversion === 0 ? undefined : multiply(setup.model.covariance(), weights);
    for (let i = 0; i < assets; i++) cost[i] = ((drag ? 2 * goal.aversion * drag[i] : 0) - means[i]) / unit;
  }
  return cost;
}

/**
 * The highest utility over a convex set that `corner` explores: given weights, it returns the point of the set that
 * is best for the utility's tangent there. Simplicial decomposition (von Hohenbalken, 1977).
 */
export function mixCorners(
  setup: Setup,
  aversion: number,
  means: Float64Array,
  start: Float64Array,
  corner: (weights: Float64Array) => Float64Array,
): { weights: Float64Array; proven: boolean } {
  const [covariance, unit] = [setup.model.covariance(), utilityUnit(setup, aversion)];
  let corners = [corner(start)];
  let [shares, weights]: Float64Array[] = [Float64Array.of(1), corners[0]];
  for (let round = 0; round < 50 + 4 * means.length; round++) {
    const tangent = multiply(covariance, weights).map((entry, i) => (2 * aversion * entry - means[i]) / unit);
    const next = corner(weights);
    if (dot(tangent, weights) - dot(tangent, next) < 1e-10) return { weights, proven: true };
    corners = [...corners.filter((_, c) => shares[c] > 0), next];
    shares = Float64Array.of(...shares.filter((share) => share > 0), 0);
    const edges = corners.map((point) => point.map((weight, i) => weight - weights[i]));
    const bends = edges.map((edge) => multiply(covariance, edge).map((entry) => (2 * aversion * entry) / unit));
    const typical = sum(edges.map((edge, c) => dot(edge, bends[c]))) / edges.length + 1e-9;
    const hessian = symmetric(edges.length, (a, b) => dot(edges[a], bends[b]) + typical * (a === b ? 1 + 1e-10 : 1));
    const ones = shares.map(() => 1);
    const simplex = { min: shares.map(() => 0), max: ones, rows: [{ coefficients: ones, min: 1, max: 1 }] };
    shares = solveQuadratic(hessian, multiply(edges, tangent), simplex, shares).x;
    weights = weights.map((_, i) => corners.reduce((total, point, c) => total + shares[c] * point[i], 0));
  }
  return { weights, proven: false };
}
