import { normalDensity } from "../../distributions/normal";
import type { Tangent } from "../../numerics/chebyshev";
import { dot } from "../../numerics/linear";
import { findRoot } from "../../numerics/roots";
import { between, normalMass, REACH, valueAt } from "./curve";
import { DESIGN_SCORE, type Position, type Term } from "./position";

/** What parallel lines through the space of scores share. On each, asset i has the score offsetᵢ + loadingᵢ·t. */
export interface Frame {
  readonly position: Position;
  readonly loadings: readonly number[];
  /** The terms that do not change along a line, those that change smoothly, and those that change by jumps. */
  readonly still: readonly Term[];
  readonly smooth: readonly Term[];
  readonly stepped: readonly Term[];
  /** Where to look for turning points. Absent where the smooth terms all move one way. */
  readonly knots?: readonly number[];
}

export function frameAlong(position: Position, direction: Float64Array): Frame {
  const loadings = position.rows.map((row) => dot(row, direction)).map((b) => (Math.abs(b) < 1e-13 ? 0 : b));
  const still = position.terms.filter(({ asset }) => loadings[asset] === 0);
  const moving = position.terms.filter(({ asset }) => loadings[asset] !== 0);
  const [smooth, stepped] = [moving.filter(({ margin }) => !margin.jumps), moving.filter(({ margin }) => margin.jumps)];
  const stride = Math.min(...smooth.map(({ asset, margin }) => margin.stride / Math.abs(loadings[asset])));
  const count = Math.min(Math.ceil((2 * REACH) / stride), 64);
  const senses = new Set(smooth.map(({ asset, weight }) => Math.sign(weight * loadings[asset])));
  const knots = Array.from({ length: count }, (_, k) => REACH * ((2 * k) / count - 1));
  return { position, loadings, still, smooth, stepped, knots: senses.size > 1 ? knots : undefined };
}

/** A stretch of a line on which the return is continuous and monotone. */
export class Piece {
  /** The last crossing found, from which the next search starts: where it is, and the return and its slope there. */
  root: number;
  value = NaN;
  slope = NaN;
  private knownMass = NaN;

  constructor(
    readonly low: number,
    readonly high: number,
    /** The return at `low` and at `high`. */
    readonly from: number,
    readonly to: number,
    /** The part of the return that is constant here. */
    readonly level: number,
  ) {
    this.root = low < DESIGN_SCORE && DESIGN_SCORE < high ? DESIGN_SCORE : (low + high) / 2;
  }

  /** The outermost pieces stand for all that lies beyond them. */
  get start(): number {
    return this.low === -REACH ? -Infinity : this.low;
  }

  get end(): number {
    return this.high === REACH ? Infinity : this.high;
  }

  get mass(): number {
    if (Number.isNaN(this.knownMass)) this.knownMass = normalMass(this.start, this.end);
    return this.knownMass;
  }
}

/** Weighted sums over lines, for one return x. */
export class Tally {
  /** P(R ≤ x), and its derivative. */
  probability = 0;
  density = 0;
  /** The nearest possible returns at or below x, and above it. */
  floor = -Infinity;
  ceiling = Infinity;
}

interface Knot extends Tangent {
  readonly t: number;
}

const term: Tangent = { value: 0, slope: 0 };
const total: Tangent = { value: 0, slope: 0 };

/**
 * The portfolio's return given all coordinates but one, t, which is standard normal. Its distribution function is the
 * conditional one under Kaplanski's integral (2005, eq. 3 and B2), and is exact: Φ at the points where the return
 * crosses x. With short positions, puts or discrete laws there may be several.
 */
export class Line {
  readonly pieces: Piece[] = [];

  constructor(
    readonly frame: Frame,
    readonly offsets: readonly number[],
  ) {
    let level = frame.position.sure;
    for (const { asset, weight, margin } of frame.still) level += weight * valueAt(margin, offsets[asset]);
    const jumps: { t: number; change: number }[] = [];
    for (const { asset, weight, margin } of frame.stepped) {
      const loading = frame.loadings[asset];
      level += weight * valueAt(margin, -loading * Infinity);
      for (const { score, size } of margin.jumps ?? []) {
        jumps.push({ t: (score - offsets[asset]) / loading, change: weight * size * Math.sign(loading) });
      }
    }
    jumps.sort((a, b) => a.t - b.t);
    const turns = this.turningPoints();
    let last = turns[0];
    for (let turn = 1, jump = 0; turn < turns.length;) {
      if (jump < jumps.length && jumps[jump].t <= last.t) {
        level += jumps[jump++].change;
        continue;
      }
      const next = jump < jumps.length && jumps[jump].t < turns[turn].t ? this.knot(jumps[jump].t) : turns[turn++];
      if (next.t > last.t) this.pieces.push(new Piece(last.t, next.t, level + last.value, level + next.value, level));
      last = next;
    }
  }

  /** Sums the smooth terms into `total`. */
  private evaluate(t: number): void {
    const { smooth, loadings } = this.frame;
    let value = 0;
    let slope = 0;
    for (let i = 0; i < smooth.length; i++) {
      const { asset, weight, margin } = smooth[i];
      margin.evaluate(this.offsets[asset] + loadings[asset] * t, term);
      value += weight * term.value;
      slope += weight * loadings[asset] * term.slope;
    }
    total.value = value;
    total.slope = slope;
  }

  private knot(t: number): Knot {
    this.evaluate(t);
    return { t, value: total.value, slope: total.slope };
  }

  /** The ends of the line, the kinks, and the points where the smooth part changes its sense. */
  private turningPoints(): Knot[] {
    const { smooth, loadings, knots } = this.frame;
    const kinks: number[] = [];
    for (const { asset, margin } of smooth) {
      if (margin.kink !== undefined) kinks.push((margin.kink - this.offsets[asset]) / loadings[asset]);
    }
    const points = kinks.length > 0 ? between(-REACH, REACH, [...kinks, ...(knots ?? [])]) : [...(knots ?? []), REACH];
    const turns = [this.knot(-REACH)];
    let last = turns[0];
    for (const t of points) {
      if (t === -REACH) continue;
      const [next, isKink] = [this.knot(t), kinks.includes(t)];
      if (knots) this.findTurns(last, isKink ? this.beside(next, -1) : next, 3, turns);
      if (isKink || t === REACH) turns.push(next);
      last = isKink && knots ? this.beside(next, 1) : next;
    }
    return turns;
  }

  /** A kink with the slope of one of its sides. */
  private beside(kink: Knot, side: number): Knot {
    return { ...kink, slope: this.knot(kink.t + side * 1e-9).slope };
  }

  private findTurns(left: Knot, right: Knot, depth: number, turns: Knot[]): void {
    if (left.slope > 0 !== right.slope > 0) {
      const slope = (t: number): number => (t === left.t ? left : t === right.t ? right : this.knot(t)).slope;
      turns.push(this.knot(findRoot(slope, left.t, right.t, 1e-7)));
      return;
    }
    // Two turns can hide between like slopes. Look where the cubic through the ends is flattest, if it nearly turns.
    const secant = (right.value - left.value) / (right.t - left.t);
    const bow = 3 * (left.slope + right.slope) - 6 * secant;
    const share = (1 - (right.slope - left.slope) / bow) / 2;
    const flattest = left.slope - bow * share * share;
    if (depth === 0 || !(share > 0 && share < 1) || flattest / (left.slope + right.slope) > 0.05) return;
    const middle = this.knot(left.t + share * (right.t - left.t));
    this.findTurns(left, middle, depth - 1, turns);
    this.findTurns(middle, right, depth - 1, turns);
  }

  /** The t in `piece` at which the return is x: Newton's method, kept within a bracket. It sets `piece.slope`. */
  crossing(piece: Piece, x: number): number {
    if (piece.value === x) return piece.root;
    const rising = piece.to > piece.from;
    let { low, high, root: t } = piece;
    const predicted = t + (x - piece.value) / piece.slope;
    if (predicted > low && predicted < high) t = predicted;
    for (let lastStep = Infinity; high - low > 1e-13;) {
      this.evaluate(t);
      const excess = piece.level + total.value - x;
      if (excess > 0 === rising) high = t;
      else low = t;
      let step = -excess / total.slope;
      piece.slope = total.slope;
      if (Math.abs(step) < 1e-7) {
        t = Math.min(Math.max(t + step, low), high);
        break;
      }
      if (!(t + step > low && t + step < high && Math.abs(step) < lastStep / 2)) step = (low + high) / 2 - t;
      lastStep = Math.abs(step);
      t += step;
    }
    piece.value = x;
    return (piece.root = t);
  }

  /** Adds this line's distribution at x to `sums`. */
  tally(x: number, weight: number, sums: Tally): void {
    const top = x + this.frame.position.grain;
    for (const piece of this.pieces) {
      const [least, most] = piece.from < piece.to ? [piece.from, piece.to] : [piece.to, piece.from];
      if (most <= top) {
        sums.probability += weight * piece.mass;
        if (most > sums.floor) sums.floor = most;
      } else if (least >= x) {
        if (least < sums.ceiling) sums.ceiling = least;
      } else {
        const t = this.crossing(piece, x);
        sums.probability += weight * (piece.from < piece.to ? normalMass(piece.start, t) : normalMass(t, piece.end));
        if (piece.slope !== 0) sums.density += (weight * normalDensity(t)) / Math.abs(piece.slope);
        sums.floor = sums.ceiling = x;
      }
    }
  }

  probability(x: number): number {
    const sums = new Tally();
    this.tally(x, 1, sums);
    return sums.probability;
  }

  /** The intervals of t on which the return is at most x. */
  below(x: number): [number, number][] {
    const intervals: [number, number][] = [];
    for (const piece of this.pieces) {
      let [start, end] = [piece.start, piece.end];
      if (Math.max(piece.from, piece.to) > x + this.frame.position.grain) {
        if (Math.min(piece.from, piece.to) >= x) continue;
        if (piece.from < piece.to) end = this.crossing(piece, x);
        else start = this.crossing(piece, x);
      }
      const last = intervals[intervals.length - 1];
      if (last?.[1] === start) last[1] = end;
      else intervals.push([start, end]);
    }
    return intervals;
  }
}
