import { normalDensity } from "../../distributions/normal";
import { dot, type Matrix, sum } from "../../numerics/linear";
import { valueAt } from "./curve";
import { factorise } from "./factor";
import type { Margin } from "./margin";

/** Assets' laws, joined by a Gaussian copula. */
export interface Copula {
  readonly names: readonly string[];
  readonly margins: readonly Margin[];
  /** Of the normal scores. */
  readonly correlation: Matrix;
}

/** A holding whose return is uncertain. */
export interface Term {
  readonly asset: number;
  readonly weight: number;
  readonly margin: Margin;
}

export interface Holdings {
  readonly terms: readonly Term[];
  /** The return on the holdings that carry no risk. */
  readonly sure: number;
}

/** A portfolio as a function of independent standard normals u: sure + Σ weight · margin(row · u). */
export interface Position extends Holdings {
  /** A row per asset of the copula, held or not. */
  readonly rows: Matrix;
  readonly rank: number;
  /** The return with every asset at its median. */
  readonly centre: number;
  /** A rough width of the distribution, which leaves out the correlations. */
  readonly spread: number;
  /** Returns closer than this differ only by rounding. */
  readonly grain: number;
}

/** Where in the lower tail, as a normal score, the integration is tuned: between the 95% and the 99% point. */
export const DESIGN_SCORE = -2;

export function holdingsOf({ margins }: Copula, weights: Float64Array): Holdings {
  const all = margins.map((margin, asset) => ({ asset, weight: weights[asset], margin }));
  return {
    terms: all.filter(({ weight, margin }) => weight !== 0 && margin.variance !== 0),
    sure: sum(all.map(({ weight, margin }) => (margin.variance === 0 ? weight * margin.mean : 0))),
  };
}

/** `spanAll` keeps a coordinate for assets that are not held, so that nothing changes abruptly as a weight leaves 0. */
export function positionOf({ margins, correlation }: Copula, { terms, sure }: Holdings, spanAll: boolean): Position {
  const spanned = spanAll
    ? [...margins.keys()].filter((i) => margins[i].variance !== 0)
    : terms.map(({ asset }) => asset);
  const rows = factorise(correlation, spanned);
  let [centre, spread, size] = [sure, 0, Math.abs(sure)];
  for (const { weight, margin } of terms) {
    const reach = margin.jumps ? Infinity : 1;
    const [low, high] = [valueAt(margin, -reach), valueAt(margin, reach)];
    centre += weight * valueAt(margin, 0);
    spread = Math.hypot(spread, (weight * (high - low)) / 2);
    size += Math.abs(weight) * (Math.abs(low) + Math.abs(high));
  }
  return { terms, sure, rows, rank: rows[0].length, centre, spread, grain: 1e-14 * size };
}

/** The margin's slope about a score, smoothed over jumps. */
function sensitivity(margin: Margin, score: number): number {
  if (margin.jumps) return sum(margin.jumps.map((jump) => jump.size * normalDensity(jump.score - score)));
  return valueAt(margin, score + 0.5) - valueAt(margin, score - 0.5);
}

export function normalised(vector: Float64Array): Float64Array {
  const length = Math.sqrt(dot(vector, vector));
  return vector.map((entry) => entry / length);
}

/**
 * The unit vector along which the portfolio's return rises fastest in its lower tail, among the combinations that
 * `rows` allow. Given the coordinates across it, little of the return is left to chance.
 */
export function steepestDirection(terms: readonly Term[], rows: Matrix, start?: Float64Array): Float64Array {
  const lengths = terms.map(({ asset }) => dot(rows[asset], rows[asset]));
  let direction = normalised(rows[terms[lengths.indexOf(Math.max(...lengths))].asset]);
  let point = start ?? new Float64Array(direction.length);
  for (let pass = 0; pass < (start ? 1 : 3); pass++) {
    // Puts have no say, so that a search over hedges sees the same lines throughout.
    const slopes = terms.map(({ asset, weight, margin }) =>
      margin.kink === undefined ? weight * sensitivity(margin, dot(rows[asset], point)) : 0,
    );
    const largest = Math.max(...slopes.map(Math.abs));
    const gradient = new Float64Array(direction.length);
    terms.forEach(({ asset }, i) => {
      const [row, slope] = [rows[asset], slopes[i] / largest];
      for (let k = 0; k < row.length; k++) gradient[k] += slope * row[k];
    });
    if (!(dot(gradient, gradient) > 1e-24)) break; // The holdings cancel, and any direction serves.
    direction = normalised(gradient);
    // Half steps, because curvature can make whole ones swing from side to side.
    point = point.map((old, k) => (pass === 0 ? DESIGN_SCORE * direction[k] : (old + DESIGN_SCORE * direction[k]) / 2));
  }
  return direction;
}
