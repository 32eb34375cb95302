import { figure, percent } from "../errors";
import { dot, unit } from "../numerics/linear";
import { Annealer } from "./anneal";
import { type Candidate, enoughFor, type Found, type Goal, PENALTY, utilityUnit } from "./goal";
import { type SparseRow, solveMixed } from "./mixed-integer";
import { linearCost } from "./program";
import { nearest } from "./quadratic";
import type { Sample } from "./sample";
import type { Setup } from "./setup";
import { sparse, tailChoice } from "./tail-choice";

/** A gap this small, in units of risk or of utility, is a proof. */
const TOLERANCE = 1e-6;
/** Beyond this many returns HiGHS would spend its time, and much memory, before the first bound. */
const LARGEST = 400_000;

/** What it means to the user that the program's bound lies `gap` below its solution `x`. */
function describeGap(setup: Setup, goal: Goal, x: Float64Array, gap: number): string {
  const after = `after ${figure(setup.seconds, 3)} s`;
  if (!Number.isFinite(gap)) return `Best found. The gap is unknown ${after}: raise seconds for a bound.`;
  const tell = (size: number, meaning: string): string =>
    `Best found, with a gap${size === 0 ? "" : ` of ${percent(gap / Math.abs(size), 3)}`} left ${after}: ${meaning}.`;
  const assets = setup.centre.length;
  if (goal.kind === "utility") {
    const amount = figure(gap * utilityUnit(setup, goal.aversion), 3);
    return tell(x[assets + 3], `the ${goal.aversion === 0 ? "mean" : "utility"} can be at most ${amount} higher`);
  }
  const amount = figure(gap * setup.riskUnit, 3);
  if (goal.kind === "least") return tell(x[assets], `the VaR can be at most ${amount} lower`);
  return tell(x[assets], `no portfolio's VaR is more than ${amount} below what its mean needs to match this one`);
}

/** The utility lost at some weights, and the row that keeps the variable for it above its tangent there. */
function tangentAt(
  setup: Setup,
  goal: Goal & { kind: "utility" },
  { means }: Sample,
  weights: Float64Array,
): { lost: number; row: SparseRow } {
  const assets = weights.length;
  const coefficients = linearCost(setup, goal, means, weights, 0, assets + 1).slice(0, assets);
  const lost = (dot(coefficients, weights) - dot(means, weights) / utilityUnit(setup, goal.aversion)) / 2;
  return {
    lost,
    row: sparse({ coefficients, min: -Infinity, max: dot(coefficients, weights) - lost }, [assets + 3, -1]),
  };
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
  const rows = [...choice.rows];
  const [lost, size] = [assets + 3, choice.min.length];
  const visit = ({ weights }: Candidate): Float64Array => {
    const x = choice.solutionAt(weights);
    if (goal.kind !== "utility") return x;
    const tangent = tangentAt(setup, goal, sample, weights);
    rows.push(tangent.row);
    x[lost] = tangent.lost;
    return x;
  };

  for (let floor = -Infinity, start = visit(best); ;) {
    const cost =
      goal.kind === "utility"
        ? unit(size, lost)
        : linearCost(setup, goal, sample.means, best.weights, start[assets], size);
    const tolerance = TOLERANCE * Math.min(Math.max(Math.abs(start[goal.kind === "utility" ? lost : assets]), 0.1), 1);
    const { x, bound } = await solveMixed({ ...choice, cost, rows }, start, {
      seconds: Math.max(setup.seconds - elapsed(), 0.01),
      tolerance: tolerance / 2,
      onTick: () => setup.onProgress?.(Math.min(elapsed() / setup.seconds, 1)),
    });
    floor = goal.kind === "ratio" ? bound : Math.max(floor, bound);
    // HiGHS meets the constraints only to its own tolerance.
    const proposed = annealer.judge(nearest(setup.metric, setup.region, x.slice(0, assets), best.weights));
    const polished = annealer.polish(proposed.weights);
    const gained = polished.cost < best.cost - 1e-9 * Math.abs(best.cost);
    if (gained) best = polished;
    if (best.cost <= enoughFor(goal)) return { weights: best.weights, proven: true };
    [proposed, polished].forEach(visit);
    start = visit(best);
    // A bound on one ratio's program also holds for a better ratio's, whose own cost is 0.
    const gap = (goal.kind === "ratio" ? 0 : dot(cost, start)) - floor;
    if (gap <= tolerance) return { weights: best.weights, proven: true };
    const curved = goal.kind === "utility" && goal.aversion > 0 && bound > -Infinity;
    if (elapsed() >= setup.seconds || !(gained || curved)) {
      return { weights: best.weights, proven: false, gap: describeGap(setup, goal, start, gap) };
    }
  }
}
