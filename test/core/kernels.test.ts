import fc from "fast-check";
import { gram } from "../../src/core/numerics/kernels/gram";
import { Panel } from "../../src/core/numerics/kernels/panel";
import { Planes } from "../../src/core/numerics/kernels/planes";
import { borrow, giveBack, plainWorkspace, simdWorkspace } from "../../src/core/numerics/kernels/workspace";
import { combine, dot } from "../../src/core/numerics/linear";
import { gaussian, seeded } from "../../src/core/numerics/random";
import { zeros } from "../../src/core/numerics/temporary";

const SIZE = 2 ** 13;
const [plain, simd] = [plainWorkspace(SIZE), simdWorkspace(SIZE)];

/** Where the arrays lie: vectors of up to 64, a matrix, and whole numbers. */
const [A, B, C, D, OUT, MATRIX] = [0, 64, 128, 192, 256, 1024];
const [LIST, SLOTS] = [2 * 512, 2 * 576];

/** Each kernel's arguments, for `size` variables in a `width` and `count` listed rows. */
const CALLS = {
  combine: ({ width, count }) => [OUT, width, MATRIX, 64, LIST, A, count],
  products: ({ width, count }) => [OUT, 64, A, MATRIX, count - (count % 2), width],
  addMultiple: ({ width }) => [A, width, B, 0.3],
  eliminate: ({ width, count, slot }) => [MATRIX, width, LIST, A, count, B, slot],
  gather: ({ size, width, slot }) => [OUT, size, MATRIX + slot, width, LIST, A],
  express: ({ size, width }) => [OUT, width, MATRIX, size, A, SLOTS, LIST, B],
  steepest: ({ size, width }) => [MATRIX, width, size, A, 0.5],
  firstMet: ({ width, sign }) => [A, B, C, D, width + 8, 8, sign, 1e-3, 0.5],
  mostBroken: ({ width }) => [A, B, C, width, 1.5],
  cheapest: ({ width, sign }) => [A, B, C, width, sign, 1e-3, 0.5],
  repel: ({ width, count }) => [2 * OUT, width, 4 * MATRIX, count & ~7, 4 * A, 2 * B, LIST, SLOTS, 2 ** 30],
};

test.each(Object.keys(CALLS))("%s gives the bits of the plain code with SIMD", (name) => {
  const property = fc.property(fc.nat(), fc.integer({ min: 1, max: 56 }), fc.boolean(), (seed, size, ties) => {
    const random = seeded(seed);
    const below = (limit) => Math.floor(limit * random());
    const { reals, wholes } = plain;
    for (let i = 0; i < SIZE; i++) reals[i] = ties ? below(5) - 2 : gaussian(random);
    for (let i = 0; i < 64; i++) [wholes[LIST + i], wholes[SLOTS + i]] = [below(size), random() < 0.5 ? -1 : i];
    for (let i = 0; i < 64 && ["firstMet", "mostBroken"].includes(name); i++) {
      if (random() < 0.5) reals[B + i] = -Infinity;
      if (random() < 0.5) reals[C + i] = Infinity;
    }
    const shape = { size, width: 8 * Math.ceil(size / 8), count: below(size + 1), slot: below(size) };
    reals[B + shape.slot] ||= 1;
    simd.wholes.set(wholes);
    const args = CALLS[name]({ ...shape, sign: random() < 0.5 ? 1 : -1 });
    expect(simd.kernels[name](...args)).toBe(plain.kernels[name](...args));
    expect(Buffer.from(simd.reals.buffer).equals(Buffer.from(reals.buffer))).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

function randomVectors(count, length) {
  const random = seeded(count * length);
  return Array.from({ length: count }, () => Float64Array.from({ length }, () => gaussian(random)));
}

const SHAPES = [
  [1, 1],
  [2, 3],
  [5, 6],
  [4, 13],
  [7, 40],
  [9, 8191],
];

test.each(SHAPES)("the products of %i vectors of %i are those of `dot`", (count, length) => {
  const vectors = randomVectors(count, length);
  const expected = vectors.map((a) => Float64Array.from(vectors, (b) => dot(a, b) / 3));
  expect(gram(count, length, (i, place) => place.set(vectors[i]), 3)).toEqual(expected);
});

test.each(SHAPES)("a panel of %i vectors of %i gives the sums of `combine`", (count, length) => {
  const vectors = randomVectors(count, length);
  const weights = Float64Array.from(vectors, (_, i) => (i % 3 === 1 ? 0 : 0.1 + i));
  expect([...Panel.of(vectors).combine(weights)]).toEqual([...combine(vectors, weights)]);
  const ends = vectors.map((vector) => 0.3 * vector[length - 1] + 0.7 * vector[0]);
  expect([...Panel.across(vectors).combine([0.3, 0.7], [length - 1, 0])]).toEqual(ends);
});

test("planes push as the sum of their unit normals, each times its strength and the biweight of the height", () => {
  const [point, ...normals] = randomVectors(42, 11);
  const [planes, expected] = [new Planes(11, normals.length), new Float64Array(11)];
  normals.forEach((normal, k) => {
    const [length, offset, strength] = [Math.hypot(...normal), k === 0 ? 1e12 : k / 10 - 2, 1 + (k % 3)];
    planes.add(normal, length, offset, strength);
    const z = (dot(normal, point) + offset) / length / 0.8;
    normal.forEach((entry, i) => (expected[i] += (strength * Math.max(1 - z * z, 0) ** 2 * entry) / length));
  });
  const error = planes.pushOn(point, 0.8).map((entry, i) => entry - expected[i]);
  // Points are rounded to 1/128.
  expect(Math.hypot(...error) / Math.hypot(...expected)).toBeLessThan(0.02);
});

test("a workspace is lent to one user at a time, and comes back clean", () => {
  const first = borrow(100);
  first.reals.fill(1);
  expect(borrow(100) === first).toBe(false);
  giveBack(first);
  giveBack(first);
  const lent = Array.from({ length: 20 }, () => borrow(100));
  expect(lent.filter((workspace) => workspace === first)).toHaveLength(1);
  expect(Math.max(...first.reals.subarray(0, 100))).toBe(0);
});

test("temporary vectors start as zeros and share no memory, within a block and across blocks", () => {
  const random = seeded(2);
  const vectors = Array.from({ length: 300 }, (_, k) => {
    const vector = zeros(Math.floor(3000 * random() ** 3));
    expect(vector.some(Boolean)).toBe(false);
    return vector.fill(k + 1);
  });
  expect(vectors.filter((vector, k) => vector.some((entry) => entry !== k + 1))).toEqual([]);
});

test("an engine that refuses the module gives the same cells", async () => {
  const rows = randomVectors(300, 9).map((row) => Array.from(row, (value) => 0.002 + value / 100));
  const cellsWith = async (change) => {
    jest.resetModules();
    jest.doMock("../../src/core/numerics/kernels/binary", () => ({
      BINARY: change(jest.requireActual("../../src/core/numerics/kernels/binary").BINARY),
    }));
    const { OPTWEIGHTS } = await import("../../src/functions");
    const workspaces = await import("../../src/core/numerics/kernels/workspace");
    const cells = [];
    for (const options of ["effort=fast", "measure=cvar", "objective=minvariance"]) {
      cells.push(await OPTWEIGHTS(rows, 0.95, "historical", 0, null, options));
    }
    return { cells, simd: workspaces.simdWorkspace(8) !== undefined };
  };
  const { cells, simd } = await cellsWith((binary) => binary);
  expect(simd).toBe(true);
  expect(await cellsWith((binary) => binary.slice(0, 99))).toEqual({ cells, simd: false });
});
