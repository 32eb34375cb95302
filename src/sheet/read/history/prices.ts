import { BadInput, figure } from "../../../core/errors";
import { quote } from "../grid";
import type { Series } from "./series";

/** The median size of a column's values, and of their changes, if none is negative. */
function positiveProfile(column: Float64Array): { level: number; change: number } | undefined {
  for (let period = 0; period < column.length; period++) if (column[period] < 0) return undefined;
  const values = column.filter((value) => value > 0);
  if (values.length < 2 || values.length < column.filter((value) => value === 0).length / 20) return undefined;
  const changes = values
    .subarray(1)
    .map((value, at) => Math.abs(value / values[at] - 1))
    .filter((change) => change > 0);
  const median = (sample: Float64Array): number => sample.sort()[sample.length >> 1];
  return { change: changes.length >= 8 ? median(changes) : Infinity, level: median(values) };
}

/**
 * The first asset that looks like prices. A price is never negative, and is large or changes little. So is the return
 * on cash: beside assets that do lose, it is told from a price by being no larger than their returns.
 */
export function firstPriced({ columns, signed }: Series): number | undefined {
  const profiles = columns.map((column, asset) => (signed[asset] ? undefined : positiveProfile(column)));
  if (!profiles.some(Boolean)) return undefined;
  let swing = 0;
  for (const column of columns.filter((values) => values.some((value) => value < 0))) {
    const sizes = column
      .filter((value) => !Number.isNaN(value))
      .map(Math.abs)
      .sort();
    swing = Math.max(swing, sizes[Math.floor(0.9 * sizes.length)]);
  }
  const priced = profiles.findIndex((profile) => {
    if (!profile) return false;
    const { level, change } = profile;
    if (swing > 0) return level > 5 * swing && level > 0.25 && (change < 0.25 || level > 100 * swing);
    return level > 0.25 || change < 0.03;
  });
  return priced < 0 ? undefined : priced;
}

export function refusePrices(series: Series): void {
  const asset = firstPriced(series);
  if (asset === undefined) return;
  const example = series.columns[asset].find((value) => value > 0) ?? 0;
  throw new BadInput(
    `data: ${quote(series.names[asset])} looks like prices, not returns (${figure(example, 6)}, and never negative). ` +
      "Wrap the range in RETURNS, or add the option data=prices. If these are returns, add data=returns.",
  );
}

/** An asset's prices. A price of 0 is a gap: it is how older builds of Excel, and some vendors, pass a blank. */
export function pricesOf(series: Series, asset: number): Float64Array {
  const prices = series.columns[asset];
  let zeros = false;
  for (let period = 0; period < prices.length; period++) {
    zeros ||= prices[period] === 0;
    if (!(prices[period] < 0)) continue;
    throw new BadInput(
      `data: the price of ${quote(series.names[asset])} is negative (${figure(prices[period], 6)} in ` +
        `${series.place(period, asset)}). Correct it or, if these are returns already, pass them without ` +
        "RETURNS and data=prices.",
    );
  }
  return zeros ? prices.map((price) => price || NaN) : prices;
}

export function simpleReturns(prices: Float64Array): Float64Array {
  const returns = new Float64Array(Math.max(prices.length - 1, 0));
  for (let period = 0; period < returns.length; period++) returns[period] = prices[period + 1] / prices[period] - 1;
  return returns;
}
