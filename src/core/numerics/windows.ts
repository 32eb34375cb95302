/**
 * The return over each run of `length` consecutive periods: summed, or compounded. Each window joins the end of one
 * fixed block to the start of the next, which takes linear time and never divides by a growth factor.
 */
export function overlappingReturns(returns: Float64Array, length: number, additive: boolean): Float64Array {
  if (length === 1) return returns;
  const join = additive ? (a: number, b: number) => a + b : (a: number, b: number) => a + b + a * b;
  const windows = new Float64Array(Math.max(returns.length - length + 1, 0));
  for (let block = 0; block < windows.length; block += length) {
    let [suffix, prefix] = [0, 0];
    for (let t = block + length - 1; t >= block; t--) {
      suffix = join(returns[t], suffix);
      if (t < windows.length) windows[t] = suffix;
    }
    for (let t = block + 1; t < Math.min(block + length, windows.length); t++) {
      prefix = join(prefix, returns[t + length - 1]);
      windows[t] = join(windows[t], prefix);
    }
  }
  return windows;
}
