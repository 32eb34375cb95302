import { FURTHEST, Planes } from "../../numerics/kernels/planes";
import { dot, type Matrix, sum } from "../../numerics/linear";
import { select } from "../../numerics/selection";
import { plusMultiple, times, zeros } from "../../numerics/temporary";
import type { Goal } from "../problem/goal";
import type { Setup } from "../problem/setup";
import type { Row } from "../solvers/basis";
import { Particle } from "../solvers/particle";
import { nearest } from "../solvers/quadratic";
import { atLeast, countFree, reduced, type Region, withRows } from "../solvers/region";
import type { Meter } from "./kernel";
import { baseOf, edgeOf, nearestRows, type Sample, tailRows } from "./sample";

/** For each free weight, how many periods take part, and how many are within the particle's reach at first. */
const NEAR = 22;
const WITHIN = 3;
/** How far the level is lowered, in reaches: at a local optimum, periods are packed just above it. */
const EASING = 0.2;
/** In periods of the tail. Each drift takes its own from this range. */
const [MILD, HOT] = [0.9, 1.5];

/** For each weight, the change that moves the periods' returns by about as much as that of any other. */
function scalesOf({ min, max }: Region, periods: Matrix, start: Float64Array): Float64Array {
  const squares = zeros(start.length);
  for (const returns of periods) {
    const own = dot(returns, start);
    for (let i = 0; i < squares.length; i++) squares[i] += (returns[i] - own) * (returns[i] - own);
  }
  const floor = (0.05 * sum(squares)) / squares.length;
  return squares.map((square, i) => (min[i] < max[i] && floor > 0 ? 1 / Math.sqrt(square + floor) : 0));
}

function scaled(vector: Float64Array, scales: Float64Array): Float64Array {
  const product = zeros(vector.length);
  for (let i = 0; i < product.length; i++) product[i] = vector[i] * scales[i];
  return product;
}

/** The particle's path is chaotic, so nothing that it sees may depend on the last digits of the data. */
function coarse(value: number): number {
  return Math.round(value * 4096) / 4096;
}

/** The region in moves from `start`, where a move of 1 changes weight i by units[i]. */
function movesWithin({ min, max, rows }: Region, start: Float64Array, units: Float64Array): Region {
  const moveTo = (bound: number, i: number): number =>
    units[i] && coarse(Math.min(Math.max((bound - start[i]) / units[i], -FURTHEST), FURTHEST));
  const moved = (row: Row): Row => {
    const normal = scaled(row.coefficients, units);
    const [length, level] = [Math.sqrt(dot(normal, normal)) || 1, dot(row.coefficients, start)];
    return {
      coefficients: normal.map((entry) => coarse(entry / length)),
      min: coarse((row.min - level) / length),
      max: coarse((row.max - level) / length),
    };
  };
  return { min: min.map(moveTo), max: max.map(moveTo), rows: rows.map(moved) };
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
  const scales = scalesOf(region, returns, start);
  const shape = movesWithin(region, start, scales);
  const normals = returns.map((period) => reduced(shape, scaled(period, scales)).coefficients);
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
  const units = times(scales, reach);
  const particle = new Particle(movesWithin(region, start, units), planes, setup.random);
  const steps = Math.ceil(100 + 35 * Math.sqrt(Math.min(tailRows(sample, goal.risk), 300)));
  particle.cool(MILD + (HOT - MILD) * setup.random(), steps);
  planes.release();
  meter.work += series.length * (free + 20) + near.length * (30 * start.length + 500);
  meter.work += steps * (start.length * (near.length / 8 + 60) + 500);
  return nearest(setup.metric(), setup.region, plusMultiple(start, 1, scaled(particle.x, units)), start);
}
