import { Annealer, TUNE } from "./anneal";
import { better, type Candidate, enoughFor, type Goal } from "./goal";
import { sharpen } from "./kernel";
import { between, randomPoint } from "./region";
import { quantileRank, type Sample } from "./sample";
import type { Setup } from "./setup";
import { defined } from "./smooth";

Object.assign(TUNE, { budget: 1, smooth: 0.3, hot: 0.01, cold: 0.002, runs: 4, wide: 1, narrow: 0.06, mix: 0.5 });

/** The lowest cost found with the VaR of scenarios for the risk. `share` scales the work allowed. */
export function searchQuantile(
  setup: Setup,
  goal: Goal,
  sample: Sample,
  starts: readonly Float64Array[],
  share: number,
): Candidate {
  const { region, random, centre } = setup;
  const [assets, periods] = [centre.length, sample.counts.length];
  const tail = 1 + (quantileRank(sample, goal.risk).rank * periods) / sample.total;
  const budget =
    TUNE.budget * share * { fast: 0.15, normal: 1, exact: 1 }[setup.effort] * 8e5 * assets * Math.min(tail, 300) ** 0.7;
  const meter = { work: 0 };
  const annealer = new Annealer(setup, goal, sample, meter);
  const pool = [...starts, centre].map((start) => annealer.judge(start));
  let best = pool.reduce(better);
  const isDefined = (weights: Float64Array): boolean => annealer.judge(weights).cost < Infinity;
  for (let tries = 0; (tries === 0 || meter.work < TUNE.smooth * budget) && best.cost > enoughFor(goal); tries++) {
    const start = tries === 0 ? centre : between(best.weights, randomPoint(region, random, 3), TUNE.mix);
    const widths = [];
    for (let width = tries === 0 ? 1 : TUNE.wide * 0.15 ** random(); width > TUNE.narrow; width /= 2)
      widths.push(width);
    const from = defined(isDefined, start, best.weights);
    const smooth = sharpen(setup, goal, sample, from, widths, { tolerance: 1e-4, evaluations: 15 }, meter);
    pool.push(annealer.polish(smooth));
    best = better(best, pool[pool.length - 1]);
  }
  pool.sort((a, b) => a.cost - b.cost);
  const distinct = pool.filter((c, i) => i === 0 || c.cost > pool[i - 1].cost + 1e-9).slice(0, TUNE.runs);
  const each = Math.max(budget - meter.work, budget / 4) / (distinct.length + 1);
  for (const candidate of distinct) best = better(best, annealer.walk(candidate, each, TUNE.hot, TUNE.cold));
  best = annealer.walk(best, each, TUNE.hot / 2, TUNE.cold / 2);
  return annealer.polish(best.weights);
}
