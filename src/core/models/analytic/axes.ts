import { dot, type Matrix } from "../../numerics/linear";
import { type Frame, frameAlong, loadingsOn } from "./frame";
import { breaks } from "./margin";
import { normalised, type Position, steepestDirection, type Term } from "./position";

/** Coordinates for nested quadrature: lines, and each asset's loadings on the axes across them, outermost first. */
export interface Axes {
  readonly frame: Frame;
  readonly across: readonly (readonly number[])[];
}

const isLeft = (row: Float64Array): boolean => dot(row, row) > 1e-14;

function without(rows: Matrix, axis: Float64Array): Matrix {
  return rows.map((row) => {
    const along = dot(row, axis);
    return row.map((entry, k) => entry - along * axis[k]);
  });
}

/**
 * A direction near `steepest` along which every holding gains, so that each line crosses a return just once. It is
 * built by Gram and Schmidt's method, and needs the holdings' rows to be independent.
 */
function oneWay(terms: readonly Term[], rows: Matrix, steepest: Float64Array): Float64Array {
  const moving = terms.filter(({ asset }) => isLeft(rows[asset]));
  const gains = moving.map(({ asset, weight }) => Math.sign(weight) * dot(rows[asset], steepest));
  if (gains.every((gain) => gain > 0)) return steepest;
  const least = 0.1 * Math.max(...gains);
  let [direction, rest] = [new Float64Array(steepest.length), rows];
  for (const [i, { asset, weight }] of moving.entries()) {
    if (!isLeft(rest[asset])) return steepest;
    const axis = normalised(rest[asset]);
    const lacking = Math.sign(weight) * Math.max(gains[i], least) - dot(rows[asset], direction);
    direction = direction.map((entry, k) => entry + (lacking / dot(rows[asset], axis)) * axis[k]);
    rest = without(rest, axis);
  }
  // Between near twins such a direction carries almost none of the risk, and the integrand would be a cliff.
  return dot(normalised(direction), steepest) > 0.02 ? normalised(direction) : steepest;
}

/**
 * Scores at which a law jumps or a payoff kinks become the outer axes, so that the integrand is smooth between points
 * known in advance. The line takes the steepest of the directions left, or with `monotone` a one-way direction.
 */
export function axesOf(position: Position, monotone: boolean): Axes {
  const { terms, rank } = position;
  const smooth = terms.filter(({ margin }) => breaks(margin).length === 0);
  const broken = [
    ...terms.filter(({ margin }) => margin.jumps),
    ...terms.filter(({ margin }) => margin.kink !== undefined),
  ];
  const axes: Float64Array[] = [];
  let rest = position.rows;
  for (const { asset } of broken) {
    if (axes.length === rank - 1 || !isLeft(rest[asset])) continue;
    const axis = normalised(rest[asset]);
    const remainder = without(rest, axis);
    if (smooth.length > 0 && !smooth.some((term) => isLeft(remainder[term.asset]))) continue;
    axes.push(axis);
    rest = remainder;
  }
  const steepest = steepestDirection(terms, rest);
  const direction = monotone ? oneWay(terms, rest, steepest) : steepest;
  rest = without(rest, direction);
  while (axes.length < rank - 1) {
    const remaining = terms.map(({ asset }) => rest[asset]);
    axes.push(normalised(remaining.reduce((longest, row) => (dot(row, row) > dot(longest, longest) ? row : longest))));
    rest = without(rest, axes[axes.length - 1]);
  }
  return { frame: frameAlong(position, direction), across: axes.map((axis) => loadingsOn(position, axis)) };
}
