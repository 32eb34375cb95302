import type { Market } from "../market";
import { fitAnalytic } from "../models/analytic";
import { portfolioOf } from "../models/analytic/closed-forms";
import { type Effort, MOST_BY_QUADRATURE } from "../models/analytic/integrated";
import { writtenPut } from "../models/analytic/margin";
import type { Copula } from "../models/analytic/position";
import type { ModelSettings } from "../models/model";
import { lazy } from "../numerics/lazy";
import { sum, symmetric, unit } from "../numerics/linear";
import { minimizeGlobally } from "../numerics/minimize";
import { descend, type Height } from "../optimize/descent";
import type { Region } from "../optimize/region";
import { referenceReturn, type RiskSpec, tailProbability } from "../risk";
import { type Contract, contractOf, type Put } from "./puts";

export interface HedgeQuestion extends Pick<RiskSpec, "confidence" | "reference"> {
  readonly market: Market;
  readonly settings: ModelSettings;
  readonly weights: Float64Array;
  readonly puts: readonly Put[];
  /** Borrowed, spent in full, and repaid with interest. */
  readonly budget: number;
  /** Per period. */
  readonly riskFree: number;
}

export interface Purchase {
  readonly strike: number;
  readonly price: number;
  /** The value of the underlying that is covered. */
  readonly quantity: number;
  readonly cost: number;
}

export interface Hedge {
  readonly unhedgedVar: number;
  readonly hedgedVar: number;
  /** One for each put. */
  readonly purchases: readonly Purchase[];
}

/** Each put's share of the budget, and its moneyness, which counts only where the strike is free. */
interface Plan {
  readonly shares: readonly number[];
  readonly moneyness: readonly number[];
}

/** The quantile of holdings and payoffs together, and its slopes in the plan. */
interface Outcome {
  readonly quantile: number;
  slopes(): Plan;
}

type Valuation = (plan: Plan) => Outcome;

const NUDGE = 1e-6;

/**
 * Kaplanski's eq. 30 to 33. A put joins the copula as one more asset, with its underlying's score, so nothing assumes
 * that it ends in the money or that the payoff is monotone. A twin at a nudged strike, not held, gives the slope in it.
 */
function valuation(
  copula: Copula,
  weights: Float64Array,
  contracts: readonly Contract[],
  budget: number,
  p: number,
  effort: Effort,
): Valuation {
  const free = [...contracts.keys()].filter((j) => contracts[j].range);
  const listed = [...contracts.keys(), ...free];
  const sources = [...weights.keys(), ...listed.map((j) => contracts[j].asset)];
  const names = sources.map((i) => copula.names[i]);
  const correlation = symmetric(sources.length, (i, j) => copula.correlation[sources[i]][sources[j]]);
  return ({ shares, moneyness }) => {
    const terms = listed.map((j, k) => contracts[j].terms(moneyness[j] + (k < contracts.length ? 0 : NUDGE)));
    const payoffs = listed.map((j, k) => writtenPut(copula.margins[contracts[j].asset], terms[k].strike - 1));
    const written = terms.map(({ price }, k) => (-budget * (shares[k] ?? 0)) / price);
    const hedged = { names, correlation, margins: [...copula.margins, ...payoffs] };
    const portfolio = portfolioOf(hedged, Float64Array.of(...weights, ...written), effort);
    const slopes = (): Plan => {
      const gradient = portfolio.quantileGradient(p);
      const worth = terms.map(({ price }, k) => (-budget * gradient[weights.length + k]) / price);
      const twin = (j: number): number => worth[contracts.length + free.indexOf(j)];
      return {
        shares: worth.slice(0, contracts.length),
        moneyness: shares.map((share, j) => (contracts[j].range ? (share * (twin(j) - worth[j])) / NUDGE : 0)),
      };
    };
    return { quantile: portfolio.quantile(p), slopes };
  };
}

/** The plan with the best strike for put j. One that has no share is tried with a small one. */
function withBestStrike(
  value: Valuation,
  contracts: readonly Contract[],
  plan: Plan,
  j: number,
  tolerance: number,
): Plan {
  const { range } = contracts[j];
  if (!range) return plan;
  const shares =
    plan.shares[j] > 0.05 ? plan.shares : plan.shares.map((share, k) => 0.95 * share + (k === j ? 0.05 : 0));
  const at = (x: number): number[] => plan.moneyness.map((old, k) => (k === j ? x : old));
  const loss = (x: number): number => -value({ shares, moneyness: at(x) }).quantile;
  return { ...plan, moneyness: at(minimizeGlobally(loss, ...range, tolerance < 1e-3 ? 48 : 12, tolerance)) };
}

/** A strike moves by this much moneyness for each unit of the search, which puts it on a par with a share. */
const STRIKE_UNIT = 4;

/** The local optimum near `start`. The solver wants variables with a fixed sum, so a last one takes up the slack. */
function improve(
  value: Valuation,
  contracts: readonly Contract[],
  start: Plan,
  scale: number,
  evaluations: number,
): Plan {
  const count = contracts.length;
  const pack = (shares: readonly number[], moneyness: readonly number[], slack: number, factor: number): Float64Array =>
    Float64Array.of(...shares, ...moneyness.map((x) => x * factor), slack);
  const unpack = (x: Float64Array): Plan => ({
    shares: Array.from(x.subarray(0, count), (share) => (share < 1e-9 ? 0 : share)),
    moneyness: Array.from(x.subarray(count, -1), (entry) => entry * STRIKE_UNIT),
  });
  const side = (end: number): Float64Array =>
    pack(
      contracts.map(() => end),
      contracts.map(({ range }) => range?.[end] ?? 0),
      end ? 1e6 : -1e6,
      1 / STRIKE_UNIT,
    );
  const first = pack(start.shares, start.moneyness, -sum(start.moneyness) / STRIKE_UNIT, 1 / STRIKE_UNIT);
  const sums = [first.map(() => 1), first.map((_, i) => (i < count ? 1 : 0))];
  const region: Region = {
    min: side(0),
    max: side(1),
    rows: sums.map((coefficients) => ({ coefficients, min: 1, max: 1 })),
  };
  const outcomeAtStart = value(start);
  const landscape = (x: Float64Array): Height => {
    const outcome = x === first ? outcomeAtStart : value(unpack(x));
    const slope = lazy(() => {
      const { shares, moneyness } = outcome.slopes();
      return pack(shares, moneyness, 0, STRIKE_UNIT).map((entry) => -entry / scale);
    });
    return { cost: 1 + (outcomeAtStart.quantile - outcome.quantile) / scale, slope };
  };
  const metric = symmetric(first.length, (i, j) => (i === j ? 1 : 0));
  return unpack(descend(landscape, region, metric, first, { tolerance: 1e-9, evaluations })?.weights ?? first);
}

/** VaR is not convex in a plan, so the search starts from an even split and from the best single put. */
function bestPlan(
  quick: Valuation,
  fine: Valuation,
  contracts: readonly Contract[],
  scale: number,
  isOneScore: boolean,
): Plan {
  const bestOf = (plans: readonly Plan[]): Plan => {
    const quantiles = plans.map((plan) => quick(plan).quantile);
    return plans[quantiles.indexOf(Math.max(...quantiles))];
  };
  const tolerance = isOneScore ? 1e-8 : 0.02;
  const alone = contracts.map((_, j) => {
    const plan = { shares: [...unit(contracts.length, j)], moneyness: contracts.map(() => 0) };
    return withBestStrike(quick, contracts, plan, j, tolerance);
  });
  if (contracts.length === 1)
    return isOneScore || !contracts[0].range ? alone[0] : improve(fine, contracts, alone[0], scale, 12);
  const moneyness = alone.map((plan, j) => plan.moneyness[j]);
  const starts = [contracts.map(() => 1 / contracts.length), bestOf(alone).shares].map((shares) => ({
    shares,
    moneyness,
  }));
  const found = bestOf(starts.map((start) => improve(quick, contracts, start, scale, 60)));
  const restruck = contracts.reduce((plan, _, j) => withBestStrike(quick, contracts, plan, j, tolerance), found);
  const best = restruck === found ? found : bestOf([found, improve(quick, contracts, restruck, scale, 60)]);
  return improve(fine, contracts, best, scale, isOneScore ? 60 : 8);
}

/** The strikes and the split of the budget that leave the least VaR (Kaplanski, 2005, section III). */
export function hedge({
  market,
  settings,
  weights,
  puts,
  budget,
  riskFree,
  confidence,
  reference,
}: HedgeQuestion): Hedge {
  const model = fitAnalytic(market, settings);
  const { copula } = model;
  const growth = 1 + model.rate(riskFree);
  const contracts = puts.map((put) => contractOf(put, copula, growth));
  const p = tailProbability(confidence);
  const unhedged = model.portfolio(weights);
  const from = referenceReturn(unhedged, weights, reference);
  const unhedgedVar = from - unhedged.quantile(p);

  // With nothing to spend, the strikes shown are those that the first money would go to.
  const spent = budget || 1e-5 * (unhedged.quantile(0.75) - unhedged.quantile(p)) || 1;
  const { seed } = settings;
  const efforts = [
    { seed, lines: 256 },
    { seed, lines: weights.length > MOST_BY_QUADRATURE ? 4096 : undefined },
    { seed },
  ];
  const [quick, fine, exact] = efforts.map((effort) => valuation(copula, weights, contracts, spent, p, effort));
  const isSettled = budget === 0 && contracts.every(({ range }) => !range);
  const plan = isSettled
    ? { shares: contracts.map(() => 0), moneyness: contracts.map(() => 0) }
    : bestPlan(quick, fine, contracts, spent, weights.length === 1);
  const purchases = contracts.map((contract, j): Purchase => {
    const [{ strike, price }, cost] = [
      contract.terms(plan.moneyness[j]),
      (budget * plan.shares[j]) / sum(plan.shares) || 0,
    ];
    return { strike, price, cost, quantity: cost / price };
  });
  const hedgedVar = budget === 0 ? unhedgedVar : from - exact(plan).quantile + budget * growth;
  return { unhedgedVar, hedgedVar, purchases };
}
