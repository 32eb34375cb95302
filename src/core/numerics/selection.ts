import { copyOf, zeros } from "./temporary";

/**
 * The value of rank `k`, from 0, in linear time (Hoare, 1961). Reorders `values` so that none before position `k` is
 * larger and none after it is smaller.
 */
export function select(values: Float64Array, k: number): number {
  for (let low = 0, high = values.length - 1; low < high;) {
    const pivot = Math.max(Math.min(values[low], values[k]), Math.min(Math.max(values[low], values[k]), values[high]));
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const swapped = values[i];
      values[i++] = values[j];
      values[j--] = swapped;
    }
    if (j < k) low = i;
    if (k < i) high = j;
  }
  return values[k];
}

const STRIDE = 16;

/** A value that the `count` lowest very likely do not pass, read from every sixteenth. Infinite if that saves little. */
export function cutOffFor(values: Float64Array, count: number): number {
  const probed = Math.floor(values.length / STRIDE);
  const rank = Math.ceil(count / STRIDE + 2.5 * Math.sqrt(count / STRIDE)) + 1;
  if (rank > probed / 3) return Infinity;
  const probe = zeros(probed);
  for (let i = 0; i < probe.length; i++) probe[i] = values[i * STRIDE];
  return select(probe, rank);
}

let positions = new Int32Array(0);

/** Where `values` do not pass `cutOff`, until the next call overwrites it. The loop has no branch to mispredict. */
export function positionsUpTo(values: Float64Array, cutOff: number): Int32Array {
  if (positions.length < values.length) positions = new Int32Array(values.length);
  const found = positions;
  let count = 0;
  for (let t = 0; t < values.length; t++) {
    found[count] = t;
    count += +!(values[t] > cutOff);
  }
  return found.subarray(0, count);
}

/**
 * A copy of some of `values` that holds the `count` lowest. A cut-off discards most of the rest in one pass, which
 * makes the selection of a tail several times quicker.
 */
export function lowest(values: Float64Array, count: number): Float64Array {
  const cutOff = cutOffFor(values, count);
  const low = cutOff < Infinity && positionsUpTo(values, cutOff);
  if (!low || low.length < count) return copyOf(values);
  const kept = zeros(low.length);
  for (let k = 0; k < low.length; k++) kept[k] = values[low[k]];
  return kept;
}
