import { dot } from "../numerics/linear";
import { deviations, mean } from "../numerics/moments";
import { historicalModel } from "./historical";
import { asHistory, needsHistory } from "./inputs";
import type { ModelDefinition } from "./model";

/**
 * Rescales each deviation from the volatility of its own period to that of the next (Hull and White, 1998). A
 * period's variance is an exponential average of the earlier squared deviations, started at their overall mean.
 */
function rescale(column: Float64Array, decay: number, floor: number): Float64Array {
  const scaled = deviations(column);
  let variance = dot(scaled, scaled) / scaled.length;
  for (let t = 0; t < scaled.length; t++) {
    const square = scaled[t] * scaled[t];
    if (variance > 0) scaled[t] /= Math.sqrt(variance);
    variance = decay * variance + (1 - decay) * square;
  }
  const [centre, next] = [mean(column), Math.sqrt(variance)];
  for (let t = 0; t < scaled.length; t++) scaled[t] = Math.max(centre + next * scaled[t], floor);
  return scaled;
}

export const filtered: ModelDefinition = {
  name: "filtered",
  summary: "The past periods, rescaled to today's volatility. It follows calm and stormy markets quickly.",
  needs: needsHistory,
  fit(market, settings) {
    const history = asHistory(market);
    // Two rescaled losses beyond 100% would compound to a gain.
    const floor = settings.horizon > 1 && !history.additive ? -1 : -Infinity;
    return historicalModel(history, settings, (column) => rescale(column, settings.decay, floor));
  },
};
