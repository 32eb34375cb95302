import type { Goal } from "../problem/goal";
import type { Setup } from "../problem/setup";
import { towardsDefined } from "../smooth/search";
import { better, type Candidate } from "../solvers/descent";
import { between, randomPoint } from "../solvers/region";
import { Annealer } from "./anneal";
import { drift } from "./drift";
import { descendSmoothed, type Meter } from "./kernel";
import { type Sample, tailRows, withPanels } from "./sample";

const EFFORT = { fast: 0.2, normal: 1, exact: 1 };
/** The narrowest bandwidth to start from, in deviations of the portfolio, and the ratio of each to the next. */
const NARROWEST = 0.05;
const SHRINKAGE = 2.5;
const BRIEFLY = { tolerance: 1e-4, evaluations: 15 };
/** The share of the work that goes to descents and drifts. */
const EXPLORING = 0.65;
/** How many of the best local optima go on to each round of annealing. The last is held only if the one before gained. */
const ROUNDS = [9, 3, 1];
/** The search ends early once this many of them have led to one and the same best. */
const CONSENSUS = 3;

interface QuantileSearch {
  readonly setup: Setup;
  readonly goal: Goal;
  readonly sample: Sample;
  readonly allowance: number;
  readonly meter: Meter;
  readonly annealer: Annealer;
  readonly report: () => void;
}

/**
 * The multiplications that a search may spend. Local optima multiply with the assets and the periods in the tail, and
 * with short sales, under which few weights rest at a bound.
 */
function allowanceOf({ effort, region }: Setup, goal: Goal, sample: Sample): number {
  const size = region.min.length * Math.min(tailRows(sample, goal.risk) + 2, 300);
  return EFFORT[effort] * (region.min.some((floor) => floor < 0) ? 2.5e6 : 1.2e6) * size ** 0.67;
}

function bandwidthsFrom(widest: number): number[] {
  const widths = [widest];
  for (let width = widest / SHRINKAGE; width > NARROWEST; width /= SHRINKAGE) widths.push(width);
  return widths;
}

/**
 * The lowest value found with the VaR of scenarios for the risk. Descents on the blurred quantile and drifts find the
 * promising basins, and rounds of annealing search ever fewer of them. `share` scales the work allowed.
 */
export function searchQuantile(
  setup: Setup,
  goal: Goal,
  sample: Sample,
  starts: readonly Float64Array[],
  share: number,
): Candidate {
  return withPanels(sample, (quick) => {
    const [allowance, meter] = [share * allowanceOf(setup, goal, sample), { work: 0 }];
    const report = (): void => setup.onProgress?.(Math.min(meter.work / allowance, 1));
    const annealer = new Annealer(setup, goal, quick, meter);
    const search = { setup, goal, sample: quick, allowance, meter, annealer, report };
    const { x, value } = refine(search, explore(search, starts, share));
    return { x: x.slice(), value };
  });
}

/** Local optima, of which the best is no worse than any of `starts`. */
function explore(search: QuantileSearch, starts: readonly Float64Array[], share: number): Candidate[] {
  const { setup, goal, sample, allowance, meter, annealer, report } = search;
  const { region, random, centre } = setup;
  const given = starts.map((start) => annealer.candidateAt(start));
  let best = [...given, annealer.candidateAt(centre)].reduce(better);
  const pool: Candidate[] = [];
  const isPromising = ({ value }: Candidate): boolean => value < best.value + 0.04 * Math.abs(best.value);
  const isDefined = (weights: Float64Array): boolean => annealer.candidateAt(weights).value < Infinity;
  const keep = (weights: Float64Array): Candidate => {
    const found = annealer.polish(weights);
    pool.push(found);
    best = better(best, found);
    report();
    return found;
  };
  const scout = (start: Float64Array, widest: number): Candidate => {
    if (best.value <= goal.enough) return best;
    const from = towardsDefined(isDefined, start, best.x);
    return keep(descendSmoothed(setup, goal, sample, from, bandwidthsFrom(widest), BRIEFLY, meter));
  };

  scout(centre, 1);
  // With hundreds of free weights, the way down from a poor start can cost many times a whole search's work.
  for (const start of given) if (share * meter.work < allowance || isPromising(start)) scout(start.x, NARROWEST);
  for (let last = best; meter.work < EXPLORING * allowance && best.value > goal.enough;) {
    // With few assets there are few ways round a ridge, so that fresh starts do more than drifts.
    if (random() < 0.05 + 2.5 / centre.length || best.value === Infinity) {
      // From a wide bandwidth, nearly all starts lead to one basin.
      const start = between(best.x, randomPoint(region, random, 8), 0.3 + 0.7 * random());
      last = scout(start, NARROWEST ** (1 - random() / 2));
    } else last = keep(drift(setup, goal, sample, (isPromising(last) ? last : best).x, meter));
  }
  if (!pool.includes(best)) keep(best.x);
  return pool;
}

function refine({ setup, allowance, annealer, report }: QuantileSearch, pool: Candidate[]): Candidate {
  let best = pool.reduce(better);
  const round = ((1 - EXPLORING) * allowance) / ROUNDS.length;
  for (const most of ROUNDS) {
    // A walk of only a few moves is of no use.
    const count = Math.min(most, Math.ceil(round / (4e4 * setup.centre.length)));
    pool.sort((a, b) => a.value - b.value);
    const distinct = pool.filter(({ value }, i) => i === 0 || value > pool[i - 1].value + 1e-9).slice(0, count);
    pool = distinct.map((candidate) => {
      report();
      const walked = annealer.walk(candidate, round / distinct.length);
      return walked === candidate ? candidate : annealer.polish(walked.x);
    });
    const before = best.value;
    best = pool.reduce(better);
    if (pool.filter(({ value }) => value <= best.value + 1e-9).length >= CONSENSUS) break;
    if (most < ROUNDS[0] && best.value > before - 1e-9) break;
  }
  return best;
}
