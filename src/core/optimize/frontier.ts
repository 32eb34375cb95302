import { NoAnswer } from "../errors";
import { seeded } from "../numerics/random";
import { inPlace, type MapParts, runsOf, type Work } from "../parts";
import { type Progress, stepOf, stretchOf } from "../progress";
import { limitsHoldings, pursue } from "./holdings/pursue";
import { leastRisk, type Starts } from "./objectives";
import { present } from "./optimize";
import { rewardAt, riskAt } from "./problem/criteria";
import type { Solution } from "./problem/goal";
import type { Optimum, Search } from "./problem/problem";
import { prepare, type Setup } from "./problem/setup";
import { taskOf } from "./task";

interface Point extends Optimum {
  readonly mean: number;
  readonly risk: number;
  /** The mean that it was sought for. No other point is to be found between that and its own. */
  readonly target: number;
}

/** The least share of a single optimum's work that a point gets. Its neighbours give it a good start. */
const SHARE = 0.11;
/** The most targets in one part, where each is searched from the one before. */
const RUN = 3;

function pointOf(setup: Setup, found: Solution, target = Infinity): Point {
  const optimum = present(setup, found, (weights) => riskAt(setup, weights, setup.risk) < Infinity);
  const mean = rewardAt(setup, optimum.weights);
  return { ...optimum, mean, risk: riskAt(setup, optimum.weights, setup.risk), target: Math.min(target, mean) };
}

/** In order of mean, without twins and without any point that another beats on both mean and risk. */
function efficient({ rewardUnit, riskUnit }: Setup, points: readonly Point[]): Point[] {
  const kept: Point[] = [];
  for (const point of [...points].sort((a, b) => b.mean - a.mean)) {
    const above = kept[0];
    if (!above) kept.push(point);
    else if (point.risk >= above.risk - 1e-11 * riskUnit)
      kept[0] = { ...above, target: Math.min(above.target, point.target) };
    else if (point.mean < above.mean - 1e-8 * rewardUnit) kept.unshift(point);
    else kept[0] = { ...point, target: Math.min(above.target, point.target) };
  }
  return kept;
}

/** Undefined where the search finds that the question has no answer. */
async function ifAny(search: Promise<Solution>): Promise<Solution | undefined> {
  return search.catch((error: unknown) => {
    if (error instanceof NoAnswer) return undefined;
    throw error;
  });
}

/**
 * The target is known to be within reach, though not with every set of holdings. `depth` runs from 0 at the highest mean
 * to 1 at the safest point. A sample's local optima multiply with it, and the fewer the assets, the more a miss costs.
 */
function leastRiskAt(setup: Setup, target: number | undefined, starts: Starts, depth: number): Promise<Solution> {
  const share = target === undefined ? 4 * SHARE : SHARE;
  if (limitsHoldings(setup)) return pursue(setup, taskOf(setup, { kind: "minvar", target }), starts, share);
  const ofSample = setup.model.scenarios ? depth * Math.min(20 / setup.centre.length, 1) : 0;
  return leastRisk(setup, target, starts, Math.max(share, ofSample));
}

/** The points so far, and the weights with the highest mean. */
interface Known {
  readonly found: readonly Point[];
  readonly top: Float64Array;
}

function withPoints(setup: Setup, found: readonly Point[], added: readonly Point[]): readonly Point[] {
  return added.reduce((all, point) => (point.risk < Infinity ? efficient(setup, [...all, point]) : all), found);
}

/** The point for a target, searched from its neighbours. None where the target has no answer. */
async function seek(setup: Setup, { found, top }: Known, target: number): Promise<Point[]> {
  const above = found.findIndex((point) => point.mean >= target);
  const neighbours = above < 0 ? found.slice(-1) : found.slice(Math.max(above - 1, 0), above + 1);
  const starts = [...neighbours.map(({ weights }) => weights), ...(above < 0 ? [top] : [])];
  const [lowest, highest] = [found[0].mean, rewardAt(setup, top)];
  const depth = target < highest ? Math.min((highest - target) / (highest - lowest), 1) : 0;
  const least = await ifAny(leastRiskAt(setup, target, starts, depth));
  return least ? [pointOf(setup, least, target)] : [];
}

/** The safest point, and if `both` the one with the highest mean. */
async function ends(setup: Setup, top: Float64Array, both: boolean): Promise<readonly Point[]> {
  const found = [pointOf(setup, await leastRiskAt(setup, undefined, [top], 1), -Infinity)];
  if (!both) return found;
  return withPoints(
    setup,
    found,
    await seek({ ...setup, onProgress: undefined }, { found, top }, rewardAt(setup, top)),
  );
}

async function along(setup: Setup, { found, top }: Known, targets: readonly number[]): Promise<Point[]> {
  const added: Point[] = [];
  for (const [at, target] of targets.entries()) {
    const known = { found: withPoints(setup, found, added), top };
    if (known.found.some((point) => point.target <= target && target <= point.mean)) continue;
    added.push(...(await seek({ ...setup, onProgress: stepOf(setup.onProgress, at, targets.length) }, known, target)));
  }
  return added;
}

type Part =
  | { readonly kind: "tangent" }
  | { readonly kind: "ends"; readonly top: Float64Array }
  | { readonly kind: "run"; readonly number: number; readonly known: Known; readonly targets: readonly number[] };

function setupOf(search: Search, points: number): Setup {
  return prepare({ ...search, seconds: search.seconds / (points + 1), onProgress: undefined });
}

/** Each part draws from a stream of its own. The tangent's makes it the very portfolio that `optimize` gives. */
export function frontierWork(
  search: Search,
  points: number,
  shared = setupOf(search, points),
): Work<Part, readonly Point[]> {
  return async (part, onProgress) => {
    const stream = part.kind === "run" ? part.number + 1 : 0;
    const setup = { ...shared, onProgress, random: seeded(search.seed + stream * 2 ** 32) };
    if (part.kind === "ends") return ends(setup, part.top, points > 1);
    if (part.kind === "run") return along(setup, part.known, part.targets);
    const tangent = await ifAny(pursue(setup, taskOf(setup, { kind: "ratio" }), []));
    return tangent ? [pointOf(setup, tangent)] : [];
  };
}

/** A sample's frontier has steps, so several targets can give one point. The widest gaps take their place. */
async function filled(
  setup: Setup,
  { found, top }: Known,
  points: number,
  onProgress?: Progress,
): Promise<readonly Point[]> {
  for (let tries = 0, first = found.length; found.length < points && tries < 3 * points; tries++) {
    const gaps = found.map((point, k) => (k === 0 ? 0 : point.target - found[k - 1].mean));
    const widest = gaps.indexOf(Math.max(...gaps));
    if (gaps[widest] <= 1e-6 * setup.rewardUnit) break;
    const target = found[widest].target - gaps[widest] / 2;
    const added = await seek(setup, { found, top }, target);
    found = added.length > 0 ? withPoints(setup, found, added) : found.with(widest, { ...found[widest], target });
    onProgress?.(Math.min((tries + 1) / (points - first), 1));
  }
  return found;
}

/** The portfolios of least risk for means from that of the safest to the highest, with the best ratio among them. */
export async function frontier(search: Search, points: number, mapParts: MapParts = inPlace): Promise<Optimum[]> {
  const { onProgress } = search;
  const setup = setupOf(search, points);
  const work = frontierWork(search, points, setup);
  const { weights: top } = await pursue(setup, taskOf(setup, { kind: "utility", aversion: 0 }), [], SHARE);
  const first: Part[] = points > 2 ? [{ kind: "tangent" }, { kind: "ends", top }] : [{ kind: "ends", top }];
  const [outer, [tangent] = []] = (await mapParts(first, work, stretchOf(onProgress, 0, 0.35))).toReversed();

  const [lowest, highest] = [outer[0].mean, outer[outer.length - 1].mean];
  const step = (highest - lowest) / (points - 1);
  const targets = Array.from({ length: outer.length > 1 ? points - 2 : 0 }, (_, k) => lowest + (k + 1) * step);
  const known = { found: tangent && targets.length > 0 ? withPoints(setup, outer, [tangent]) : outer, top };
  if (known.found.length > outer.length) {
    const nearest = Math.round((tangent.mean - lowest) / step) - 1;
    targets.splice(Math.min(Math.max(nearest, 0), targets.length - 1), 1);
  }
  const runs = runsOf(targets, RUN).map((run, number): Part => ({ kind: "run", number, known, targets: run }));
  const found = withPoints(setup, known.found, (await mapParts(runs, work, stretchOf(onProgress, 0.35, 0.95))).flat());
  const all = await filled(setup, { found, top }, points, stretchOf(onProgress, 0.95, 1));
  onProgress?.(1);
  return all.map(({ weights, status }) => ({ weights, status }));
}
