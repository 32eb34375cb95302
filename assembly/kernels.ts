// AssemblyScript. Each export is described by `Kernels` in src/core/numerics/kernels/plain.ts, and must give the very
// bits of the plain code there: the two lanes hold separate results, and each is summed in the plain code's order.

function real(at: usize): f64 {
  return load<f64>(at << 3);
}

function whole(at: usize): i32 {
  return load<i32>(at << 2);
}

function pair(at: usize): v128 {
  return v128.load(at << 3);
}

function plusProduct(total: v128, a: v128, b: v128): v128 {
  return f64x2.add(total, f64x2.mul(a, b));
}

/** The position of the lower of two lanes' least keys, and the earlier on a tie. */
function firstLeast(keys: v128, positions: v128): i32 {
  const left = f64x2.extract_lane(keys, 0);
  const right = f64x2.extract_lane(keys, 1);
  const first = i32x4.extract_lane(positions, 0);
  const second = i32x4.extract_lane(positions, 2) + 1;
  return left < Infinity || right < Infinity
    ? select(second, first, i32(right < left) | (i32(right === left) & i32(second < first)))
    : -1;
}

export function combine(
  out: usize,
  length: usize,
  matrix: usize,
  stride: usize,
  list: usize,
  factors: usize,
  count: usize,
): void {
  const zero = f64x2.splat(0);
  let t: usize = 0;
  for (; t + 16 <= length; t += 16) {
    let a = zero,
      b = zero,
      c = zero,
      d = zero,
      e = zero,
      f = zero,
      g = zero,
      h = zero;
    for (let k: usize = 0; k < count; k++) {
      const from = (matrix + t + stride * whole(list + k)) << 3;
      const factor = v128.load64_splat((factors + k) << 3);
      a = plusProduct(a, factor, v128.load(from));
      b = plusProduct(b, factor, v128.load(from, 16));
      c = plusProduct(c, factor, v128.load(from, 32));
      d = plusProduct(d, factor, v128.load(from, 48));
      e = plusProduct(e, factor, v128.load(from, 64));
      f = plusProduct(f, factor, v128.load(from, 80));
      g = plusProduct(g, factor, v128.load(from, 96));
      h = plusProduct(h, factor, v128.load(from, 112));
    }
    const to = (out + t) << 3;
    v128.store(to, a);
    v128.store(to, b, 16);
    v128.store(to, c, 32);
    v128.store(to, d, 48);
    v128.store(to, e, 64);
    v128.store(to, f, 80);
    v128.store(to, g, 96);
    v128.store(to, h, 112);
  }
  if (t === length) return;
  let a = zero,
    b = zero,
    c = zero,
    d = zero;
  for (let k: usize = 0; k < count; k++) {
    const from = (matrix + t + stride * whole(list + k)) << 3;
    const factor = v128.load64_splat((factors + k) << 3);
    a = plusProduct(a, factor, v128.load(from));
    b = plusProduct(b, factor, v128.load(from, 16));
    c = plusProduct(c, factor, v128.load(from, 32));
    d = plusProduct(d, factor, v128.load(from, 48));
  }
  const to = (out + t) << 3;
  v128.store(to, a);
  v128.store(to, b, 16);
  v128.store(to, c, 32);
  v128.store(to, d, 48);
}

function total(low: v128, high: v128): f64 {
  return (
    f64x2.extract_lane(low, 0) +
    f64x2.extract_lane(low, 1) +
    (f64x2.extract_lane(high, 0) + f64x2.extract_lane(high, 1))
  );
}

export function products(out: usize, stride: usize, left: usize, right: usize, count: usize, length: usize): void {
  const zero = f64x2.splat(0);
  for (let j: usize = 0, bytes = length << 3; j < count; j += 2) {
    let a = zero,
      b = zero,
      c = zero,
      d = zero,
      e = zero,
      f = zero,
      g = zero,
      h = zero;
    let other = (right + j * length) << 3;
    for (let own = left << 3, end = own + bytes; own < end; own += 32, other += 32) {
      let upper = v128.load(own),
        lower = v128.load(own + bytes);
      let entry = v128.load(other);
      a = plusProduct(a, upper, entry);
      c = plusProduct(c, lower, entry);
      entry = v128.load(other + bytes);
      e = plusProduct(e, upper, entry);
      g = plusProduct(g, lower, entry);
      upper = v128.load(own, 16);
      lower = v128.load(own + bytes, 16);
      entry = v128.load(other, 16);
      b = plusProduct(b, upper, entry);
      d = plusProduct(d, lower, entry);
      entry = v128.load(other + bytes, 16);
      f = plusProduct(f, upper, entry);
      h = plusProduct(h, lower, entry);
    }
    v128.store((out + j) << 3, f64x2(total(a, b), total(e, f)));
    v128.store((out + stride + j) << 3, f64x2(total(c, d), total(g, h)));
  }
}

function addEight(to: usize, from: usize, factor: v128): void {
  v128.store(to, plusProduct(v128.load(to), factor, v128.load(from)));
  v128.store(to, plusProduct(v128.load(to, 16), factor, v128.load(from, 16)), 16);
  v128.store(to, plusProduct(v128.load(to, 32), factor, v128.load(from, 32)), 32);
  v128.store(to, plusProduct(v128.load(to, 48), factor, v128.load(from, 48)), 48);
}

export function addMultiple(out: usize, length: usize, vector: usize, factor: f64): void {
  for (let t: usize = 0; t < length; t += 8)
    inline.always(addEight((out + t) << 3, (vector + t) << 3, f64x2.splat(factor)));
}

export function eliminate(
  matrix: usize,
  width: usize,
  list: usize,
  factors: usize,
  count: usize,
  rates: usize,
  slot: usize,
): void {
  const reciprocal = 1 / real(rates + slot);
  for (let k: usize = 0; k < count; k++) {
    const row = matrix + width * whole(list + k);
    const factor = real(factors + k) * reciprocal;
    inline.always(addMultiple(row, width, rates, -factor));
    store<f64>((row + slot) << 3, factor);
  }
}

export function gather(out: usize, size: usize, from: usize, stride: usize, list: usize, factors: usize): usize {
  let count: usize = 0;
  for (let i: usize = 0; i < size; i++, from += stride) {
    const bits = load<u64>(from << 3);
    store<u64>((out + i) << 3, bits);
    store<u64>((factors + count) << 3, bits);
    store<u32>((list + count) << 2, <u32>i);
    count += usize(bits << 1 !== 0);
  }
  return count;
}

export function express(
  out: usize,
  width: usize,
  matrix: usize,
  size: usize,
  vector: usize,
  slots: usize,
  list: usize,
  factors: usize,
): void {
  let count: usize = 0;
  for (let i: usize = 0; i < size; i++) {
    const bits = load<u64>((vector + i) << 3);
    store<u64>((factors + count) << 3, bits);
    store<u32>((list + count) << 2, <u32>i);
    count += usize(bits << 1 !== 0) & usize(whole(slots + i) < 0);
  }
  combine(out, width, matrix, width, list, factors, count);
  for (let i: usize = 0; i < size; i++) {
    const slot = whole(slots + i);
    if (slot >= 0) store<f64>((out + slot) << 3, real(out + slot) + real(vector + i));
  }
}

export function steepest(matrix: usize, width: usize, size: usize, sides: usize, tolerance: f64): i32 {
  const none = f64x2.splat(Infinity);
  const prices = matrix + size * width;
  let least = none,
    where = i32x4.splat(0);
  for (let j: usize = 0; j < width; j += 2) {
    const price = f64x2.mul(pair(sides + j), pair(prices + j));
    const falls = f64x2.lt(price, f64x2.splat(-tolerance));
    if (!v128.any_true(falls)) continue;
    let even = f64x2.splat(0),
      odd = even;
    let at = matrix + j;
    for (; at + width < prices; at += 2 * width) {
      even = plusProduct(even, pair(at), pair(at));
      odd = plusProduct(odd, pair(at + width), pair(at + width));
    }
    if (at < prices) even = plusProduct(even, pair(at), pair(at));
    const key = v128.bitselect(f64x2.div(f64x2.add(even, odd), f64x2.mul(price, price)), none, falls);
    where = v128.bitselect(i32x4.splat(<i32>j), where, f64x2.lt(key, least));
    least = f64x2.pmin(least, key);
  }
  return firstLeast(least, where);
}

export function firstMet(
  levels: usize,
  floors: usize,
  ceilings: usize,
  changes: usize,
  length: usize,
  width: usize,
  sign: f64,
  tolerance: f64,
  smallest: f64,
): i32 {
  const zero = f64x2.splat(0),
    none = f64x2.splat(Infinity);
  const signs = f64x2.splat(sign),
    margin = f64x2.splat(tolerance),
    slowest = f64x2.splat(smallest);
  let broken = f64x2.splat(-Infinity);
  let least = none,
    where = i32x4.splat(0);
  for (let k: usize = 0; k < length; k += 2) {
    if (k === width) broken = f64x2.splat(-100 * tolerance);
    const rate = f64x2.mul(signs, pair(changes + k));
    const level = pair(levels + k);
    const slack = v128.bitselect(
      f64x2.sub(level, pair(floors + k)),
      f64x2.sub(pair(ceilings + k), level),
      f64x2.lt(rate, zero),
    );
    const speed = f64x2.pmax(rate, f64x2.sub(zero, rate));
    const counts = v128.and(f64x2.ge(speed, slowest), f64x2.ge(slack, broken));
    const key = v128.bitselect(f64x2.div(f64x2.add(f64x2.pmax(slack, zero), margin), speed), none, counts);
    where = v128.bitselect(i32x4.splat(<i32>k), where, f64x2.lt(key, least));
    least = f64x2.pmin(least, key);
  }
  return firstLeast(least, where);
}

export function mostBroken(levels: usize, floors: usize, ceilings: usize, length: usize, tolerance: f64): i32 {
  let least = f64x2.splat(Infinity),
    where = i32x4.splat(0);
  for (let k: usize = 0; k < length; k += 2) {
    const level = pair(levels + k);
    const key = f64x2.pmin(f64x2.sub(level, pair(floors + k)), f64x2.sub(pair(ceilings + k), level));
    where = v128.bitselect(i32x4.splat(<i32>k), where, f64x2.lt(key, least));
    least = f64x2.pmin(least, key);
  }
  return v128.any_true(f64x2.lt(least, f64x2.splat(-tolerance))) ? firstLeast(least, where) : -1;
}

export function cheapest(
  prices: usize,
  sides: usize,
  rates: usize,
  width: usize,
  sign: f64,
  tolerance: f64,
  smallest: f64,
): i32 {
  const zero = f64x2.splat(0),
    none = f64x2.splat(Infinity);
  const signs = f64x2.splat(sign),
    margin = f64x2.splat(tolerance),
    slowest = f64x2.splat(smallest);
  let least = none,
    where = i32x4.splat(0);
  for (let j: usize = 0; j < width; j += 2) {
    const side = pair(sides + j);
    const rate = f64x2.mul(f64x2.mul(signs, side), pair(rates + j));
    const price = f64x2.add(f64x2.pmax(f64x2.mul(side, pair(prices + j)), zero), margin);
    const key = v128.bitselect(f64x2.div(price, rate), none, f64x2.ge(rate, slowest));
    where = v128.bitselect(i32x4.splat(<i32>j), where, f64x2.lt(key, least));
    least = f64x2.pmin(least, key);
  }
  return firstLeast(least, where);
}

function plusProducts(totals: v128, shorts: v128, at: usize): v128 {
  return i32x4.add(totals, i32x4.dot_i16x8_s(shorts, v128.load(at)));
}

export function repel(
  out: usize,
  width: usize,
  normals: usize,
  length: usize,
  point: usize,
  offsets: usize,
  strengths: usize,
  heights: usize,
  reach: i32,
): void {
  const zero = i32x4.splat(0),
    bytes = width << 1;
  for (let j: usize = 0; j < width; j += 4) v128.store((out + j) << 2, zero);
  for (let k: usize = 0; k < length; k += 4) {
    let a = zero,
      b = zero,
      c = zero,
      d = zero;
    const first = (normals << 1) + k * bytes;
    for (let j: usize = 0; j < bytes; j += 16) {
      const shorts = v128.load((point << 1) + j);
      a = plusProducts(a, shorts, first + j);
      b = plusProducts(b, shorts, first + j + bytes);
      c = plusProducts(c, shorts, first + j + 2 * bytes);
      d = plusProducts(d, shorts, first + j + 3 * bytes);
    }
    a = i32x4.add(i32x4.shuffle(a, b, 0, 4, 1, 5), i32x4.shuffle(a, b, 2, 6, 3, 7));
    c = i32x4.add(i32x4.shuffle(c, d, 0, 4, 1, 5), i32x4.shuffle(c, d, 2, 6, 3, 7));
    a = i32x4.add(i32x4.shuffle(a, c, 0, 1, 4, 5), i32x4.shuffle(a, c, 2, 3, 6, 7));
    a = i32x4.add(a, v128.load((offsets + k) << 2));
    v128.store((heights + k) << 2, a);
    for (let near = i32x4.bitmask(i32x4.lt_u(i32x4.abs(a), i32x4.splat(reach))); near; near &= near - 1) {
      const plane = k + ctz(near);
      const z = <f64>whole(heights + plane) / <f64>reach;
      const force = i16x8.splat(<i16>(<f64>whole(strengths + plane) * (1 - z * z) * (1 - z * z)));
      for (let j: usize = 0; j < width; j += 8) {
        const shorts = v128.load((normals + plane * width + j) << 1),
          to = (out + j) << 2;
        v128.store(to, i32x4.add(v128.load(to), i32x4.extmul_low_i16x8_s(shorts, force)));
        v128.store(to, i32x4.add(v128.load(to, 16), i32x4.extmul_high_i16x8_s(shorts, force)), 16);
      }
    }
  }
}
