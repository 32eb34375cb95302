import { combine, dot } from "../numerics/linear";
import { better, enoughFor, type Found, type Goal, judge, landscapeOf } from "./goal";
import { sharpen } from "./kernel";
import { frame, linearCost, mixCorners, periodRow, reachOf, riskFloor } from "./program";
import { countFree } from "./region";
import { edgeOf, nearestRows, type Sample, sampleGauge, tailMass } from "./sample";
import type { Setup } from "./setup";
import { Simplex } from "./simplex";

/**
 * The linear program of Rockafellar and Uryasev (2000), written out only for the periods near the tail's edge. Those
 * deeper in enter as one sum and those outside not at all (Portnoy and Koenker, 1997). That can only understate the
 * risk, so an answer that leaves each such period on its side is the answer of the whole program.
 */
class ShortfallProgram {
  /** False once a program has failed to reach its optimum. */
  sound = true;
  private readonly series: Float64Array;
  private readonly edge: number;
  private readonly near: Set<number>;
  private readonly reach: number;
  private simplex: Simplex;

  constructor(
    private readonly setup: Setup,
    private readonly goal: Goal,
    private readonly sample: Sample,
    private readonly centre: Float64Array,
  ) {
    this.series = combine(sample.columns, centre);
    this.edge = edgeOf(sample, this.series, goal.risk);
    this.near = new Set(nearestRows(sample, this.series, this.edge, 30 + 2 * countFree(setup.region, centre)));
    this.reach = reachOf(setup, sample);
    this.simplex = this.build();
  }

  /** The optimum for the costs that `linearCost` gives at `weights`, and how much it saves on them. */
  improve(weights: Float64Array, risk: number): { weights: Float64Array; saving: number } {
    const { setup, goal, sample } = this;
    const assets = weights.length;
    for (;;) {
      const cost = linearCost(setup, goal, sample.means, weights, risk, this.simplex.x.length);
      this.simplex.setCost(cost);
      if (this.simplex.solve() !== "optimal") {
        this.sound = false;
        return { weights, saving: 0 };
      }
      const next = this.simplex.x.slice(0, assets);
      const strays = this.strays(next, this.simplex.x[assets + 1] * setup.riskUnit);
      const saving = dot(weights, cost) + cost[assets] * Math.max(risk, riskFloor(setup, goal)) - this.simplex.value();
      if (strays.length === 0) return { weights: next, saving };
      for (const period of strays.slice(0, Math.max(20, this.near.size / 2))) this.near.add(period);
      this.simplex = this.build();
    }
  }

  /** The periods left out that have changed sides, first those that did so soonest on the way from the centre. */
  private strays(weights: Float64Array, edge: number): number[] {
    const strays: [period: number, when: number][] = [];
    combine(this.sample.columns, weights).forEach((value, t) => {
      const before = this.series[t] - this.edge;
      const beyond = before < 0 ? value - edge : edge - value;
      if (beyond > 1e-11 * this.setup.riskUnit && !this.near.has(t)) strays.push([t, Math.abs(before) / beyond]);
    });
    return strays.sort((a, b) => a[1] - b[1]).map(([period]) => period);
  }

  /** After the weights and the risk come the edge, and for each near period its loss beyond the edge. */
  private build(): Simplex {
    const { setup, goal, sample, series, near, reach } = this;
    const { min, max, rows } = frame(setup, goal, sample, 1 + near.size, reach);
    const [edge, mass] = [this.centre.length + 1, tailMass(sample, goal.risk)];
    const tail = rows[rows.length - 1].coefficients;
    const start = new Float64Array(min.length);
    start.set(this.centre);
    [min[edge], max[edge], start[edge], tail[edge]] = [-reach, reach, this.edge / setup.riskUnit, 1];
    series.forEach((value, t) => {
      if (value >= this.edge || near.has(t)) return;
      const share = sample.counts[t] / mass;
      sample.columns.forEach((column, i) => (tail[i] += (share * column[t]) / setup.riskUnit));
      tail[edge] -= share;
    });
    [...near].forEach((t, k) => {
      const [loss, coefficients] = [edge + 1 + k, periodRow(setup, sample, t, min.length)];
      [coefficients[edge], coefficients[loss]] = [-1, 1];
      rows.push({ coefficients, min: 0, max: Infinity });
      [max[loss], tail[loss]] = [2 * reach, -sample.counts[t] / mass];
      start[loss] = Math.max(this.edge - series[t], 0) / setup.riskUnit;
    });
    start[edge - 1] = -dot(tail, start);
    return new Simplex(min, max, rows, start);
  }
}

/** The optimum with CVaR over scenarios for the risk. One of `starts`, if there are any, has a finite cost. */
export function solveShortfall(setup: Setup, goal: Goal, sample: Sample, starts: readonly Float64Array[]): Found {
  const gauge = sampleGauge(sample, goal.risk);
  const landscape = landscapeOf(setup, goal, gauge);
  const riskOf = (weights: Float64Array): number => gauge(weights).risk() / setup.riskUnit;
  let best = [...starts, setup.centre].map((start) => judge(landscape, start)).reduce(better);
  const widths = [0.5, 0.1, 0.02, 0.004].filter((width) => width * sample.counts.length > 40 || width === 0.5);
  const smooth = sharpen(setup, goal, sample, best.weights, widths, {
    tolerance: 1e-9,
    evaluations: 40,
  });
  best = better(best, judge(landscape, smooth));
  setup.onProgress?.(0.5);
  const program = new ShortfallProgram(setup, goal, sample, smooth);
  if (goal.kind === "utility" && goal.aversion !== 0) {
    const corner = (weights: Float64Array): Float64Array => program.improve(weights, 0).weights;
    const mix = mixCorners(setup, goal.aversion, sample.means, smooth, corner);
    const mixed = judge(landscape, mix.weights);
    return {
      weights: better(mixed, best).weights,
      proven: mix.proven && program.sound && mixed.cost < best.cost + 1e-8,
    };
  }
  for (let round = 0; round < 50 && best.cost > enoughFor(goal); round++) {
    const { weights, saving } = program.improve(best.weights, riskOf(best.weights));
    const next = judge(landscape, weights);
    const gained = next.cost < best.cost - 1e-13 * Math.abs(best.cost);
    if (next.cost <= best.cost + 1e-12 * Math.abs(best.cost)) best = next;
    if (goal.kind !== "ratio" || !gained) {
      return { weights: best.weights, proven: program.sound && (best === next || saving < 1e-8) };
    }
  }
  return { weights: best.weights, proven: false };
}
