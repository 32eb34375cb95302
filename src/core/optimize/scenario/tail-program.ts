import { Panel } from "../../numerics/kernels/panel";
import { dot } from "../../numerics/linear";
import type { Random } from "../../numerics/random";
import { positionsUpTo } from "../../numerics/selection";
import { copyOf, zeros } from "../../numerics/temporary";
import type { Goal } from "../problem/goal";
import type { Setup } from "../problem/setup";
import { withRows } from "../solvers/region";
import { Simplex } from "../solvers/simplex";
import { frame, linearObjective, type Variables } from "./program";
import { nearestRows, quantileRank, ranked, type Sample } from "./sample";

/** Where a period is meant to lie: in the tail, at the lower of the quantile's two ranks, or at the upper or above. */
export const TAIL = 0;
const EDGE = 1;
export const BODY = 2;

export type TailVariables = Variables<"level" | "step">;

/**
 * Once it is fixed which periods lie in the tail, the best portfolio is a linear program: every other period must
 * return at least a level, and the one at the edge at least that level less a step. The quantile is then at least
 * level − (1 − fraction)·step. Only the periods near the edge at `centre` take part, so a far move must be checked.
 */
export class TailProgram {
  readonly simplex: Simplex;
  /** By near period. */
  private readonly places: Uint8Array;
  readonly periods: readonly number[];
  private readonly savedPlaces: Uint8Array;
  /** By asset, its returns in the near periods. */
  private readonly returns: Panel;
  private readonly counts: Float64Array;
  private readonly assets: number;
  private readonly at: TailVariables;
  /** The simplex's row of the risk. Two rows follow for each near period: as the edge, and in the body. */
  private readonly riskRow: number;
  /** How many of the near periods may lie in the tail. */
  private readonly room: number;
  private readonly keys: Float64Array;
  private readonly pool: Int32Array;
  /** By near period, what it would save to let its return fall by a unit, as of the last `weigh`. */
  private readonly pressures: Float64Array;

  constructor(
    private readonly setup: Setup,
    private readonly goal: Goal,
    private readonly sample: Sample,
    centre: Float64Array,
    { size, reach, at }: { size: number; reach: number; at: TailVariables },
  ) {
    const assets = (this.assets = centre.length);
    const series = sample.seriesOf(centre);
    const { rank, fraction } = quantileRank(sample, goal.risk);
    const [lower, upper] = ranked(sample, series, rank);
    const near = new Set(nearestRows(sample, series, upper, size));
    const low = positionsUpTo(series, upper);
    for (const value of [lower, upper]) near.add(low.find((t) => series[t] === value)!);
    this.room = low.reduce((room, t) => (series[t] < lower && !near.has(t) ? room - sample.counts[t] : room), rank);
    this.periods = [...near];

    const region = withRows(setup.region, ...goal.safeguards(setup, centre));
    this.at = at;
    const { min, max, rows, tail } = frame(setup, goal, sample, at, reach, region);
    const { level, step } = at;
    [min[level], max[level], max[step]] = [-reach, reach, 2 * reach];
    this.riskRow = rows.length - 1;
    [tail[level], tail[step]] = [1, fraction - 1];
    const start = copyOf(centre, at.size);
    [start[level], start[step]] = [upper / setup.riskUnit, (upper - lower) / setup.riskUnit];
    start[at.risk] = -dot(tail, start);
    this.simplex = new Simplex(min, max, rows, start, 2 * near.size);

    const { cells, stride } = (this.returns = new Panel(assets, near.size));
    const row = zeros(at.size);
    row[level] = -1;
    this.counts = zeros(near.size);
    const scale = [1 / setup.riskUnit];
    this.periods.forEach((t, p) => {
      const returns = sample.blend([t], scale);
      for (let i = 0; i < assets; i++) cells[i * stride + p] = row[i] = returns[i];
      row[step] = 1;
      this.simplex.define(this.riskRow + 2 * p + EDGE, row);
      row[step] = 0;
      this.simplex.define(this.riskRow + 2 * p + BODY, row);
      this.counts[p] = sample.counts[t];
    });
    [this.places, this.savedPlaces] = [new Uint8Array(near.size), new Uint8Array(near.size)];
    [this.keys, this.pressures] = [zeros(near.size), zeros(near.size)];
    this.pool = new Int32Array(near.size);
    this.periods.forEach((t, p) => this.place(p, series[t] <= upper ? TAIL : BODY));
    this.sort();
    this.aim();
  }

  weights(): Float64Array {
    return copyOf(this.simplex.x.subarray(0, this.assets));
  }

  /** Makes the objective that of beating the present solution, or of the utility's tangent at `weights`. */
  aim(weights = this.weights()): void {
    const { x } = this.simplex;
    this.simplex.setObjective(linearObjective(this.setup, this.goal, this.at, weights, x[this.at.risk]));
  }

  /** What a unit of risk adds to the objective at the present solution. */
  riskPrice(): number {
    return this.simplex.multiplier(this.riskRow);
  }

  private weigh(): Float64Array {
    const { simplex, pressures, places, riskRow } = this;
    for (let p = 0; p < pressures.length; p++) pressures[p] = 0;
    for (let slot = 0; slot < this.at.size; slot++) {
      const row = simplex.rowIn(slot);
      const period = (row - riskRow - 1) >> 1;
      if (row > riskRow && row === riskRow + 2 * period + places[period]) pressures[period] = simplex.multiplier(row);
    }
    return pressures;
  }

  place(period: number, place: number): void {
    this.places[period] = place;
    this.simplex.switchRow(this.riskRow + 2 * period + EDGE, place === EDGE);
    this.simplex.switchRow(this.riskRow + 2 * period + BODY, place === BODY);
  }

  /**
   * Fills the tail with the worst of the periods now in it or pressing on it, and tells whether any moved. Among
   * those tied at the level, the ones that press hardest go in. `bias` is added to the returns.
   */
  sort(bias?: Float64Array): boolean {
    const { places, counts, keys, pool, room } = this;
    const returns = this.returns.combine(this.simplex.x);
    const pressures = this.weigh();
    const nudge = 1e-8 / (this.riskPrice() || 1);
    let pooled = 0;
    let mass = 0;
    let moved = false;
    for (let p = 0; p < places.length; p++) {
      if (places[p] === BODY && pressures[p] === 0) continue;
      keys[p] = returns[p] + (bias ? bias[p] : 0) - nudge * pressures[p];
      pool[pooled++] = p;
      mass += counts[p];
    }
    this.simplex.work += pooled * (this.assets + 20) + 4 * places.length;
    // Only those that overflow the tail need be in order, and they are mostly among those that were not in it.
    const overflow = Math.min(mass - room, pooled);
    for (let k = 0, first = 0; k < pooled; k++) {
      const period = pool[k];
      if (places[period] === TAIL) continue;
      pool[k] = pool[first];
      pool[first++] = period;
    }
    for (let k = 1; k < pooled && overflow > 0; k++) {
      const period = pool[k];
      let to = Math.min(k, overflow - 1);
      if (k >= overflow && keys[period] <= keys[pool[to]]) continue;
      pool[k] = pool[to];
      for (; to > 0 && keys[pool[to - 1]] < keys[period]; to--) pool[to] = pool[to - 1];
      pool[to] = period;
    }
    for (let k = 0; k < pooled; k++) {
      const period = pool[k];
      const place = mass > room + 1 ? BODY : mass > room ? EDGE : TAIL;
      mass -= counts[period];
      if (places[period] === place) continue;
      this.place(period, place);
      moved = true;
    }
    return moved;
  }

  /** A random period that presses on the level, most likely one that presses hard; or −1. */
  pressing(random: Random): number {
    const pressures = this.weigh();
    let chosen = -1;
    let total = 0;
    for (let p = 0; p < pressures.length; p++) {
      if (pressures[p] === 0) continue;
      const weight = Math.sqrt(pressures[p]);
      if (random() * (total += weight) < weight) chosen = p;
    }
    return chosen;
  }

  /** A random period of the tail, most likely one of those nearest to leaving it; or −1. */
  shallow(random: Random): number {
    const { assets, places, periods } = this;
    const { x } = this.simplex;
    const returns = this.returns.combine(x);
    let chosen = -1;
    let nearest = Infinity;
    for (let p = 0; p < places.length; p++) {
      if (places[p] === BODY) continue;
      const depth = x[this.at.level] - returns[p];
      const distance = ((depth + 0.01) / (this.sample.spreads[periods[p]] + 1e-300)) * random() ** 2;
      this.simplex.work += assets;
      if (!(distance < nearest)) continue;
      chosen = p;
      nearest = distance;
    }
    return chosen;
  }

  /** Sorts and solves in turn while that pays. */
  settle(): void {
    for (let last = Infinity, round = 0; round < 100 && this.simplex.value() < last - 1e-10; round++) {
      last = this.simplex.value();
      if (!this.sort()) break;
      this.simplex.solve();
    }
  }

  save(): void {
    this.simplex.save();
    this.savedPlaces.set(this.places);
  }

  restore(): void {
    this.simplex.restore();
    this.places.set(this.savedPlaces);
  }

  /** It cannot be used after this, though its `periods` and its count of work can be read. */
  release(): void {
    this.simplex.release();
    this.returns.release();
  }
}
