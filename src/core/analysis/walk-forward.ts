import { attempt, NoAnswer } from "../errors";
import { type History, periods } from "../market";
import type { ModelDefinition, ModelSettings, Portfolio, RiskModel } from "../models/model";
import { dot } from "../numerics/linear";
import { NothingBeatsCash } from "../optimize/problem";
import type { Progress } from "../progress";
import { tailProbability } from "../risk";
import { calibrator } from "./calibration";
import { inWindow, type Outcome, testPeriods } from "./rolling";
import { baseReturn, type Mandate, riskBudget, size } from "./sizing";

export interface Strategy {
  readonly history: History;
  readonly settings: ModelSettings;
  readonly model: ModelDefinition;
  readonly sizing: ModelDefinition;
  readonly mandate: Mandate;
  /** Per period of the data. */
  readonly riskFree: number;
  /** The rows before the first decision. */
  readonly window: number;
  /** True to fit on all earlier rows, not only the last `window`. */
  readonly expanding?: boolean;
  /** The rows between two choices of weights. */
  readonly rebalance: number;
  /** True to size each period; false, only with each choice of weights. */
  readonly resize: boolean;
  readonly calibrate: boolean;
  /** The risky portfolio to hold, given the two models fitted on the window. */
  choose(model: RiskModel, sizer: RiskModel, correction: number): Promise<Float64Array>;
}

/** One period of the strategy, in shares of a wealth that is held constant. */
export interface Step extends Outcome {
  readonly shares: Float64Array;
  readonly exposure: number;
}

export interface Walk {
  readonly steps: readonly Step[];
  /** The multiplier that calibration would put on the next VaR. */
  readonly correction: number;
  /** The periods that calibration has learnt from, and how many of them passed the uncorrected VaR. */
  readonly record: { readonly periods: number; readonly breaches: number };
}

/** The portfolio held until the next rebalancing. */
interface Choice {
  readonly weights: Float64Array;
  /** Its law when it was chosen. */
  readonly portfolio: Portfolio;
  /** Over the horizon. */
  readonly riskFree: number;
}

/** Optimise, size to the limit, hold, repeat. Nothing that is decided for a period reads a row from its start on. */
export async function walkForward(strategy: Strategy, onProgress?: Progress): Promise<Walk> {
  const { history, settings, mandate, window } = strategy;
  const p = tailProbability(mandate.risk.confidence);
  const learner = calibrator(p);
  const correction = (): number => (strategy.calibrate ? learner.correction() : 1);
  const firstRow = (start: number): number => (strategy.expanding ? 0 : start - window);
  const fit = (model: ModelDefinition, start: number): RiskModel =>
    model.fit(periods(history, firstRow(start), start), settings);

  const rebalanceAt = async (start: number): Promise<Choice> => {
    try {
      const model = fit(strategy.model, start);
      const sizer = strategy.sizing === strategy.model ? model : fit(strategy.sizing, start);
      const weights = await strategy.choose(model, sizer, correction()).catch((error: unknown) => {
        if (error instanceof NothingBeatsCash) return new Float64Array(history.names.length);
        throw error;
      });
      return { weights, portfolio: sizer.portfolio(weights), riskFree: model.rate(strategy.riskFree) };
    } catch (error) {
      throw error instanceof NoAnswer ? inWindow(error, firstRow(start), start) : error;
    }
  };

  const steps: Step[] = [];
  const record = { periods: 0, breaches: 0 };
  const stretches = testPeriods(history, window, settings.horizon);
  let [choice, chosenAt] = [await rebalanceAt(window), window];
  let failure: NoAnswer | undefined;
  riskBudget(mandate, choice.riskFree);
  for (const { start, returns } of stretches) {
    onProgress?.(steps.length / stretches.length);
    if (start - chosenAt >= strategy.rebalance) [choice, chosenAt] = [await rebalanceAt(start), start];
    const { weights, riskFree } = choice;
    const row = start + settings.horizon - 1;
    const inCash = { row, realised: riskFree, shares: new Float64Array(weights.length), exposure: 0 };
    const { reference } = mandate.risk;
    if (weights.every((weight) => weight === 0)) {
      steps.push({ ...inCash, forecast: { risk: reference === "mean" ? 0 : reference - riskFree, breached: false } });
      continue;
    }
    const step = attempt((): Step => {
      const fresh = strategy.resize && start > chosenAt;
      const portfolio = fresh ? fit(strategy.sizing, start).portfolio(weights) : choice.portfolio;
      const factor = correction();
      const { exposure } = size(portfolio, mandate, riskFree, factor);
      const base = baseReturn(portfolio, mandate.risk, riskFree);
      const trial = { forecast: base - portfolio.quantile(p), loss: base - dot(weights, returns) };
      if (trial.forecast > 0) {
        learner.observe(trial);
        record.periods++;
        if (trial.loss > trial.forecast) record.breaches++;
      }
      const risk = exposure * factor * trial.forecast + (reference === "mean" ? 0 : reference - riskFree);
      return {
        row,
        realised: exposure * dot(weights, returns) + (1 - exposure) * riskFree,
        forecast: { risk, breached: exposure > 0 && trial.loss > factor * trial.forecast },
        shares: weights.map((weight) => weight * exposure),
        exposure,
      };
    });
    if (step instanceof NoAnswer) failure ??= inWindow(step, firstRow(start), start);
    steps.push(step instanceof NoAnswer ? inCash : step);
  }
  if (failure && steps.every(({ exposure }) => exposure === 0)) throw failure;
  return { steps, correction: correction(), record };
}
