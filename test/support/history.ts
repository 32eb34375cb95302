import type { History } from "../../src/core/market";
import { gaussian, seeded } from "../../src/core/numerics/random";

export const NAMES = ["Stocks", "Bonds", "Gold"];

/** Three correlated assets. Unless `normal`, one period in twelve is a storm: more volatile, with a lower mean. */
export function simulatedHistory(rows, { seed = 7, normal = false } = {}): History {
  const random = seeded(seed);
  const columns = NAMES.map(() => new Float64Array(rows));
  for (let t = 0; t < rows; t++) {
    const storm = !normal && random() < 1 / 12;
    const [a, b, c] = NAMES.map(() => (storm ? 2.2 * gaussian(random) - 0.6 : gaussian(random)));
    columns[0][t] = 0.002 + 0.012 * a;
    columns[1][t] = 0.0008 + 0.005 * (0.3 * a + 0.95 * b);
    columns[2][t] = 0.0012 + 0.009 * (-0.2 * a + 0.98 * c);
  }
  return { kind: "history", names: NAMES, columns, additive: false };
}

/** A history as cells, under a header and beside daily dates. */
export function asRange({ names, columns }: History) {
  return [["Date", ...names], ...Array.from(columns[0], (_, t) => [43_831 + t, ...columns.map((column) => column[t])])];
}

/** Chow and Kritzman (2001), Exhibit 1. */
export const EXHIBIT = [
  ["Asset", "Mean", "StDev", "A", "B", "C"],
  ["A", 0.12, 0.25, 1, null, null],
  ["B", 0.08, 0.15, 0.3, 1, null],
  ["C", 0.06, 0.1, 0.1, 0.05, 1],
];
