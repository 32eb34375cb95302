import { figure, percent } from "../errors";
import { dot } from "../numerics/linear";
import { Annealer } from "./anneal";
import { type Candidate, enoughFor, type Found, type Goal, PENALTY, utilityUnit } from "./goal";
import { type SparseRow, solveMixed } from "./mixed-integer";
import { linearCost } from "./program";
import { solveQuadratic } from "./quadratic";
import type { Sample } from "./sample";
import type { Setup } from "./setup";
import { sparse, tailChoice } from "./tail-choice";

/** A gap this small, in units of risk or of utility, is a proof. */
const TOLERANCE = 1e-6;
/** Beyond this many returns HiGHS would spend its time, and much memory, before the first bound. */
const LARGEST = 400_000;

/** What a bound `gap` below the cost of the program at `x` leaves open, in the user's terms. */
function describeGap({ riskUnit, seconds, ...setup }: Setup, goal: Goal, x: Float64Array, gap: number): string {
  const after = `after ${figure(seconds, 3)} s`;
  if (!Number.isFinite(gap)) return `Best found. The gap is unknown ${after}: raise seconds for a bound.`;
  const assets = setup.centre.length;
  const [size, unit] =
    goal.kind === "utility"
      ? [x[assets + 3], utilityUnit({ ...setup, riskUnit, seconds }, goal.aversion)]
      : [x[assets], riskUnit];
  const amount = figure(gap * unit, 3);
  const meaning = {
    ratio: `no portfolio's VaR is more than ${amount} below what its mean needs to match this one`,
    least: `the VaR cannot be lower by more than ${amount}`,
    utility: `the ${goal.kind === "utility" && goal.aversion !== 0 ? "utility" : "mean"} cannot be higher by more than ${amount}`,
  }[goal.kind];
  const share = size === 0 ? "" : ` of ${percent(gap / Math.abs(size), 3)}`;
  return `Best found, with a gap${share} left ${after}: ${meaning}.`;
}

/** HiGHS's weights, which meet the constraints only to its own tolerance, moved into the region. */
function admitted({ metric, region }: Setup, weights: Float64Array, inside: Float64Array): Float64Array {
  const slope = Float64Array.from(metric, (row) => dot(row, inside) - dot(row, weights));
  return solveQuadratic(metric, slope, region, inside).x;
}

/**
 * Proves that `best` is the optimum under historical VaR, or betters it and tries again, within `setup.seconds`.
 * A ratio is proven by one step of Dinkelbach's method, and utility by its tangents (Duran and Grossmann, 1986).
 */
export async function prove(setup: Setup, goal: Goal, sample: Sample, best: Candidate): Promise<Found> {
  const assets = best.weights.length;
  if (best.cost <= enoughFor(goal) || !(best.cost < Infinity) || (goal.kind === "utility" && best.cost > PENALTY / 2)) {
    return { weights: best.weights, proven: false };
  }
  if (assets * sample.counts.length > LARGEST) {
    const size = `${assets} assets and ${sample.counts.length} distinct periods`;
    return {
      weights: best.weights,
      proven: false,
      gap: `Best found. The gap is unknown: ${size} are too many for a proof.`,
    };
  }
  const began = performance.now();
  const elapsed = (): number => (performance.now() - began) / 1000;
  const choice = tailChoice(setup, goal, sample, best.weights);
  const annealer = new Annealer(setup, goal, sample, { work: 0 });
  const [lost, size] = [assets + 3, choice.min.length];
  const tangents: SparseRow[] = [];
  const addTangent = ({ weights }: Candidate): number => {
    const slope = linearCost(setup, goal, sample.means, weights, 0, assets + 1).slice(0, assets);
    const value = (dot(slope, weights) - dot(sample.means, weights) / utilityUnit(setup, aversion)) / 2;
    tangents.push(sparse({ coefficients: slope, min: -Infinity, max: dot(slope, weights) - value }, [lost, -1]));
    return value;
  };
  const aversion = goal.kind === "utility" ? goal.aversion : 0;

  for (let floor = -Infinity; ;) {
    const start = choice.solutionAt(best.weights);
    let cost: Float64Array = new Float64Array(size);
    if (goal.kind === "utility") [cost[lost], start[lost]] = [1, addTangent(best)];
    else cost = linearCost(setup, goal, sample.means, best.weights, start[assets], size);
    const { x, bound } = await solveMixed({ ...choice, cost, rows: [...choice.rows, ...tangents] }, start, {
      seconds: Math.max(setup.seconds - elapsed(), 0.01),
      tolerance: TOLERANCE / 2,
      onTick: () => setup.onProgress?.(Math.min(elapsed() / setup.seconds, 1)),
    });
    floor = goal.kind === "ratio" ? bound : Math.max(floor, bound);
    const proposed = annealer.judge(admitted(setup, x.slice(0, assets), best.weights));
    const polished = annealer.polish(proposed.weights);
    const gained = polished.cost < best.cost - 1e-9 * Math.abs(best.cost);
    if (gained) best = polished;
    if (best.cost <= enoughFor(goal)) return { weights: best.weights, proven: true };
    const reached = choice.solutionAt(best.weights);
    if (goal.kind === "utility") {
      [proposed, polished].forEach(addTangent);
      reached[lost] = best.cost;
    }
    // A bound on one ratio's program also holds for a better ratio's, whose own cost is 0.
    const gap = (goal.kind === "ratio" ? 0 : dot(cost, reached)) - floor;
    if (gap <= TOLERANCE) return { weights: best.weights, proven: true };
    if (elapsed() >= setup.seconds || !(gained || (aversion !== 0 && bound > -Infinity))) {
      return { weights: best.weights, proven: false, gap: describeGap(setup, goal, reached, gap) };
    }
  }
}
