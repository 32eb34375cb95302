import { dot } from "../../numerics/linear";
import { mean } from "../../numerics/moments";
import { positionsUpTo } from "../../numerics/selection";
import { copyOf } from "../../numerics/temporary";
import type { RiskSpec } from "../../risk";
import type { CriteriaFunction } from "../problem/criteria";
import { type Goal, objectiveOf } from "../problem/goal";
import type { Setup } from "../problem/setup";
import { descend, type Stopping } from "../solvers/descent";
import { baseOf, edgeOf, quantileRank, type Sample, tailMass } from "./sample";

/** The biweight kernel on (−1, 1), its integral, and the integral of that. */
const density = (z: number): number => (15 / 16) * (1 - z * z) * (1 - z * z);
const cumulative = (z: number): number => 0.5 + (z * (15 + z * z * (3 * z * z - 10))) / 16;
const ramp = (z: number): number => z / 2 + (5 + z * z * (15 + z * z * (z * z - 5))) / 32;

/** The level with `mass` periods below it when each is blurred by the kernel, and the rows that might touch it. */
function blurredEdge(
  counts: Float64Array,
  series: Float64Array,
  mass: number,
  bandwidth: number,
  guess: number,
): { edge: number; near: number[] } {
  for (let span = bandwidth; ; span *= 4) {
    let [low, high] = [guess - span, guess + span];
    const near: number[] = [];
    const rows = positionsUpTo(series, high + bandwidth);
    let below = 0;
    for (let k = 0; k < rows.length; k++) {
      if (series[rows[k]] <= low - bandwidth) below += counts[rows[k]];
      else near.push(rows[k]);
    }
    let edge = guess;
    for (let iteration = 0; iteration < 100; iteration++) {
      let surplus = below - mass;
      let slope = 0;
      for (let k = 0; k < near.length; k++) {
        const z = (edge - series[near[k]]) / bandwidth;
        if (z >= 1) surplus += counts[near[k]];
        else if (z > -1) {
          surplus += counts[near[k]] * cumulative(z);
          slope += counts[near[k]] * density(z);
        }
      }
      const step = (bandwidth * surplus) / slope;
      if (Math.abs(step) < 1e-7 * bandwidth) return { edge: edge - step, near };
      if (surplus === 0 || !Number.isFinite(span)) return { edge, near };
      if (surplus > 0) high = edge;
      else low = edge;
      const inner = low > guess - span && high < guess + span;
      if (high - low < (inner ? 1e-9 : 0.05) * span) {
        if (inner) return { edge, near };
        break;
      }
      edge = edge - step > low && edge - step < high ? edge - step : (low + high) / 2;
    }
    guess = edge;
  }
}

/** The risk of the sample with each period blurred over ± `bandwidth`, which has a gradient and fewer minima. */
function kernelCriteria(
  { reward }: Setup,
  sample: Sample,
  spec: RiskSpec,
  bandwidth: number,
  guess: number,
  meter: Meter,
): CriteriaFunction {
  const { counts } = sample;
  const { coefficients } = reward;
  const base = baseOf(sample, spec);
  const { rank, fraction } = quantileRank(sample, spec);
  const mass = spec.measure === "cvar" ? tailMass(sample, spec) : rank + fraction + 0.5 + 1e-3;
  return (weights) => {
    const series = sample.seriesOf(weights);
    const { edge, near } = blurredEdge(counts, series, mass, bandwidth, guess);
    guess = edge;
    const [rows, shares]: number[][] = [[], []];
    let [tail, total] = [edge, 0];
    if (spec.measure === "cvar") {
      for (let t = 0; t < series.length; t++) {
        const z = (edge - series[t]) / bandwidth;
        if (z <= -1) continue;
        tail -= (counts[t] * bandwidth * (z >= 1 ? z : ramp(z))) / mass;
        rows.push(t);
        shares.push(counts[t] * (z >= 1 ? 1 : cumulative(z)));
      }
    } else {
      for (const t of near) {
        const z = (edge - series[t]) / bandwidth;
        if (Math.abs(z) >= 1) continue;
        rows.push(t);
        shares.push(counts[t] * density(z));
      }
    }
    for (const share of shares) total += share;
    let held = 0;
    for (let i = 0; i < weights.length; i++) if (weights[i] !== 0) held++;
    meter.work +=
      series.length * (held + 6) + (rows.length + 6 * weights.length + held * held) * weights.length + 30_000;
    const riskGradient = (): Float64Array => {
      const gradient = copyOf(base);
      const blend = sample.blend(rows, shares);
      for (let i = 0; i < gradient.length && total > 0; i++) gradient[i] -= blend[i] / total;
      return gradient;
    };
    return {
      reward: () => dot(coefficients, weights),
      rewardGradient: () => coefficients,
      risk: () => dot(base, weights) - tail,
      riskGradient,
    };
  };
}

/** A count of multiplications, by which searches bound their effort. */
export interface Meter {
  work: number;
}

/** Descends on the blurred risk at each of `widths` in turn: bandwidths, in deviations of the portfolio. */
export function descendSmoothed(
  setup: Setup,
  goal: Goal,
  sample: Sample,
  start: Float64Array,
  widths: readonly number[],
  { tolerance, evaluations }: Stopping,
  meter: Meter = { work: 0 },
): Float64Array {
  // Under an open budget a start may hold next to nothing, which says nothing of the answer.
  const narrowest = (setup.budget.min < setup.budget.max ? 0.3 : 1e-4) * setup.riskUnit;
  const stopping = { tolerance, evaluations, enough: goal.enough };
  let weights = start;
  for (const width of widths) {
    const series = sample.seriesOf(weights);
    const variance = Math.max(dot(series, series) / series.length - mean(series) ** 2, 0);
    const bandwidth = width * Math.max(Math.sqrt(variance), narrowest);
    const criteriaAt = kernelCriteria(setup, sample, goal.risk, bandwidth, edgeOf(sample, series, goal.risk), meter);
    const objective = objectiveOf(setup, goal, criteriaAt);
    const descent = descend(objective, setup.region, setup.metric(), weights, stopping);
    weights = descent?.x ?? weights;
  }
  return weights;
}
