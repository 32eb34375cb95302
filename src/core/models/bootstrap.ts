import { requireTail } from "../distributions/sample";
import { BadInput } from "../errors";
import type { History } from "../market";
import { mean } from "../numerics/moments";
import { seeded } from "../numerics/random";
import { asHistory, compoundRate, needsHistory, requireRows } from "./inputs";
import type { ModelDefinition, ModelSettings } from "./model";
import { requireWholeHorizon, scenarioModel } from "./scenarios";

const MOST_OUTCOMES = 25e6;
const MOST_STEPS = 2e9;

/** Whole rows, so that the assets keep moving together. The rows drawn do not depend on which assets there are. */
function resample({ columns, additive }: History, { draws, horizon, seed }: ModelSettings): Float64Array[] {
  const random = seeded(seed);
  const outcomes = columns.map(() => new Float64Array(draws));
  const picks = new Int32Array(draws);
  const compounding = additive ? 0 : 1;
  for (let step = 0; step < horizon; step++) {
    for (let d = 0; d < draws; d++) picks[d] = random() * columns[0].length;
    for (let i = 0; i < columns.length; i++) {
      const [column, outcome] = [columns[i], outcomes[i]];
      for (let d = 0; d < draws; d++) outcome[d] += column[picks[d]] * (1 + compounding * outcome[d]);
    }
  }
  return outcomes;
}

export const bootstrap: ModelDefinition = {
  name: "bootstrap",
  summary: "Past periods are drawn at random and compounded. Suits horizons too long for the history to show.",
  needs: needsHistory,
  fit(market, settings) {
    const history = asHistory(market);
    const { horizon, draws } = settings;
    requireWholeHorizon(history, horizon);
    requireRows(history, 2, "a sample");
    const most = Math.floor(Math.min(MOST_OUTCOMES, MOST_STEPS / horizon) / history.names.length);
    if (draws > most) {
      throw new BadInput(
        `draws: ${draws} is too many for ${history.names.length} assets over ${horizon} periods. Use ${most} or fewer.`,
      );
    }
    // The exact expectation: that of the draws would add their noise to every ratio.
    const means = Float64Array.from(history.columns, (column) =>
      history.additive ? mean(column) * horizon : compoundRate(mean(column), horizon),
    );
    const rows = history.columns[0].length;
    const model = scenarioModel(history, settings, resample(history, settings), means, rows);
    if (horizon > 1) return model;
    // Over one period, drawing the rows again reaches no further into the tail than the rows do.
    return {
      ...model,
      portfolio(weights) {
        const portfolio = model.portfolio(weights);
        return {
          ...portfolio,
          quantile: (p) => (requireTail(rows, p), portfolio.quantile(p)),
          tailMean: (p) => (requireTail(rows, p), portfolio.tailMean(p)),
        };
      },
    };
  },
};
