import type { Market } from "../core/market";
import { DEFAULT_SETTINGS, type ModelDefinition, type ModelSettings, type RiskModel } from "../core/models/model";

/** The numbers that kept fits may hold between them, at 8 bytes each. The latest fit stays whatever its size. */
const MOST_NUMBERS = 8e6;
const OVERHEAD = 2000;

const SETTINGS = [...Object.keys(DEFAULT_SETTINGS), "df"] as (keyof ModelSettings)[];
const marketIds = new WeakMap<Market, number>();
let lastId = 0;

/** In order of use, the oldest first. */
const fits = new Map<string, { model: RiskModel; numbers: number }>();
let numbersKept = 0;

/** An estimate: the data, a centred copy, the scenarios and two square matrices. */
function numbersIn(market: Market, model: RiskModel): number {
  const rows = market.kind === "history" ? market.columns[0].length : 0;
  const size = market.names.length;
  return OVERHEAD + size * (2 * rows + (model.scenarios?.[0].length ?? 0) + 2 * size);
}

/** A model fitted to a market. Formulas over the same cells share the one fit. */
export function sharedFit(definition: ModelDefinition, market: Market, settings: ModelSettings): RiskModel {
  if (!marketIds.has(market)) marketIds.set(market, ++lastId);
  const key = [marketIds.get(market), definition.name, ...SETTINGS.map((name) => settings[name])].join();
  let fit = fits.get(key);
  if (!fit) {
    const model = definition.fit(market, settings);
    fit = { model, numbers: numbersIn(market, model) };
    numbersKept += fit.numbers;
  }
  fits.delete(key);
  for (const [oldest, { numbers }] of fits) {
    if (numbersKept <= MOST_NUMBERS) break;
    fits.delete(oldest);
    numbersKept -= numbers;
  }
  fits.set(key, fit);
  return fit.model;
}
