import { dot } from "../linear";

/**
 * The inner loops. An array is given by where it starts in a workspace's memory: a `list` and `slots` among its whole
 * numbers, and all others among its reals. Every `length` and `width` is a multiple of 8. A choice is the first of the
 * best, or −1 if there is none.
 */
export interface Kernels {
  /** out = the sum of factors[k] times row list[k] of the matrix, in that order. */
  combine(
    out: number,
    length: number,
    matrix: number,
    stride: number,
    list: number,
    factors: number,
    count: number,
  ): void;
  /** The `dot` of each of two rows at `left` with each of an even `count` at `right`, as two rows `stride` apart. */
  products(out: number, stride: number, left: number, right: number, count: number, length: number): void;
  addMultiple(out: number, length: number, vector: number, factor: number): void;
  /** The pivot of the listed rows on `rates` in column `slot`. `factors` are their entries in that column. */
  eliminate(
    matrix: number,
    width: number,
    list: number,
    factors: number,
    count: number,
    rates: number,
    slot: number,
  ): void;
  /** Copies `size` entries that lie `stride` apart, lists those that are not 0, and counts them. */
  gather(out: number, size: number, from: number, stride: number, list: number, factors: number): number;
  /** out = vector · matrix, where row i is a unit vector if slots[i] says which. It overwrites `list` and `factors`. */
  express(
    out: number,
    width: number,
    matrix: number,
    size: number,
    vector: number,
    slots: number,
    list: number,
    factors: number,
  ): void;
  /** The column along which the objective falls fastest for its length. The prices follow the matrix as a row. */
  steepest(matrix: number, width: number, size: number, sides: number, tolerance: number): number;
  /**
   * The level that first meets a bound as all move by `sign` times their changes. Past `width`, those already beyond it
   * do not count. The tolerance makes the largest pivot win among ties (Harris, 1973).
   */
  firstMet(
    levels: number,
    floors: number,
    ceilings: number,
    changes: number,
    length: number,
    width: number,
    sign: number,
    tolerance: number,
    smallest: number,
  ): number;
  /** The level that is furthest beyond a bound. */
  mostBroken(levels: number, floors: number, ceilings: number, length: number, tolerance: number): number;
  /** The column that moves a level in the direction of `sign` at the lowest price. */
  cheapest(
    prices: number,
    sides: number,
    rates: number,
    width: number,
    sign: number,
    tolerance: number,
    smallest: number,
  ): number;
  /**
   * The push on a point from the planes within `reach` of it: the sum of their normals, each times its strength (below
   * 2¹⁵) and the biweight of the point's height above it. `normals` and `point` lie among the 16-bit numbers, and all the
   * rest among the whole numbers.
   */
  repel(
    out: number,
    width: number,
    normals: number,
    length: number,
    point: number,
    offsets: number,
    strengths: number,
    heights: number,
    reach: number,
  ): void;
}

/** For engines without WebAssembly SIMD, and the definition of what assembly/kernels.ts must give, bit for bit. */
export class PlainKernels implements Kernels {
  private readonly shorts: Int16Array;

  constructor(
    private readonly reals: Float64Array,
    private readonly wholes: Int32Array,
  ) {
    this.shorts = new Int16Array(wholes.buffer);
  }

  combine(
    out: number,
    length: number,
    matrix: number,
    stride: number,
    list: number,
    factors: number,
    count: number,
  ): void {
    const { reals, wholes } = this;
    for (let t = 0; t < length; t += 4) {
      let first = 0;
      let second = 0;
      let third = 0;
      let fourth = 0;
      for (let k = 0; k < count; k++) {
        const from = matrix + t + stride * wholes[list + k];
        const factor = reals[factors + k];
        first += factor * reals[from];
        second += factor * reals[from + 1];
        third += factor * reals[from + 2];
        fourth += factor * reals[from + 3];
      }
      reals[out + t] = first;
      reals[out + t + 1] = second;
      reals[out + t + 2] = third;
      reals[out + t + 3] = fourth;
    }
  }

  products(out: number, stride: number, left: number, right: number, count: number, length: number): void {
    const row = (from: number, k: number): Float64Array =>
      this.reals.subarray(from + k * length, from + (k + 1) * length);
    for (let i = 0; i < 2; i++) {
      for (let j = 0; j < count; j++) this.reals[out + i * stride + j] = dot(row(left, i), row(right, j));
    }
  }

  addMultiple(out: number, length: number, vector: number, factor: number): void {
    const { reals } = this;
    for (let t = 0; t < length; t++) reals[out + t] += factor * reals[vector + t];
  }

  eliminate(
    matrix: number,
    width: number,
    list: number,
    factors: number,
    count: number,
    rates: number,
    slot: number,
  ): void {
    const { reals, wholes } = this;
    const reciprocal = 1 / reals[rates + slot];
    for (let k = 0; k < count; k++) {
      const row = matrix + width * wholes[list + k];
      const factor = reals[factors + k] * reciprocal;
      this.addMultiple(row, width, rates, -factor);
      reals[row + slot] = factor;
    }
  }

  gather(out: number, size: number, from: number, stride: number, list: number, factors: number): number {
    const { reals, wholes } = this;
    let count = 0;
    for (let i = 0; i < size; i++) {
      const entry = reals[from + i * stride];
      reals[out + i] = reals[factors + count] = entry;
      wholes[list + count] = i;
      count += +(entry !== 0);
    }
    return count;
  }

  express(
    out: number,
    width: number,
    matrix: number,
    size: number,
    vector: number,
    slots: number,
    list: number,
    factors: number,
  ): void {
    const { reals, wholes } = this;
    let count = 0;
    for (let i = 0; i < size; i++) {
      reals[factors + count] = reals[vector + i];
      wholes[list + count] = i;
      if (wholes[slots + i] < 0 && reals[vector + i] !== 0) count++;
    }
    this.combine(out, width, matrix, width, list, factors, count);
    for (let i = 0; i < size; i++) if (wholes[slots + i] >= 0) reals[out + wholes[slots + i]] += reals[vector + i];
  }

  steepest(matrix: number, width: number, size: number, sides: number, tolerance: number): number {
    const { reals } = this;
    let chosen = -1;
    for (let j = 0, least = Infinity; j < width; j++) {
      const price = reals[sides + j] * reals[matrix + size * width + j];
      if (!(price < -tolerance)) continue;
      let even = 0;
      let odd = 0;
      for (let i = 0; i < size; i++) {
        const entry = reals[matrix + i * width + j];
        if (i & 1) odd += entry * entry;
        else even += entry * entry;
      }
      const key = (even + odd) / (price * price);
      if (!(key < least)) continue;
      least = key;
      chosen = j;
    }
    return chosen;
  }

  firstMet(
    levels: number,
    floors: number,
    ceilings: number,
    changes: number,
    length: number,
    width: number,
    sign: number,
    tolerance: number,
    smallest: number,
  ): number {
    const { reals } = this;
    let chosen = -1;
    for (let k = 0, least = Infinity; k < length; k++) {
      const rate = sign * reals[changes + k];
      const speed = Math.abs(rate);
      if (!(speed >= smallest)) continue;
      const slack = rate < 0 ? reals[levels + k] - reals[floors + k] : reals[ceilings + k] - reals[levels + k];
      const key = (Math.max(slack, 0) + tolerance) / speed;
      if (!(key < least) || (k >= width && slack < -100 * tolerance)) continue;
      least = key;
      chosen = k;
    }
    return chosen;
  }

  mostBroken(levels: number, floors: number, ceilings: number, length: number, tolerance: number): number {
    const { reals } = this;
    let chosen = -1;
    for (let k = 0, least = -tolerance; k < length; k++) {
      const key = Math.min(reals[levels + k] - reals[floors + k], reals[ceilings + k] - reals[levels + k]);
      if (!(key < least)) continue;
      least = key;
      chosen = k;
    }
    return chosen;
  }

  cheapest(
    prices: number,
    sides: number,
    rates: number,
    width: number,
    sign: number,
    tolerance: number,
    smallest: number,
  ): number {
    const { reals } = this;
    let chosen = -1;
    for (let j = 0, least = Infinity; j < width; j++) {
      const rate = sign * reals[sides + j] * reals[rates + j];
      if (!(rate >= smallest)) continue;
      const key = (Math.max(reals[sides + j] * reals[prices + j], 0) + tolerance) / rate;
      if (!(key < least)) continue;
      least = key;
      chosen = j;
    }
    return chosen;
  }

  repel(
    out: number,
    width: number,
    normals: number,
    length: number,
    point: number,
    offsets: number,
    strengths: number,
    heights: number,
    reach: number,
  ): void {
    const { wholes, shorts } = this;
    wholes.fill(0, out, out + width);
    for (let k = 0, normal = normals; k < length; k++, normal += width) {
      let height = wholes[offsets + k];
      for (let j = 0; j < width; j++) height = (height + shorts[normal + j] * shorts[point + j]) | 0;
      wholes[heights + k] = height;
      if (Math.abs(height) >= reach) continue;
      const z = height / reach;
      const force = Math.trunc(wholes[strengths + k] * (1 - z * z) * (1 - z * z));
      for (let j = 0; j < width; j++) wholes[out + j] += force * shorts[normal + j];
    }
  }
}
