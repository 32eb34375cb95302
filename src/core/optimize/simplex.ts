/** min ≤ coefficients · x ≤ max. An open side is infinite. */
export interface Row {
  readonly coefficients: Float64Array;
  readonly min: number;
  readonly max: number;
}

/** `stopped` means that the cost passed the cutoff, or that the allowance of pivots ran out. */
type Status = "optimal" | "infeasible" | "stopped";

const TOLERANCE = 1e-11;
const SMALLEST_PIVOT = 1e-8;
const PIVOTS_PER_INVERSION = 2000;
/** A constraint that holds but is not tight, and a row that is switched off. */
const OPEN = -1;
const OFF = -2;

/**
 * A dense linear program, min cost · x, with few variables (all bounded and of order 1) and many rows that can be
 * switched on and off between solutions. It walks from vertex to vertex, so that a small change takes a few pivots.
 *
 * A vertex is `size` tight constraints, one to a slot. Constraint i < size is the bounds of variable i; the rest are
 * the rows. Column j of `inverse` is the edge that raises slot j's constraint by 1 and keeps the others tight.
 */
export class Simplex {
  readonly x: Float64Array;
  /** A count of multiplications, by which searches bound their effort. */
  work = 0;
  private readonly size: number;
  private readonly cells: Float64Array;
  private readonly min: Float64Array;
  private readonly max: Float64Array;
  private readonly cost: Float64Array;
  private readonly inverse: Float64Array;
  /** By slot: the cost of a unit step along its edge. */
  private readonly prices: Float64Array;
  private readonly tight: Int32Array;
  /** By slot: 1 at the constraint's min, −1 at its max, 0 where it no longer binds and must leave. */
  private readonly sides: Int32Array;
  /** By constraint: its slot, or else `OPEN` or `OFF`. */
  private readonly slots: Int32Array;
  /** All that `save` keeps. */
  private readonly state: Uint8Array;
  private saved?: Uint8Array;
  private readonly edge: Float64Array;
  private readonly rates: Float64Array;
  private readonly moving: Int32Array;
  private readonly held: Int32Array;
  private pivots = 0;

  /** `start` need not satisfy the rows. */
  constructor(min: Float64Array, max: Float64Array, rows: readonly Row[], start: Float64Array) {
    const size = (this.size = min.length);
    const count = size + rows.length;
    const buffer = new ArrayBuffer(8 * size * (size + 3) + 4 * (2 * size + count));
    const reals = (at: number, length: number): Float64Array => new Float64Array(buffer, 8 * size * at, length);
    const whole = (at: number, length: number): Int32Array =>
      new Int32Array(buffer, 8 * size * (size + 3) + 4 * size * at, length);
    [this.x, this.cost, this.prices] = [reals(0, size), reals(1, size), reals(2, size)];
    this.inverse = reals(3, size * size);
    [this.tight, this.sides, this.slots] = [whole(0, size), whole(1, size), whole(2, count).fill(OPEN)];
    this.state = new Uint8Array(buffer);
    [this.edge, this.rates] = [new Float64Array(size), new Float64Array(size)];
    [this.moving, this.held] = [new Int32Array(size), new Int32Array(size)];
    [this.min, this.max] = [new Float64Array(count), new Float64Array(count)];
    this.min.set(min);
    this.max.set(max);
    this.cells = new Float64Array(rows.length * size);
    rows.forEach((row, r) => {
      this.cells.set(row.coefficients, r * size);
      this.min[size + r] = row.min;
      this.max[size + r] = row.max;
    });
    for (let i = 0; i < size; i++) {
      this.x[i] = Math.min(Math.max(start[i], min[i]), max[i]);
      this.sides[i] = this.x[i] === min[i] ? 1 : this.x[i] === max[i] ? -1 : 0;
      this.tight[i] = this.slots[i] = i;
      this.inverse[i * size + i] = 1;
    }
  }

  setCost(cost: Float64Array): void {
    this.cost.set(cost);
    this.express(this.cost, 0, this.prices);
  }

  /** Takes effect at the next `solve`. */
  switchRow(row: number, on: boolean): void {
    const slot = this.slots[this.size + row];
    if (slot < 0) this.slots[this.size + row] = on ? OPEN : OFF;
    else if (!on) this.sides[slot] = 0;
    else if (this.sides[slot] === 0) this.sides[slot] = this.min[this.size + row] > -Infinity ? 1 : -1;
  }

  /** What a unit of slack in this row would save. Zero unless it is tight. */
  multiplier(row: number): number {
    const slot = this.slots[this.size + row];
    return slot < 0 ? 0 : Math.abs(this.prices[slot]);
  }

  value(): number {
    let total = 0;
    for (let i = 0; i < this.size; i++) total += this.cost[i] * this.x[i];
    return total;
  }

  save(): void {
    (this.saved ??= new Uint8Array(this.state.length)).set(this.state);
  }

  restore(): void {
    if (this.saved) this.state.set(this.saved);
  }

  /** Primal steps that ignore the rows now broken, then dual steps that mend them. */
  solve(cutoff = Infinity): Status {
    if (this.pivots > PIVOTS_PER_INVERSION) this.invert();
    let allowance = 1000 + 200 * this.size;
    while (this.primalStep()) if (--allowance < 0) return "stopped";
    for (; allowance > 0 && this.value() <= cutoff; allowance--) {
      const status = this.dualStep();
      if (status) return status;
    }
    return "stopped";
  }

  private primalStep(): boolean {
    const { size, sides, prices, tight, slots, min, max, x, edge, moving, held, cells } = this;
    let slot = -1;
    let steepest = -TOLERANCE;
    for (let j = 0; j < size; j++) {
      const slope = sides[j] === 0 ? -1e30 : sides[j] * prices[j];
      if (slope < steepest && (sides[j] === 0 || min[tight[j]] < max[tight[j]])) {
        steepest = slope;
        slot = j;
      }
    }
    if (slot < 0) return false;
    const sign = sides[slot] || (prices[slot] > 0 ? -1 : 1);
    const leaving = tight[slot];
    const dropped = sides[slot] === 0 && leaving >= size;
    const movers = this.loadEdge(slot);
    const holdings = this.listHeld();
    let [blocker, side, length, shortest] = [-1, 0, 0, Infinity];
    for (let id = 0; id < slots.length; id++) {
      if (slots[id] !== OPEN && (id !== leaving || dropped)) continue;
      const at = (id - size) * size;
      let rate = 0;
      if (id < size) rate = edge[id];
      else for (let k = 0; k < movers; k++) rate += cells[at + moving[k]] * edge[moving[k]];
      rate *= sign;
      const bound = rate < 0 ? min[id] : max[id];
      if (Math.abs(rate) < SMALLEST_PIVOT || Math.abs(bound) === Infinity) continue;
      let level = 0;
      if (id < size) level = x[id];
      else for (let k = 0; k < holdings; k++) level += cells[at + held[k]] * x[held[k]];
      let slack = rate < 0 ? level - bound : bound - level;
      if (slack < -100 * TOLERANCE && id >= size) continue;
      slack = Math.max(slack, 0);
      // The tolerance makes the largest pivot win among ties (Harris, 1973).
      if (slack + TOLERANCE < shortest * Math.abs(rate)) {
        shortest = (slack + TOLERANCE) / Math.abs(rate);
        length = slack / Math.abs(rate);
        blocker = id;
        side = rate < 0 ? 1 : -1;
      }
    }
    if (blocker < 0) return false;
    this.expressConstraint(blocker);
    this.pivot(slot, blocker, side, sign * length, movers);
    if (dropped) slots[leaving] = OFF;
    return true;
  }

  /** Undefined after a pivot. */
  private dualStep(): Status | undefined {
    const { size, sides, prices, tight, slots, min, max, x, held, cells, rates } = this;
    const holdings = this.listHeld();
    let [broken, side, worst] = [-1, 0, TOLERANCE];
    for (let id = 0; id < slots.length; id++) {
      if (slots[id] !== OPEN) continue;
      const at = (id - size) * size;
      let level = 0;
      if (id < size) level = x[id];
      else for (let k = 0; k < holdings; k++) level += cells[at + held[k]] * x[held[k]];
      const breach = Math.max(min[id] - level, level - max[id]);
      if (breach > worst) {
        worst = breach;
        broken = id;
        side = level < min[id] ? 1 : -1;
      }
    }
    if (broken < 0) return "optimal";
    this.expressConstraint(broken);
    let [slot, cheapest] = [-1, Infinity];
    for (let j = 0; j < size; j++) {
      const rate = side * sides[j] * rates[j];
      if (rate < SMALLEST_PIVOT || min[tight[j]] === max[tight[j]]) continue;
      const price = (Math.max(sides[j] * prices[j], 0) + TOLERANCE) / rate;
      if (price < cheapest) {
        cheapest = price;
        slot = j;
      }
    }
    if (slot < 0) return worst < 100 * TOLERANCE ? "optimal" : "infeasible";
    this.pivot(slot, broken, side, (side * worst) / rates[slot], this.loadEdge(slot));
    return undefined;
  }

  /** Steps along the loaded edge, and makes `entering`, whose `rates` are loaded, tight in its slot. */
  private pivot(slot: number, entering: number, side: number, step: number, movers: number): void {
    const { size, inverse, rates, edge, moving, prices, x } = this;
    const reciprocal = 1 / rates[slot];
    for (let k = 0; k < movers; k++) {
      const i = moving[k];
      const factor = edge[i] * reciprocal;
      x[i] += step * edge[i];
      for (let j = 0, at = i * size; j < size; j++, at++) inverse[at] -= factor * rates[j];
      inverse[i * size + slot] = factor;
    }
    const price = prices[slot] * reciprocal;
    for (let j = 0; j < size; j++) prices[j] -= price * rates[j];
    prices[slot] = price;
    if (entering < size) {
      inverse.fill(0, entering * size, (entering + 1) * size);
      inverse[entering * size + slot] = 1;
      x[entering] = side > 0 ? this.min[entering] : this.max[entering];
    }
    this.slots[this.tight[slot]] = OPEN;
    this.tight[slot] = entering;
    this.slots[entering] = slot;
    this.sides[slot] = side;
    this.pivots++;
    this.work += (movers + 4) * (2 * size + this.slots.length / 2);
  }

  /** Builds the inverse and the vertex afresh, to shed rounding errors. */
  private invert(): void {
    const { size, tight, slots, sides, inverse, rates, x, cells } = this;
    const wanted = new Map(Array.from(tight, (id, slot) => [id, sides[slot]]));
    inverse.fill(0);
    for (const id of wanted.keys()) slots[id] = OPEN;
    for (let i = 0; i < size; i++) {
      tight[i] = slots[i] = i;
      sides[i] = wanted.get(i) ?? 0;
      inverse[i * size + i] = 1;
    }
    for (const [id, side] of wanted) {
      if (id < size) continue;
      this.expressConstraint(id);
      let [slot, largest, level] = [-1, 1e-12, 0];
      for (let j = 0; j < size; j++) {
        level += cells[(id - size) * size + j] * x[j];
        if (!wanted.has(tight[j]) && Math.abs(rates[j]) > largest) [slot, largest] = [j, Math.abs(rates[j])];
      }
      const drift = side === 0 ? 0 : (side > 0 ? this.min[id] : this.max[id]) - level;
      if (slot >= 0) this.pivot(slot, id, side, drift / rates[slot], this.loadEdge(slot));
      else if (side === 0) slots[id] = OFF;
    }
    this.express(this.cost, 0, this.prices);
    this.pivots = 0;
  }

  /** Loads `rates`: how fast a constraint changes along each edge. */
  private expressConstraint(id: number): void {
    const { size, rates, inverse } = this;
    if (id >= size) this.express(this.cells, (id - size) * size, rates);
    else for (let j = 0; j < size; j++) rates[j] = inverse[id * size + j];
  }

  private express(source: Float64Array, from: number, target: Float64Array): void {
    const { size, slots, inverse } = this;
    target.fill(0);
    for (let i = 0; i < size; i++) {
      const factor = source[from + i];
      if (slots[i] >= 0) target[slots[i]] += factor;
      else if (factor !== 0) for (let j = 0, at = i * size; j < size; j++, at++) target[j] += factor * inverse[at];
    }
  }

  /** Loads `edge`, lists in `moving` the variables that it changes, and counts them. */
  private loadEdge(slot: number): number {
    const { size, edge, inverse, moving } = this;
    let count = 0;
    for (let i = 0; i < size; i++) if ((edge[i] = inverse[i * size + slot]) !== 0) moving[count++] = i;
    return count;
  }

  private listHeld(): number {
    let count = 0;
    for (let i = 0; i < this.size; i++) if (this.x[i] !== 0) this.held[count++] = i;
    return count;
  }
}
