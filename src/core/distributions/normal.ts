import type { Distribution } from "../models/model";
import { logGamma } from "../numerics/special";

const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

export function normalDensity(z: number): number {
  return Math.exp(-0.5 * z * z) / ROOT_TWO_PI;
}

const KNOTS_PER_UNIT = 16;
const TERMS = 9;
const LAST_KNOT = 39; // Beyond it the tail underflows.

/** Mills's ratio Φ(−z)/φ(z) for z ≥ 0: a series near zero, Laplace's continued fraction further out. */
function millsRatio(z: number): number {
  if (z < 1) {
    let [term, series] = [z, 0];
    for (let k = 3; term > 1e-18; k += 2) [series, term] = [series + term, (term * z * z) / k];
    return 0.5 / normalDensity(z) - series;
  }
  let fraction = z;
  for (let k = Math.ceil(20 + 500 / (z * z)); k >= 1; k--) fraction = z + k / fraction;
  return 1 / fraction;
}

/** The ratio's Taylor coefficients at each knot, from its equation m′ = z·m − 1. */
const TAYLOR = new Float64Array((LAST_KNOT * KNOTS_PER_UNIT + 1) * TERMS);
for (let at = 0; at < TAYLOR.length; at += TERMS) {
  const z = at / TERMS / KNOTS_PER_UNIT;
  TAYLOR[at] = millsRatio(z);
  TAYLOR[at + 1] = z * TAYLOR[at] - 1;
  for (let k = 2; k < TERMS; k++) TAYLOR[at + k] = (z * TAYLOR[at + k - 1] + TAYLOR[at + k - 2]) / k;
}

/** Φ(z), with full relative accuracy in the lower tail, where general-purpose libraries lose theirs. */
export function normalProbability(z: number): number {
  const distance = Math.abs(z);
  if (distance >= LAST_KNOT) return z < 0 ? 0 : 1;
  const knot = Math.round(distance * KNOTS_PER_UNIT);
  const offset = distance - knot / KNOTS_PER_UNIT;
  let ratio = 0;
  for (let k = TERMS - 1; k >= 0; k--) ratio = ratio * offset + TAYLOR[knot * TERMS + k];
  const tail = ratio * normalDensity(distance);
  return z < 0 ? tail : 1 - tail;
}

/** Φ⁻¹(p): Abramowitz and Stegun's 26.2.23, then two of Halley's steps. */
export function normalQuantile(p: number): number {
  if (p > 0.5) return -normalQuantile(1 - p);
  if (p === 0.5) return 0;
  if (p <= 0) return -Infinity;
  const t = Math.sqrt(-2 * Math.log(p));
  let z = (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308))) - t;
  for (let step = 0; step < 2; step++) {
    const newton = (normalProbability(z) - p) / normalDensity(z);
    z -= newton / (1 + (z * newton) / 2);
  }
  return z;
}

export const standardNormal: Distribution = {
  mean: () => 0,
  quantile: normalQuantile,
  probability: normalProbability,
  tailMean: (p) => -normalDensity(normalQuantile(p)) / p,
  absoluteMoment: (power) => Math.sqrt(2 ** power / Math.PI) * Math.exp(logGamma((power + 1) / 2)),
};
