import { normalQuantile } from "../../distributions/normal";
import { dot, sum } from "../../numerics/linear";
import { sobol } from "../../numerics/sobol";
import { controlsFor } from "./controls";
import { frameAlong, Line } from "./line";
import { type Position, steepestDirection } from "./position";
import type { Rule, Scheme } from "./rule";

/** Independently scrambled sequences, whose spread gives the error. */
const REPLICATES = 8;
/** Student's t at 99.5% with 7 degrees of freedom, so the bound holds 99 times in 100. */
const STANDARD_ERRORS = 3.5;
/** A point and its mirror image come from each sequence in turn. */
const BLOCK = 2 * REPLICATES;
const FEWEST_LINES = 64;
/** Lines times terms: what bounds time and memory. */
const MOST_WORK = 1_400_000;
const MOST_LINES = 2 ** 17;

/** The first points are kept, because a backtest asks for the same ones in each window. */
const KEPT_POINTS = 256;
let kept: { rank: number; seed: number; points: Float64Array[] } | undefined;

/** Standard normal vectors: point k comes from sequence k mod `REPLICATES`. */
function* normalPoints(rank: number, seed: number): Generator<Float64Array, never> {
  if (kept?.rank !== rank || kept.seed !== seed) kept = { rank, seed, points: [] };
  const { points } = kept;
  let count = 0;
  while (count < points.length) yield points[count++];
  const sequences = Array.from({ length: REPLICATES }, (_, i) => sobol(rank, seed * REPLICATES + i));
  for (let k = 0; k < count; k++) sequences[k % REPLICATES]();
  for (const point = new Float64Array(rank); ; count++) {
    const uniform = sequences[count % REPLICATES]();
    for (let i = 0; i < rank; i++) point[i] = normalQuantile(uniform[i]);
    if (count < KEPT_POINTS) points[count] = point.slice();
    yield point;
  }
}

/** Controls over some lines, made orthogonal with mean 0 and mean square 1, and each one's true mean on that scale. */
interface Basis {
  readonly values: Float64Array;
  readonly expected: number;
}

function orthonormal(columns: readonly Float64Array[], means: readonly number[]): Basis[] {
  const count = columns[0]?.length;
  const bases: Basis[] = [{ values: new Float64Array(count).fill(1), expected: 1 }];
  columns.forEach((column, c) => {
    const values = column.slice();
    let expected = means[c];
    for (const basis of bases) {
      const share = dot(values, basis.values) / count;
      for (let k = 0; k < count; k++) values[k] -= share * basis.values[k];
      expected -= share * basis.expected;
    }
    const length = Math.sqrt(dot(values, values) / count);
    // A control that hardly varies, or whose mean these lines miss by far, would only magnify noise.
    if (length < 1e-8 * Math.sqrt(dot(column, column) / count) || !(Math.abs(expected) < length)) return;
    bases.push({ values: values.map((value) => value / length), expected: expected / length });
  });
  return bases.slice(1);
}

interface Sample extends Rule {
  readonly bases: readonly Basis[];
}

function errorBound({ lines, bases }: Sample, integrand: (line: Line) => number): number {
  const values = Float64Array.from(lines, integrand);
  for (const basis of bases) {
    const share = dot(values, basis.values) / lines.length;
    for (let k = 0; k < values.length; k++) values[k] -= share * basis.values[k];
  }
  const means = new Float64Array(REPLICATES);
  values.forEach((value, k) => (means[(k % BLOCK) >> 1] += (value * REPLICATES) / lines.length));
  const mean = sum(means) / REPLICATES;
  return STANDARD_ERRORS * Math.sqrt(sum(means.map((value) => (value - mean) ** 2)) / REPLICATES / (REPLICATES - 1));
}

/**
 * Lines through mirrored pairs of quasi-random points, doubled until the error is small enough, or just `only` of
 * them. The weights are those of a regression on controls with known means, which they then integrate exactly.
 */
export function sampling(position: Position, seed: number, only?: number): Scheme {
  const { terms, rows, rank } = position;
  const direction = steepestDirection(terms, rows);
  const frame = frameAlong(position, direction);
  const controls = controlsFor(frame);
  const points = normalPoints(rank, seed);
  const lines: Line[] = [];
  const columns = controls.map((): number[] => []);
  const samples = new Map<number, Sample>();

  const sampleOf = (count: number): Sample => {
    const known = samples.get(count);
    if (known) return known;
    while (lines.length < count) {
      const point = points.next().value;
      const along = dot(direction, point);
      const offsets = rows.map((row, i) => dot(row, point) - frame.loadings[i] * along);
      for (const mirrored of [offsets, offsets.map((offset) => -offset)]) {
        lines.push(new Line(frame, mirrored));
        controls.forEach((control, c) => columns[c].push(control.value(mirrored)));
      }
    }
    const means = controls.map(({ mean }) => mean);
    const bases = orthonormal(
      columns.map((column) => Float64Array.from(column)),
      means,
    );
    const weights = lines.map((_, k) => bases.reduce((w, { values, expected }) => w + values[k] * expected, 1) / count);
    samples.set(count, { lines: lines.slice(), weights, bases });
    return sampleOf(count);
  };

  const work = terms.length + sum(terms.map(({ margin }) => margin.jumps?.length ?? 0));
  const most = only ?? Math.min(MOST_WORK / work, MOST_LINES);
  const fewest = only ?? FEWEST_LINES;
  const tolerance = 5e-4;
  return {
    tolerance,
    rough: sampleOf(fewest),
    fit(integrand, size) {
      if (only) return { rule: sampleOf(only) };
      for (let count = fewest; ; count *= 2) {
        const rule = sampleOf(count);
        const error = errorBound(rule, integrand);
        if (2 * count > most || error < tolerance * size(rule)) return { rule, error };
      }
    },
  };
}
