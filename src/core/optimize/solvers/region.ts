import { dot } from "../../numerics/linear";
import type { Random } from "../../numerics/random";
import { copyOf, difference, plusMultiple, times } from "../../numerics/temporary";
import type { Row } from "./basis";
import { Simplex } from "./simplex";

/** The feasible points: a box cut by rows. */
export interface Region {
  readonly min: Float64Array;
  readonly max: Float64Array;
  readonly rows: readonly Row[];
}

/** How far rounding may take a point outside. */
export const SLACK = 1e-10;

export function withRows(region: Region, ...rows: Row[]): Region {
  return { min: region.min, max: region.max, rows: [...region.rows, ...rows] };
}

/** `vector` less a multiple of each equality's coefficients, and what that takes from vector · x within the region. */
export function reduced({ rows }: Region, vector: Float64Array): { coefficients: Float64Array; constant: number } {
  let constant = 0;
  for (const { coefficients, min, max } of rows) {
    if (min !== max) continue;
    let along = 0;
    for (let i = 0; i < vector.length; i++) along += coefficients[i] * vector[i];
    const multiple = along / (dot(coefficients, coefficients) || 1);
    vector = plusMultiple(vector, -multiple, coefficients);
    constant += multiple * min;
  }
  return { coefficients: vector, constant };
}

/** A row that means vector · x ≥ min within the region, and has coefficients of order 1. */
export function atLeast(region: Region, vector: Float64Array, min: number): Row {
  const { coefficients, constant } = reduced(region, vector);
  const unit = Math.max(largest(coefficients), 1e-4 * largest(vector)) || 1;
  const scaled = copyOf(coefficients);
  for (let i = 0; i < scaled.length; i++) scaled[i] /= unit;
  return { coefficients: scaled, min: (min - constant) / unit, max: Infinity };
}

export function largest(vector: Float64Array): number {
  let most = 0;
  for (let i = 0; i < vector.length; i++) most = Math.max(most, Math.abs(vector[i]));
  return most;
}

/** The vertex with the highest `direction` · x, unless the region is empty. */
export function bestVertex(region: Region, direction: Float64Array): Float64Array | undefined {
  const program = new Simplex(region.min, region.max, region.rows, region.min);
  program.setObjective(times(atLeast(region, direction, 0).coefficients, -1));
  const vertex = program.solve() === "optimal" ? program.x.slice() : undefined;
  program.release();
  return vertex;
}

/** The point that is `share` of the way from `from` to `to`. */
export function between(from: Float64Array, to: Float64Array, share: number): Float64Array {
  return share === 1 ? copyOf(to) : plusMultiple(from, share, difference(to, from));
}

/** A mix of a few random vertices of a region that is not empty. */
export function randomPoint(region: Region, random: Random, vertices: number): Float64Array {
  let point: Float64Array = region.min;
  let total = 0;
  for (let k = 0; k < vertices; k++) {
    const share = -Math.log(random());
    total += share;
    point = between(point, bestVertex(region, region.min.map(random)) ?? point, share / total);
  }
  return point;
}

/** How many times `step` can be taken from `x` without leaving the region. */
export function maxStep({ min, max, rows }: Region, x: Float64Array, step: Float64Array): number {
  const noise = 1e-12 * Math.max(largest(step), 1e-3);
  const room = (level: number, rate: number, low: number, high: number): number =>
    Math.abs(rate) <= noise ? Infinity : Math.max(((rate < 0 ? low : high) - level) / rate, 0);
  return Math.min(
    ...x.map((entry, i) => room(entry, step[i], min[i], max[i])),
    ...rows.map((row) => room(dot(row.coefficients, x), dot(row.coefficients, step), row.min, row.max)),
  );
}

/** How many variables lie between their bounds by more than rounding. */
export function countFree({ min, max }: Region, x: Float64Array): number {
  let count = 0;
  for (let i = 0; i < x.length; i++) if (x[i] > min[i] + SLACK && x[i] < max[i] - SLACK) count++;
  return count;
}

export function contains({ min, max, rows }: Region, x: Float64Array): boolean {
  const within = (value: number, low: number, high: number): boolean =>
    value >= low - 5 * SLACK && value <= high + 5 * SLACK;
  return (
    x.every((entry, i) => within(entry, min[i], max[i])) &&
    rows.every((row) => within(dot(row.coefficients, x), row.min, row.max))
  );
}
