import { tailCount } from "../../distributions/sample";
import { Panel } from "../../numerics/kernels/panel";
import { lazy } from "../../numerics/lazy";
import { combine, dot } from "../../numerics/linear";
import { seeded } from "../../numerics/random";
import { cutOffFor, lowest, positionsUpTo, select } from "../../numerics/selection";
import { zeros } from "../../numerics/temporary";
import { type RiskSpec, tailProbability } from "../../risk";
import type { CriteriaFunction } from "../problem/criteria";
import type { Setup } from "../problem/setup";

/** A model's scenarios, with equal rows merged: a bootstrap of one period repeats each row dozens of times. */
export interface Sample {
  readonly columns: readonly Float64Array[];
  /** The model's own, from which losses may be measured. */
  readonly means: Float64Array;
  /** How often each row occurs, and the sum of that. */
  readonly counts: Float64Array;
  readonly total: number;
  /** By row, how fast a shift of weight can change the portfolio's return. */
  readonly spreads: Float64Array;
  /** A portfolio's return in each row. The next call may overwrite it. */
  seriesOf(weights: Float64Array): Float64Array;
  /** By asset, the sum of these rows in these shares. The next call may overwrite it. */
  blend(rows: readonly number[], shares: readonly number[]): Float64Array;
}

/** What depends on the scenarios alone, and so can be kept under their identity. */
interface Merged extends Pick<Sample, "columns" | "counts" | "total"> {
  /** By row, the length of the assets' returns about their average, and about 0. */
  aboutAverage(): Float64Array;
  aboutZero(): Float64Array;
}

const merged = new WeakMap<readonly Float64Array[], Merged>();

function lengthsAbout(columns: readonly Float64Array[], centres: Float64Array): Float64Array {
  const squares = new Float64Array(centres.length);
  for (const column of columns) for (let t = 0; t < centres.length; t++) squares[t] += (column[t] - centres[t]) ** 2;
  return squares.map(Math.sqrt);
}

function pick(column: Float64Array, rows: readonly number[]): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let k = 0; k < rows.length; k++) picked[k] = column[rows[k]];
  return picked;
}

function merge(scenarios: readonly Float64Array[]): Merged {
  const total = scenarios[0].length;
  const keys = combine(scenarios, Float64Array.from(scenarios, seeded(1)));
  const firsts = new Map<number, number>();
  const [kept, counts]: number[][] = [[], []];
  for (let t = 0; t < total; t++) {
    const twin = firsts.get(keys[t]);
    if (twin !== undefined && scenarios.every((column) => column[t] === column[kept[twin]])) counts[twin]++;
    else {
      firsts.set(keys[t], kept.length);
      kept.push(t);
      counts.push(1);
    }
  }
  const columns = kept.length === total ? scenarios : scenarios.map((column) => pick(column, kept));
  const equal = Float64Array.from(columns, () => 1 / columns.length);
  return {
    columns,
    counts: Float64Array.from(counts),
    total,
    aboutAverage: lazy(() => lengthsAbout(columns, combine(columns, equal))),
    aboutZero: lazy(() => lengthsAbout(columns, new Float64Array(kept.length))),
  };
}

/** Undefined unless the model is a set of scenarios. */
export function sampleOf({ model: { scenarios, means }, budget }: Setup): Sample | undefined {
  if (!scenarios || !means) return undefined;
  const rows = merged.get(scenarios) ?? merge(scenarios);
  merged.set(scenarios, rows);
  const { columns, counts, total } = rows;
  // Under a fixed budget, weight can only move from one asset to another.
  const spreads = budget.min === budget.max ? rows.aboutAverage() : rows.aboutZero();
  const blend: Sample["blend"] = (periods, shares) => {
    const sums = new Float64Array(columns.length);
    for (let i = 0; i < sums.length; i++) {
      for (let k = 0; k < periods.length; k++) sums[i] += shares[k] * columns[i][periods[k]];
    }
    return sums;
  };
  return { columns, counts, total, means, spreads, seriesOf: (weights) => combine(columns, weights), blend };
}

/** A sample with more cells is not worth the memory of two more copies. */
const MOST_COPIED = 3e6;

/** Runs a search on a copy of the sample that gives the same figures several times as fast, and lasts only that long. */
export function withPanels<T>(sample: Sample, search: (quick: Sample) => T): T {
  const { columns, counts, total, means, spreads } = sample;
  if (columns.length * counts.length > MOST_COPIED) return search(sample);
  const [byAsset, byRow] = [Panel.of(columns), Panel.across(columns)];
  // A search often asks twice running about the same weights.
  const last = new Float64Array(columns.length);
  let series = byAsset.combine(last);
  const seriesOf = (weights: Float64Array): Float64Array => {
    if (weights.some((weight, i) => weight !== last[i])) series = byAsset.combine(weights);
    last.set(weights);
    return series;
  };
  try {
    return search({
      columns,
      counts,
      total,
      means,
      spreads,
      seriesOf,
      blend: (rows, shares) => byRow.combine(shares, rows),
    });
  } finally {
    byAsset.release();
    byRow.release();
  }
}

/** PERCENTILE.INC is (1 − fraction) times the return of rank `rank`, from 0, plus `fraction` times the next. */
export function quantileRank({ total }: Sample, spec: RiskSpec): { rank: number; fraction: number } {
  const position = tailCount(total - 1, tailProbability(spec.confidence));
  return { rank: Math.floor(position), fraction: position - Math.floor(position) };
}

/** How many periods the tail mean averages. */
export function tailMass({ total }: Sample, spec: RiskSpec): number {
  return tailCount(total, tailProbability(spec.confidence));
}

/** About how many distinct rows lie in the tail, and at least 1. */
export function tailRows({ counts }: Sample, spec: RiskSpec): number {
  return Math.max(counts.length * tailProbability(spec.confidence), 1);
}

/** The returns up to `cutOff`, each as often as its row occurs. */
function writtenOut(counts: Float64Array, series: Float64Array, cutOff: number): Float64Array {
  const rows = positionsUpTo(series, cutOff);
  let size = 0;
  for (let k = 0; k < rows.length; k++) size += counts[rows[k]];
  const repeated = zeros(size);
  for (let k = 0, at = 0; k < rows.length; k++) {
    for (let copy = 0; copy < counts[rows[k]]; copy++) repeated[at++] = series[rows[k]];
  }
  return repeated;
}

/** Some of the periods' returns, among which are the `count` lowest. */
function lowestPeriods({ counts, total }: Sample, series: Float64Array, count: number): Float64Array {
  if (total === series.length) return lowest(series, count);
  const upTo = (rows: number): Float64Array =>
    writtenOut(counts, series, select(series.slice(), Math.min(rows, series.length) - 1));
  const rows = Math.ceil((count * series.length) / total);
  const cutOff = cutOffFor(series, rows);
  const likely = cutOff < Infinity ? writtenOut(counts, series, cutOff) : upTo(Math.ceil(1.5 * rows) + 5);
  return likely.length >= count ? likely : upTo(count);
}

/** The returns of rank `rank` and of the next rank. */
export function ranked(sample: Sample, series: Float64Array, rank: number): [number, number] {
  const work = lowestPeriods(sample, series, rank + 2);
  const next = select(work, Math.min(rank + 1, work.length - 1));
  let value = work[0];
  for (let t = 1; t <= rank; t++) if (work[t] > value) value = work[t];
  return [value, next];
}

/** The return that parts the tail from the rest. */
export function edgeOf(sample: Sample, series: Float64Array, spec: RiskSpec): number {
  if (spec.measure === "cvar") return ranked(sample, series, Math.ceil(tailMass(sample, spec)) - 1)[0];
  const { rank, fraction } = quantileRank(sample, spec);
  const [value, next] = ranked(sample, series, rank);
  return value + fraction * (next - value);
}

/** What losses are measured from, as a return per unit of each weight. */
export function baseOf({ means }: Sample, { reference }: RiskSpec): Float64Array {
  return reference === "mean" ? means : zeros(means.length).fill(reference);
}

/** The model's own figures, from the merged rows. It has no gradient: a sample's risk is kinked everywhere. */
export function sampleCriteria({ reward }: Setup, sample: Sample, spec: RiskSpec): CriteriaFunction {
  const { counts } = sample;
  const { coefficients } = reward;
  const [base, mass] = [baseOf(sample, spec), tailMass(sample, spec)];
  return (weights) => {
    const series = sample.seriesOf(weights);
    const edge = edgeOf(sample, series, spec);
    let beyond = 0;
    if (spec.measure === "cvar")
      for (let t = 0; t < series.length; t++) beyond += counts[t] * Math.max(edge - series[t], 0);
    const risk = dot(base, weights) - edge + beyond / mass;
    return {
      reward: () => dot(coefficients, weights),
      rewardGradient: () => coefficients,
      risk: () => risk,
      riskGradient: () => base,
    };
  };
}

/** The `count` rows that the least shift of weight would take across `edge`. */
export function nearestRows({ spreads }: Sample, series: Float64Array, edge: number, count: number): number[] {
  const distances = zeros(series.length);
  for (let t = 0; t < series.length; t++) distances[t] = Math.abs(series[t] - edge) / (spreads[t] + 1e-300);
  const furthest = count < series.length ? select(lowest(distances, count), count - 1) : Infinity;
  const [inside, tied]: number[][] = [[], []];
  for (const t of positionsUpTo(distances, furthest)) (distances[t] < furthest ? inside : tied).push(t);
  return [...inside, ...tied].slice(0, count);
}
