import { dot, type Matrix, sum, unit } from "../../numerics/linear";
import { copyOf, zeros } from "../../numerics/temporary";
import type { Row } from "../solvers/basis";
import { Cholesky } from "../solvers/cholesky";
import type { Region } from "../solvers/region";

/** Coordinates for moves from some weights, in which any direction changes the periods' returns about as much. */
export interface Axes {
  /** The moves allowed. Its rows have length 1. */
  readonly region: Region;
  /** A linear function of the weights, as one of a move. */
  readonly slopesOf: (coefficients: Float64Array) => Float64Array;
  /** What a move adds to the weights. */
  readonly changeOf: (move: Float64Array) => Float64Array;
}

function rowsFrom(rows: readonly Row[], start: Float64Array, slopesOf: Axes["slopesOf"]): Row[] {
  return rows.map(({ coefficients, min, max }) => {
    const normal = slopesOf(coefficients);
    const [length, level] = [Math.sqrt(dot(normal, normal)) || 1, dot(coefficients, start)];
    for (let i = 0; i < normal.length; i++) normal[i] /= length;
    return { coefficients: normal, min: (min - level) / length, max: (max - level) / length };
  });
}

/** One for each weight, so that bounds stay bounds. `periods` hold the assets' returns. */
export function weightAxes({ min, max, rows }: Region, start: Float64Array, periods: Matrix): Axes {
  const squares = zeros(start.length);
  for (const returns of periods) {
    const own = dot(returns, start);
    for (let i = 0; i < squares.length; i++) squares[i] += (returns[i] - own) * (returns[i] - own);
  }
  const floor = (0.05 * sum(squares)) / squares.length;
  const scales = squares.map((square, i) => (min[i] < max[i] && floor > 0 ? 1 / Math.sqrt(square + floor) : 0));
  const scaled = (vector: Float64Array): Float64Array => {
    const product = zeros(vector.length);
    for (let i = 0; i < product.length; i++) product[i] = vector[i] * scales[i];
    return product;
  };
  const moveTo = (bound: number, i: number): number => scales[i] && (bound - start[i]) / scales[i];
  const region = { min: min.map(moveTo), max: max.map(moveTo), rows: rowsFrom(rows, start, scaled) };
  return { region, slopesOf: scaled, changeOf: scaled };
}

/** A share of each variance that is added to it, so that the spread between near twins is not stretched without end. */
const RIDGE = 0.07;

/** Along portfolios that are uncorrelated under `metric`. Assets that move together need these, but bounds become rows. */
export function portfolioAxes({ min, max, rows }: Region, start: Float64Array, metric: Matrix): Axes {
  const size = start.length;
  const factor = new Cholesky(metric.map((row, i) => row.map((entry, j) => (i === j ? (1 + RIDGE) * entry : entry))));
  for (let i = 0; i < size; i++) factor.add(i);
  const slopesOf = (coefficients: Float64Array): Float64Array => {
    const slopes = zeros(size);
    factor.forward(coefficients, slopes, 0);
    return slopes;
  };
  const changeOf = (move: Float64Array): Float64Array => {
    const change = copyOf(move);
    factor.backward(change);
    return change;
  };
  const bounds = Array.from(start, (_, i) => ({ coefficients: unit(size, i), min: min[i], max: max[i] }));
  const [below, above] = [-Infinity, Infinity].map((bound) => zeros(size).fill(bound));
  return {
    region: { min: below, max: above, rows: rowsFrom([...rows, ...bounds], start, slopesOf) },
    slopesOf,
    changeOf,
  };
}
