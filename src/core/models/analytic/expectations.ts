import { normalDensity, normalProbability } from "../../distributions/normal";
import { sum } from "../../numerics/linear";
import { integrate } from "../../numerics/quadrature";
import { between, blur, type Curve, FAR_REACH, meanOver, normalMass, numericCurve, REACH, valueAt } from "./curve";
import type { Line } from "./line";
import { breaks, type Margin, tailIndex } from "./margin";
import type { Position, Term } from "./position";
import { average, type Rule, type Scheme } from "./rule";

/** E[each asset's return | R = x]. `curves` give each asset's mean return at a score. */
export function meansAt({ lines, weights }: Rule, curves: readonly Curve[], x: number): Float64Array {
  const [atAtom, atCrossing] = [new Float64Array(curves.length), new Float64Array(curves.length)];
  let [mass, density] = [0, 0];
  const near = 8 * lines[0].frame.position.grain;
  lines.forEach((line, k) => {
    const [{ loadings }, { offsets }, weight] = [line.frame, line, weights[k]];
    const flat = (start: number, end: number): void => {
      mass += weight * normalMass(start, end);
      curves.forEach((curve, i) => (atAtom[i] += weight * curve.partial(offsets[i], loadings[i], start, end, 1e-8)));
    };
    line.meet(x, near, flat, (t, here) => {
      density += weight * here;
      for (let i = 0; i < curves.length; i++)
        atCrossing[i] += weight * here * valueAt(curves[i], offsets[i] + loadings[i] * t);
    });
  });
  // An atom outweighs any density, unless it is only a curve that has levelled off to within rounding.
  return mass > density * near * 1e3 ? atAtom.map((total) => total / mass) : atCrossing.map((total) => total / density);
}

/**
 * E[f(return)] for an f that grows like |return|^power, with the part of a Pareto tail that lies beyond the reach of
 * floating point.
 */
function heavyMean(margin: Margin, f: (value: number) => number, power: number): number {
  const at = (score: number): number => f(valueAt(margin, score));
  const points = between(-FAR_REACH, FAR_REACH, [-16, -8, -4, 0, 4, 8, 16, ...breaks(margin)]);
  const beyond = margin.tails.map((index, side) =>
    index > power ? (at((2 * side - 1) * FAR_REACH) * normalProbability(-FAR_REACH)) / (1 - power / index) : 0,
  );
  return integrate((z) => at(z) * normalDensity(z), points, 1e-11) + sum(beyond);
}

const isHeavy = ({ margin }: Term): boolean => tailIndex(margin) < Infinity;

/**
 * No set of points reaches far enough into a heavy tail for its mean. But out there a holding takes the portfolio below
 * x on its own, so return · 1{R ≤ x} is close to a function of that return alone, whose mean is a single integral. This
 * gives that mean less its value on a line: a correction whose true average is 0.
 */
function farTailCorrection({ asset, weight, margin }: Term, gap: number, spread: number): (line: Line) => number {
  const median = valueAt(margin, 0);
  const softness = 0.3 * Math.max(Math.abs(gap), spread);
  const control = (value: number): number => {
    const excess = weight * (value - median) - gap;
    const length = Math.hypot(excess, softness);
    return (
      ((value - median) * (excess < 0 ? 1 - excess / length : (softness / length) * (softness / (length + excess)))) / 2
    );
  };
  const index = margin.tails[weight > 0 ? 0 : 1];
  const curve = numericCurve((score, into) => {
    into.value = control(valueAt(margin, score));
    into.slope = 0;
  }, index);
  const mean = heavyMean(margin, control, 1);
  const byLoading = new Map<number, Curve>();
  return ({ frame, offsets }) => {
    const loading = Math.abs(frame.loadings[asset]);
    if (loading === 0 || frame.position.rank === 1) return mean - meanOver(curve, offsets[asset], loading);
    if (!byLoading.has(loading)) byLoading.set(loading, blur(curve, loading, index));
    return mean - valueAt(byLoading.get(loading) as Curve, offsets[asset]);
  };
}

/** The part of the distribution at or below x. */
export interface Tail {
  readonly rule: Rule;
  /** E[max(x − R, 0)]. */
  readonly shortfall: number;
  /** E[return · 1{R ≤ x}] of an asset, whose mean return at a score is `curve`. */
  share(asset: number, curve: Curve): number;
}

/** `size` is what the error of the shortfall is relative to. */
export function tailBelow(position: Position, scheme: Scheme, x: number, size: number): Tail {
  const { terms, centre, spread, sure } = position;
  const corrections = new Map(
    terms.filter(isHeavy).map((term) => [term.asset, farTailCorrection(term, x - centre, spread)]),
  );
  const shareOn = (line: Line, intervals: readonly [number, number][], asset: number, curve: Curve): number => {
    let total = corrections.get(asset)?.(line) ?? 0;
    for (const [low, high] of intervals) {
      total += curve.partial(line.offsets[asset], line.frame.loadings[asset], low, high, scheme.tolerance);
    }
    return total;
  };
  const known = new Map<Line, { shortfall: number; shares: number[] }>();
  const on = (line: Line): { shortfall: number; shares: number[] } => {
    let result = known.get(line);
    if (!result) {
      const intervals = line.below(x);
      const shares = terms.map(({ asset, margin }) => shareOn(line, intervals, asset, margin));
      const mass = sum(intervals.map(([low, high]) => normalMass(low, high)));
      result = {
        shares,
        shortfall: shares.reduce((total, share, i) => total - terms[i].weight * share, (x - sure) * mass),
      };
      known.set(line, result);
    }
    return result;
  };
  const shortfallOn = (line: Line): number => on(line).shortfall;
  const { rule } = scheme.fit(shortfallOn, (trial) => Math.max(size, average(trial, shortfallOn)), "moment");
  return {
    rule,
    shortfall: average(rule, shortfallOn),
    share(asset, curve) {
      const held = terms.findIndex((term) => term.asset === asset);
      return average(rule, (line) => (held >= 0 ? on(line).shares[held] : shareOn(line, line.below(x), asset, curve)));
    },
  };
}

/** E|R − mean|^power. Each heavy tail's own moment is taken apart, for the reason given at `farTailCorrection`. */
export function absoluteMoment({ terms, spread }: Position, scheme: Scheme, mean: number, power: number): number {
  const heavy = terms.filter(isHeavy);
  const control = ({ weight, margin }: Term, value: number): number =>
    Math.hypot(weight * (value - margin.mean), spread) ** power - spread ** power;
  const apart = sum(heavy.map((term) => heavyMean(term.margin, (value) => control(term, value), power)));
  const tolerance = Math.max(scheme.tolerance, 1e-7);
  const known = new Map<Line, number>();
  const momentOn = (line: Line): number => {
    const { frame, offsets } = line;
    const integrand = (t: number): number => {
      let [total, controls] = [frame.position.sure - mean, 0];
      for (const term of terms) {
        const value = valueAt(term.margin, offsets[term.asset] + frame.loadings[term.asset] * t);
        total += term.weight * value;
        if (isHeavy(term)) controls += control(term, value);
      }
      return (Math.abs(total) ** power - controls) * normalDensity(t);
    };
    if (!known.has(line)) {
      const reach = scheme.tolerance < 1e-6 ? FAR_REACH : REACH;
      const points = between(-reach, reach, [-REACH, REACH, ...line.cuts(), ...line.below(mean).flat()]);
      known.set(line, apart + integrate(integrand, points, tolerance, tolerance * apart));
    }
    return known.get(line) as number;
  };
  const { rule } = scheme.fit(momentOn, (trial) => (tolerance / scheme.tolerance) * average(trial, momentOn), "moment");
  return average(rule, momentOn);
}
