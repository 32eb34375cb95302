import { drift } from "../../distributions/stable";
import { sum } from "../../numerics/linear";
import { integrate } from "../../numerics/quadrature";
import { findRisingRoot } from "../../numerics/roots";
import { logGamma } from "../../numerics/special";
import type { Portfolio } from "../model";
import { meansOf } from "./integrated";
import { type Margin, type StableLaw, typicalReturn } from "./margin";
import { memoised } from "./memoised";
import type { Copula, Holdings } from "./position";

/** Below this α the characteristic function dies out too slowly, and has too sharp a cusp at 0. */
const LEAST_ALPHA = 1.1;
/** Further out than this, in units of the sum's scale or in probability, the integrals oscillate or cancel too much. */
const FURTHEST = 100;
const RAREST = 1e-5;

/** A normal law is stable with α = 2. */
function asStable({ stable, isNormal, mean, variance }: Margin): StableLaw | undefined {
  return isNormal ? { alpha: 2, beta: 0, scale: Math.sqrt(variance / 2), location: mean } : stable;
}

export function suitsFourier({ terms }: Holdings): boolean {
  return terms.every(({ margin }) => (asStable(margin)?.alpha ?? 0) >= LEAST_ALPHA);
}

/**
 * Independent stable and normal holdings of any α. The characteristic function of their sum about its mean is
 * exp(−decay(t) + i·turn(t)), a product of theirs, and one integral inverts it (Gil-Pelaez, 1951). Far tails are left
 * to `general`.
 */
export function fourierSum(copula: Copula, { terms, sure }: Holdings, general: () => Portfolio): Portfolio {
  const mean = sure + sum(terms.map(({ weight, margin }) => weight * margin.mean));
  const laws = terms.map(({ margin }) => asStable(margin) as StableLaw);
  const sizes = laws.map((law, i) => Math.abs(terms[i].weight) * law.scale);
  const alphas = laws.map(({ alpha }) => alpha);
  const skews = laws.map(({ alpha, beta }, i) => drift(alpha, Math.sign(terms[i].weight) * beta));
  const logDecay = (logT: number): number =>
    Math.log(sum(sizes.map((size, i) => (size * Math.exp(logT)) ** alphas[i])));
  const tAtDecay = (decay: number): number =>
    Math.exp(findRisingRoot((logT) => logDecay(logT) - Math.log(decay), -Math.log(sum(sizes)), 1, 1e-9));
  const [scale, end] = [1 / tAtDecay(1), tAtDecay(36)];
  const powersAtEnd = sizes.map((size, i) => (size * end) ** alphas[i]);
  const powers = new Float64Array(terms.length);

  /**
   * ∫ f dt/t up to `end`, where the angle is turn(t) − y·t and `powers` holds each holding's part of the decay. Near 0,
   * f is of the order t^order, which t = end·uᵏ makes smooth.
   */
  const integral = (y: number, order: number, f: (decay: number, angle: number, t: number) => number): number => {
    const k = Math.max(3, 1 / order);
    const integrand = (u: number): number => {
      const logShare = k * Math.log(u);
      let [decay, turn] = [0, 0];
      for (let i = 0; i < powers.length; i++) {
        powers[i] = powersAtEnd[i] * Math.exp(alphas[i] * logShare);
        decay += powers[i];
        turn += powers[i] * skews[i];
      }
      const t = end * Math.exp(logShare);
      return (k / u) * f(decay, turn - y * t, t * scale);
    };
    return (
      integrate(
        integrand,
        [0, 0.02, 0.1, 0.25, 0.5, 1].map((share) => share ** (1 / k)),
        0,
        1e-11,
      ) / Math.PI
    );
  };
  const below = (y: number): number => 0.5 - integral(y, 1, (decay, angle) => Math.exp(-decay) * Math.sin(angle));
  const density = (y: number): number =>
    integral(y, 1, (decay, angle, t) => t * Math.exp(-decay) * Math.cos(angle)) / scale;
  /** E|R − mean − y|^power, from ∫ (1 − Re φ)/t^(1 + power) dt. */
  const distance = (y: number, power: number): number => {
    const lost = (decay: number, angle: number): number =>
      -Math.expm1(-decay) + 2 * Math.exp(-decay) * Math.sin(angle / 2) ** 2;
    const inside = integral(y, Math.min(...alphas) - power, (decay, angle, t) => lost(decay, angle) / t ** power);
    const beyond = (end * scale) ** -power / power / Math.PI;
    return 2 * Math.exp(logGamma(power + 1)) * Math.sin((Math.PI * power) / 2) * scale ** power * (inside + beyond);
  };

  /** The quantile less the mean, or NaN where it is too far out. */
  const offset = memoised((p) => {
    if (Math.min(p, 1 - p) < RAREST) return NaN;
    const limit = Math.asinh(FURTHEST);
    const miss = (u: number): number => (Math.abs(u) > limit ? u : below(scale * Math.sinh(u)) - p);
    const root = findRisingRoot(miss, 2 * Math.sign(p - 0.5), 0.5, 1e-10);
    return Math.abs(root) < limit - 1e-6 ? scale * Math.sinh(root) : NaN;
  });
  /** The assets' means, plus each holding's effect: `slope(i)` is a figure's derivative in the log of its part of the decay. */
  const gradient = (slope: (i: number) => number): Float64Array => {
    const slopes = Float64Array.from(copula.margins, typicalReturn);
    terms.forEach(({ asset, weight }, i) => (slopes[asset] += (alphas[i] / weight) * slope(i)));
    return slopes;
  };
  const nearOr =
    <T>(far: (p: number) => T, near: (y: number, p: number) => T) =>
    (p: number): T =>
      Number.isNaN(offset(p)) ? far(p) : near(offset(p), p);

  return {
    mean: () => mean,
    meanGradient: () => meansOf(copula),
    probability(x) {
      const p = Math.abs(x - mean) < FURTHEST * scale ? below(x - mean) : 0;
      return Math.min(p, 1 - p) > 0.999 * RAREST ? p : general().probability(x);
    },
    absoluteMoment: (power) =>
      power < Math.min(...alphas) - 0.09 ? distance(0, power) : general().absoluteMoment(power),
    quantile: nearOr(
      (p) => general().quantile(p),
      (y) => mean + y,
    ),
    tailMean: nearOr(
      (p) => general().tailMean(p),
      (y, p) => mean + y - (y + distance(y, 1)) / (2 * p),
    ),
    quantileGradient: nearOr(
      (p) => general().quantileGradient(p),
      (y) => {
        const height = density(y);
        return gradient(
          (i) =>
            integral(
              y,
              1,
              (decay, angle) => powers[i] * Math.exp(-decay) * (skews[i] * Math.cos(angle) - Math.sin(angle)),
            ) / height,
        );
      },
    ),
    tailMeanGradient: nearOr(
      (p) => general().tailMeanGradient(p),
      (y, p) =>
        gradient(
          (i) =>
            (-scale / p) *
            integral(
              y,
              alphas[i] - 1,
              (decay, angle, t) => (powers[i] * Math.exp(-decay) * (Math.cos(angle) + skews[i] * Math.sin(angle))) / t,
            ),
        ),
    ),
    warnings: nearOr(
      (p) => general().warnings?.(p) ?? [],
      () => [],
    ),
  };
}
