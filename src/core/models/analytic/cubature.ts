import { normalDensity } from "../../distributions/normal";
import { gaussHermite } from "../../numerics/hermite";
import { lazy } from "../../numerics/lazy";
import { sum } from "../../numerics/linear";
import { type Axes, axesOf } from "./axes";
import { between, FAR_REACH } from "./curve";
import { Line } from "./line";
import { breaks } from "./margin";
import type { Position } from "./position";
import { average, type Rule, type Scheme } from "./rule";

const HERMITE_ORDERS = [6, 12, 24];
const LATER_CUTS = [7.5, 10, 15, 22, 29];
const MOST_PANELS = 80;

/** A relative error to aim at, and the panels to start from. The estimate of the error is far on the safe side. */
interface Precision {
  readonly tolerance: number;
  readonly reach: number;
  readonly cuts: readonly number[];
}

const FULL: Precision = { tolerance: 1e-8, reach: 7.5, cuts: [-3, 0, 3] };
const LOOSE: Precision = { tolerance: 3e-4, reach: 5.5, cuts: [0] };

// Clenshaw and Curtis's rule. It has nodes at a panel's ends, so no cliff can hide there. The ends are pulled in by a
// hair, to stay on their own side of a jump.
const DEGREE = 16;
const ANGLES = Array.from({ length: DEGREE + 1 }, (_, j) => (Math.PI * j) / DEGREE);
const NODES = ANGLES.map((angle) => -Math.cos(angle) * (1 - 1e-12));
const halvedAtEnds = (j: number): number => (j % DEGREE === 0 ? 0.5 : 1);
/** What each node's value adds to the Chebyshev coefficient of each degree. */
const COEFFICIENTS = ANGLES.map((_, degree) =>
  ANGLES.map((angle, j) => (2 / DEGREE) * halvedAtEnds(degree) * halvedAtEnds(j) * Math.cos(degree * angle)),
);
const WEIGHTS = ANGLES.map((_, j) => sum(COEFFICIENTS.map((row, n) => (n % 2 ? 0 : (2 * row[j]) / (1 - n * n)))));

/** An integral over the axes from some depth inwards, with the lines that it was taken on. */
interface Branch {
  readonly value: number;
  readonly line?: Line;
  readonly panels?: readonly Panel[];
}

interface Panel {
  readonly low: number;
  readonly high: number;
  readonly branches: readonly Branch[];
  readonly weights: readonly number[];
  /** The integrand at the nodes, density included. */
  readonly heights: readonly number[];
  readonly value: number;
  readonly error: number;
}

function panelOf(branchAt: (y: number) => Branch, low: number, high: number): Panel {
  const half = (high - low) / 2;
  const points = NODES.map((node) => low + half * (1 + node));
  const [branches, densities] = [points.map(branchAt), points.map(normalDensity)];
  const heights = branches.map(({ value }, j) => value * densities[j]);
  const integral = (row: readonly number[]): number => half * row.reduce((total, c, j) => total + c * heights[j], 0);
  const error = Math.abs(integral(COEFFICIENTS[DEGREE])) + Math.abs(integral(COEFFICIENTS[DEGREE - 1]));
  const weights = WEIGHTS.map((weight, j) => weight * half * densities[j]);
  return { low, high, branches, weights, heights, value: integral(WEIGHTS), error };
}

/** Panels that cover the mean over a standard normal y: pushed outwards while the edges matter, then split. */
function cover(branchAt: (y: number) => Branch, cuts: readonly number[], size: number, precision: Precision): Branch {
  const { tolerance, reach } = precision;
  const edges = between(-reach, reach, [...precision.cuts, ...cuts]);
  const panels = edges.slice(1).map((high, i) => panelOf(branchAt, edges[i], high));
  const total = (): number => sum(panels.map(({ value }) => value));
  const allowed = (): number => tolerance * Math.max(size, 0.01 * Math.abs(total()));
  const outer = between(-FAR_REACH, FAR_REACH, [...LATER_CUTS, ...LATER_CUTS.map((cut) => -cut), ...cuts]);
  for (const low of outer.filter((cut) => cut < -reach).reverse()) {
    if (Math.abs(panels[0].heights[0]) <= 0.01 * allowed()) break;
    panels.unshift(panelOf(branchAt, low, panels[0].low));
  }
  for (const high of outer.filter((cut) => cut > reach)) {
    const last = panels[panels.length - 1];
    if (Math.abs(last.heights[DEGREE]) <= 0.01 * allowed()) break;
    panels.push(panelOf(branchAt, last.high, high));
  }
  while (panels.length < MOST_PANELS + cuts.length && sum(panels.map(({ error }) => error)) > allowed()) {
    const worst = panels.reduce((best, { error }, i) => (error > panels[best].error ? i : best), 0);
    const { low, high } = panels[worst];
    panels[worst] = panelOf(branchAt, low, (low + high) / 2);
    panels.push(panelOf(branchAt, (low + high) / 2, high));
  }
  return { value: total(), panels };
}

/** A point on the outer axes. It keeps its line, or the points on the next axis, for when the next rule is made. */
interface Site {
  readonly offsets: readonly number[];
  line?: Line;
  next?: Map<number, Site>;
}

type Adapter = (integrand: (line: Line) => number, size: number) => Rule;

function adapter({ frame, across }: Axes, precision: Precision): Adapter {
  /** For each axis, the holdings whose scores are settled once it is. */
  const settled = across.map((loadings, depth) =>
    frame.still.filter(
      ({ asset }) => loadings[asset] !== 0 && across.slice(depth + 1).every((later) => later[asset] === 0),
    ),
  );
  const origin: Site = { offsets: frame.loadings.map(() => 0) };
  return (integrand, size) => {
    const branchOf = (site: Site, depth: number, relativeTo: number): Branch => {
      const { offsets } = site;
      if (depth === across.length) {
        const line = (site.line ??= new Line(frame, offsets));
        return { value: integrand(line), line };
      }
      const [loadings, next] = [across[depth], (site.next ??= new Map<number, Site>())];
      const cuts = settled[depth].flatMap(({ asset, margin }) =>
        breaks(margin).map((z) => (z - offsets[asset]) / loadings[asset]),
      );
      const branchAt = (y: number): Branch => {
        let inner = next.get(y);
        if (!inner) next.set(y, (inner = { offsets: offsets.map((offset, i) => offset + loadings[i] * y) }));
        return branchOf(inner, depth + 1, (0.05 * relativeTo) / normalDensity(y));
      };
      return cover(branchAt, cuts, relativeTo, precision);
    };
    const [lines, weights]: [Line[], number[]] = [[], []];
    const collect = ({ line, panels }: Branch, weight: number): void => {
      if (line) {
        lines.push(line);
        weights.push(weight);
      }
      panels?.forEach(({ branches, weights: shares }) =>
        branches.forEach((branch, j) => collect(branch, weight * shares[j])),
      );
    };
    collect(branchOf(origin, 0, size), 1);
    return { lines, weights };
  };
}

function hermiteRule({ frame, across }: Axes, order: number): Rule {
  let nodes = [{ offsets: frame.loadings.map(() => 0), weight: 1 }];
  for (const loadings of across) {
    nodes = nodes.flatMap(({ offsets, weight }) =>
      gaussHermite(order).map((node) => ({
        offsets: offsets.map((offset, i) => offset + loadings[i] * node.point),
        weight: weight * node.weight,
      })),
    );
  }
  return { lines: nodes.map(({ offsets }) => new Line(frame, offsets)), weights: nodes.map(({ weight }) => weight) };
}

/**
 * Quadrature across the lines, for up to three independent scores. Gauss–Hermite rules serve where two in a row agree,
 * as they do for smooth laws with light tails. Otherwise nested adaptive panels take over.
 */
export function cubature(position: Position, isQuick: boolean): Scheme {
  const precision = isQuick ? LOOSE : FULL;
  const { tolerance } = precision;
  const steepest = axesOf(position, false);
  const adapt = lazy(() => adapter(axesOf(position, true), precision));
  const ladder = HERMITE_ORDERS.map((order) => lazy(() => hermiteRule(steepest, order)));
  const isSmooth = position.terms.every(({ margin }) => breaks(margin).length === 0);
  return {
    tolerance,
    rough: ladder[0](),
    fit(integrand, size) {
      let rule = ladder[0]();
      if (position.rank === 1) return { rule };
      let value = average(rule, integrand);
      for (const finer of isSmooth ? ladder.slice(1) : []) {
        const coarse = value;
        rule = finer();
        value = average(rule, integrand);
        if (Math.abs(value - coarse) < tolerance * size(rule)) return { rule };
      }
      // The trial rule may have misjudged the size, and then the first answer corrects it.
      const guess = size(rule);
      rule = adapt()(integrand, guess);
      return { rule: size(rule) < 0.1 * guess ? adapt()(integrand, size(rule)) : rule };
    },
  };
}
