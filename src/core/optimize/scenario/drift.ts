import { FURTHEST, Planes } from "../../numerics/kernels/planes";
import { dot } from "../../numerics/linear";
import { select } from "../../numerics/selection";
import { plusMultiple, times } from "../../numerics/temporary";
import type { Goal } from "../problem/goal";
import type { Setup } from "../problem/setup";
import { Particle } from "../solvers/particle";
import { nearest } from "../solvers/quadratic";
import { atLeast, countFree, reduced, type Region, withRows } from "../solvers/region";
import { portfolioAxes, weightAxes } from "./axes";
import type { Meter } from "./kernel";
import { baseOf, edgeOf, nearestRows, type Sample, tailRows } from "./sample";

/** For each free weight, how many periods take part, and how many are within the particle's reach at first. */
const NEAR = 22;
const WITHIN = 3;
/** How far the level is lowered, in reaches: at a local optimum, periods are packed just above it. */
const EASING = 0.2;
/** In periods of the tail. Each drift takes its own from this range. */
const [MILD, HOT] = [0.9, 1.5];

/** In reaches. The particle seldom meets a row that is further off, and its end is moved into the region anyway. */
const IN_SIGHT = 12;

/** The region in reaches, and rounded: the particle's path is chaotic, and must not hang on the data's last digits. */
function asSeen({ min, max, rows }: Region, reach: number): Region {
  const coarse = (value: number): number => Math.round(value * 4096) / 4096;
  const seen = (bound: number): number => coarse(Math.min(Math.max(bound / reach, -FURTHEST), FURTHEST));
  return {
    min: min.map(seen),
    max: max.map(seen),
    rows: rows
      .map((row) => ({ coefficients: row.coefficients.map(coarse), min: seen(row.min), max: seen(row.max) }))
      .filter((row) => row.min > -IN_SIGHT || row.max < IN_SIGHT),
  };
}

/**
 * Weights match the goal's value at `start` if no more periods than the tail holds fall below a level. That level rises
 * with them by `slope`. Where risk is only limited it is the limit's, and `region` keeps what `start` earns.
 */
function levelOf(
  setup: Setup,
  goal: Goal,
  base: Float64Array,
  start: Float64Array,
  edge: number,
): { slope: Float64Array; region: Region } {
  const { region, riskUnit } = setup;
  const { byWeight, byRisk } = goal.linearise(setup, start, (dot(base, start) - edge) / riskUnit);
  if (goal.seeksLessRisk) return { slope: plusMultiple(base, riskUnit / byRisk, byWeight), region };
  const gains = times(byWeight, -1);
  return { slope: base, region: withRows(region, atLeast(region, gains, dot(gains, start))) };
}

/**
 * Weights near a deep local optimum, most often not that of `start`. Each period near the tail's edge is a plane, on one
 * side of which it lies in the tail. A particle that all of them push to the other side is heated and slowly cooled.
 */
export function drift(setup: Setup, goal: Goal, sample: Sample, start: Float64Array, meter: Meter): Float64Array {
  const series = sample.seriesOf(start);
  const edge = edgeOf(sample, series, goal.risk);
  const { slope, region } = levelOf(setup, goal, baseOf(sample, goal.risk), start, edge);
  const free = countFree(region, start) + 1;
  const near = nearestRows(sample, series, edge, NEAR * free);
  const returns = near.map((t) => plusMultiple(sample.blend([t], [1]), -1, slope));
  // Bounds that become rows cost time, where the particle keeps meeting them or they are many.
  const isOpen = free > 0.75 * start.length && start.length <= 100;
  const axes = isOpen ? portfolioAxes(region, start, setup.metric()) : weightAxes(region, start, returns);
  const normals = returns.map((period) => reduced(axes.region, axes.slopesOf(period)).coefficients);
  const lengths = normals.map((normal) => Math.sqrt(dot(normal, normal)));
  const distances = Float64Array.from(near, (t, p) => Math.abs(series[t] - edge) / (lengths[p] + 1e-300));
  const rank = Math.min(4 * free, near.length >> 1);
  const reach = (select(distances, rank) * WITHIN * free) / rank;
  if (!(reach > 1e-9 * setup.riskUnit && reach < 1e9 * setup.riskUnit)) return start;

  const planes = new Planes(start.length, near.length);
  const usual = sample.total / sample.counts.length;
  near.forEach((t, p) =>
    planes.add(normals[p], lengths[p], (series[t] - edge) / reach + EASING * lengths[p], sample.counts[t] / usual),
  );
  const moves = asSeen(axes.region, reach);
  const particle = new Particle(moves, planes, setup.random);
  const steps = Math.ceil(100 + 35 * Math.sqrt(Math.min(tailRows(sample, goal.risk), 300)));
  particle.cool(MILD + (HOT - MILD) * setup.random(), steps);
  planes.release();
  meter.work += series.length * (free + 20) + near.length * (start.length * (isOpen ? 30 + start.length : 30) + 500);
  meter.work += steps * (start.length * (near.length / 8 + 45 + 12 * moves.rows.length) + 500);
  return nearest(setup.metric(), setup.region, plusMultiple(start, reach, axes.changeOf(particle.x)), start);
}
