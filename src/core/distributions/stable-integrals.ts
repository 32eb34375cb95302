import { integrate } from "../numerics/quadrature";
import { findRoot } from "../numerics/roots";
import { logGamma } from "../numerics/special";

/** ln of the density at a point, or of the probability above or below it. */
export type Quantity = "density" | "above" | "below";

const { exp, log, PI, sin } = Math;
/** Nearer to zero than this, or with x^α beyond its inverse, the limiting forms are exact to the last digit. */
const NEGLIGIBLE = 1e-60;
/** The angle's logit stays within this, so that no sine underflows. */
const FARTHEST = 300;

/** tan(πα/2), with full relative accuracy near its pole at α = 1 and its zero at α = 2. */
export function tangent(alpha: number): number {
  if (alpha > 1.5) return -Math.tan((PI / 2) * (2 - alpha));
  return alpha < 0.5 ? Math.tan((PI / 2) * alpha) : 1 / Math.tan((PI / 2) * (1 - alpha));
}

/** The sine of an angle that is also known by its distance from π, from whichever keeps more digits. */
function sine(angle: number, supplement: number): number {
  return sin(angle < supplement ? angle : supplement);
}

/**
 * Zolotarev's integrals for the standard S1 law with α ≠ 1, at x ≥ 0 (Nolan, 1997, theorem 1). They run over an angle
 * θ from −θ₀ to π/2, and depend on it through a monotone exponent g. In the tails all their mass lies within a sliver
 * at one end, so the variable here is the logit of θ's place in its range. That keeps the distances from both ends,
 * `rise` = θ + θ₀ and `rest` = π/2 − θ, to full relative accuracy.
 */
export class StableIntegrals {
  /** π/2 + θ₀, the length of the range. */
  private readonly span: number;
  /** π − span. */
  private readonly spare: number;
  /** π − α·span. */
  private readonly gap: number;
  /** cos(α·θ₀). */
  private readonly cosine: number;
  private readonly power: number;
  // Left by the last call of `logExponent`.
  private rise = 0;
  private rest = 0;

  constructor(
    private readonly alpha: number,
    private readonly beta: number,
  ) {
    const t = Math.abs(tangent(alpha));
    const turn = (skew: number): number => Math.atan2((1 + skew) * t, Math.sign(1 - alpha) * (1 - skew * t * t));
    this.span = turn(beta) / alpha;
    this.spare = turn(-beta) / alpha;
    this.gap = Math.atan2((1 + beta) * t, Math.sign(alpha - 1) * (1 - beta * t * t));
    this.cosine = 1 / Math.hypot(1, beta * t);
    this.power = alpha / (alpha - 1);
  }

  log(quantity: Quantity, x: number): number {
    const { alpha, span, spare } = this;
    if (span === 0) return quantity === "below" ? 0 : -Infinity;
    if (x < NEGLIGIBLE) return this.logAtZero(quantity);
    if (x ** alpha > 1 / NEGLIGIBLE) return this.logInTail(quantity, x);
    if (quantity === "density") {
      return this.logDamped(x, (exponent) => exponent) + log(Math.abs(this.power) / (PI * x));
    }
    const base = quantity === "below" ? spare : 0;
    if ((quantity === "above") === alpha > 1) {
      const damped = this.logDamped(x, () => 1);
      return (base === 0 ? damped : log(base + exp(damped))) - log(PI);
    }
    const least = this.leastExponent(x);
    const rest = least > 40 ? span : this.integral(x, least, false, (exponent) => -Math.expm1(-exponent));
    return log((base + rest) / PI);
  }

  /** ln E[X; X > x], for α > 1: the integral of the upper tail, taken by parts. */
  logMeanAbove(x: number): number {
    const { alpha, span, spare, gap, cosine, power } = this;
    if (x < NEGLIGIBLE) return logGamma(1 / power) + log(sine(span, spare) / PI) - log(cosine) / alpha;
    if (x ** alpha > 1 / NEGLIGIBLE) return this.logInTail("above", x) + log(power) + log(x);
    const weight = (): number => {
      const { rise, rest } = this;
      const divisor = sine(alpha * rise, gap + alpha * rest);
      const ratio = sine(rest, spare + rise) / divisor;
      return sine(alpha * rise + 2 * rest, gap + (alpha - 2) * rest) / divisor + alpha * ratio * ratio;
    };
    return this.logDamped(x, weight) + log((power * x) / PI);
  }

  private logAtZero(quantity: Quantity): number {
    const { alpha, span, spare, cosine } = this;
    if (quantity !== "density") return log((quantity === "above" ? span : spare) / PI);
    return logGamma(1 + 1 / alpha) + log(sine(span, spare) / PI) + log(cosine) / alpha;
  }

  /** Pareto's law: P(X > x) → (1 + β)·Γ(α)·sin(πα/2) / (π·x^α). */
  private logInTail(quantity: Quantity, x: number): number {
    if (quantity === "below") return 0;
    const { alpha, beta } = this;
    const weight = ((1 + beta) * sin((PI / 2) * Math.min(alpha, 2 - alpha))) / PI;
    const above = log(weight) + logGamma(alpha) - alpha * log(x);
    return quantity === "above" ? above : above + log(alpha / x);
  }

  private logExponent(x: number, logit: number): number {
    const { alpha, span, spare, gap, cosine } = this;
    const odds = exp(logit);
    const rest = (this.rest = span / (1 + odds));
    const rise = (this.rise = rest * odds);
    const cosTheta = sine(rest, spare + rise);
    const mixed = sine(alpha * rise + rest, alpha > 1 ? gap + (alpha - 1) * rest : spare + (1 - alpha) * rise);
    const ratio = (x * cosine * cosTheta) / sine(alpha * rise, gap + alpha * rest);
    return this.power * log(ratio) + log(mixed / (cosTheta * cosine));
  }

  /** The least g: zero, except in the thin tail of a totally skewed law. */
  private leastExponent(x: number): number {
    return exp(this.logExponent(x, Math.sign(this.power) * FARTHEST));
  }

  /** ln ∫ weight(g)·exp(−g) dθ. */
  private logDamped(x: number, weight: (exponent: number) => number): number {
    const least = this.leastExponent(x);
    if (least > 2000) return -Infinity;
    const damped = (exponent: number): number =>
      exponent > least + 700 ? 0 : weight(exponent) * exp(least - exponent);
    return log(this.integral(x, least, true, damped)) - least;
  }

  /** ∫ f(g) dθ, in panels that widen away from where g has risen by 1. A `damped` f vanishes for large g. */
  private integral(x: number, least: number, damped: boolean, f: (exponent: number) => number): number {
    const level = Math.log1p(least);
    const excess = (logit: number): number => Math.asinh(this.logExponent(x, logit) - level);
    const finest = Math.min(1 / Math.abs(this.power), 1) / 100;
    const centre = findRoot(excess, -FARTHEST, FARTHEST, finest);
    const slope = Math.abs(this.logExponent(x, centre + finest) - this.logExponent(x, centre - finest)) / (2 * finest);
    const points = [centre];
    for (const side of [-1, 1]) {
      const room = Math.max(-side * centre, 0) + 37;
      for (let distance = 1.5 / Math.max(slope, 1); ; distance *= 2.5) {
        const point = centre + side * Math.min(distance, room);
        points.push(point);
        const vanished = damped && exp(this.logExponent(x, point)) > least + 40 + Math.abs(centre);
        if (vanished || distance >= room) break;
      }
    }
    points.sort((a, b) => a - b);
    const integrand = (logit: number): number => f(exp(this.logExponent(x, logit))) * this.rise * this.rest;
    const rounding = Number.EPSILON * Math.abs(this.power) * (1 + least);
    return integrate(integrand, points, Math.max(1e-10, rounding)) / this.span;
  }
}
