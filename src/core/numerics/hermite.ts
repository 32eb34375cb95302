import { findRoot } from "./roots";

export interface Node {
  readonly point: number;
  readonly weight: number;
}

/** The orthonormal Hermite polynomial of this degree, for the standard normal weight. */
function hermite(degree: number, x: number): number {
  let [previous, current] = [0, 1];
  for (let k = 0; k < degree; k++)
    [previous, current] = [current, (x * current - Math.sqrt(k) * previous) / Math.sqrt(k + 1)];
  return current;
}

const rules = new Map<number, Node[]>();

/** Gauss's rule for the mean over a standard normal, with an even number of points. */
export function gaussHermite(order: number): readonly Node[] {
  const known = rules.get(order);
  if (known) return known;
  const nodes: Node[] = [];
  const step = 1 / Math.sqrt(order); // Roots lie about π/√order apart, or more.
  for (let x = 0; nodes.length < order; x += step) {
    if (hermite(order, x) > 0 === hermite(order, x + step) > 0) continue;
    const point = findRoot((z) => hermite(order, z), x, x + step);
    const weight = 1 / (order * hermite(order - 1, point) ** 2);
    nodes.push({ point, weight }, { point: -point, weight });
  }
  rules.set(order, nodes);
  return nodes;
}
