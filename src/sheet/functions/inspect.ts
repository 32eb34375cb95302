import { BadInput } from "../../core/errors";
import type { Market } from "../../core/market";
import { moments } from "../../core/numerics/moments";
import type { ResultCell } from "../cells";
import { define, required } from "../definition";
import { type Options, readOptions } from "../options";
import { readTable } from "../read/data";
import { type Coverage, survey } from "../read/describe";
import { toGrid } from "../read/grid";
import { historyDataset } from "../read/history/dataset";
import { note, resultTable } from "../table";
import { data, options } from "./parameters";

export const RETURNS = define({
  name: "RETURNS",
  summary: "Simple returns from prices, oldest first, with the headers and dates kept.",
  details:
    "Each return runs between two rows on which every asset has a price, so that a gap gives one return across it. " +
    "A quote download gives the returns of its adjusted close, or else its close. Format the first column as dates.",
  parameters: [required("prices", "range", "Prices with a column per asset, or a quote download."), options],
  example: [{ range: "prices" }],
  run(args) {
    const settings = readOptions(args.options);
    try {
      const table = readTable(toGrid(args.prices, "data"), { ...settings, data: "prices" });
      if (!("series" in table)) throw new BadInput("data: this is a table of assumptions. Pass a history of prices.");
      // The index stays among the columns, for the function that these returns are passed to.
      const { market, dates } = historyDataset(table.series, { data: "prices", missing: settings.missing }).select();
      const dated = dates && settings.labels ? [dates] : [];
      const columns = [...dated, ...seriesIn(market)];
      const rows = Array.from(columns[0], (_, period) => columns.map((column) => column[period]));
      const { headed, dateHeader } = table.series;
      return headed && settings.labels ? [[...dated.map(() => dateHeader), ...market.names], ...rows] : rows;
    } catch (error) {
      if (error instanceof Error) error.message = error.message.replace(/^data:/, "prices:");
      throw error;
    }
  },
});

function seriesIn(market: Market): readonly Float64Array[] {
  return market.kind === "history" ? market.columns : [];
}

const CHECK_HEADER = "Asset Rows Gaps First Last Frequency Mean StDev Skew Kurtosis Note".split(" ");
const NO_MOMENTS = ["", "", "", ""];

/** One asset's mean, deviation, skew and kurtosis, as far as they are given or its rows allow. */
function momentsOf(market: Market, settings: Options): ResultCell[] {
  if (market.kind === "assumptions") {
    return (["mean", "stdev", "skew", "kurtosis"] as const).map((name) => market.parameters[name]?.[0] ?? "");
  }
  const [values] = market.columns;
  const { mean, stdev, skew, kurtosis } = moments(values, settings.moments === "population");
  return [mean, stdev, skew, kurtosis].map((value, order) =>
    values.length > order && Number.isFinite(value) ? value : "",
  );
}

export const CHECK = define({
  name: "CHECK",
  summary: "Shows how a range is read, and what in it looks suspicious.",
  details:
    "A row per asset, on its own rows, then All, on the rows that they share. Rows counts returns and Gaps the rows " +
    "left out; First and Last are the dates of the first and last return. Prices are described by their returns. " +
    "Note warns of percentages, splits, runs of zeros, twin columns, a thin tail and many rows left out.",
  parameters: [data, options],
  example: [{ range: "returns" }],
  run(args) {
    const settings = readOptions(args.options);
    const { dataset, values, coverage } = survey(args.data, settings);
    const dated = dataset.kind === "history";
    const extent = ({ rows, leftOut, first, last, frequency }: Coverage): ResultCell[] =>
      dated ? [rows, leftOut, first ?? "", last ?? "", frequency ?? ""] : ["", "", "", "", ""];

    const all = coverage();
    const own = dataset.names.map((_, asset) => coverage([asset]));
    // What holds for every asset alike is said once, in the last row.
    const isShared = (warning: string): boolean =>
      all.warnings.includes(warning) && own.every(({ warnings }) => warnings.includes(warning));
    const shared = new Set(all.warnings.filter(isShared));
    const rows = dataset.names.map((name, asset) => {
      const market = dated && own[asset].rows === 0 ? undefined : dataset.select([asset]).market;
      const law = market?.kind === "assumptions" ? market.laws?.[0] : undefined;
      const remarks = [
        ...(law ? [`Read as ${law.family}(${law.parameters.join(", ")}).`] : []),
        ...own[asset].warnings.filter((warning) => !shared.has(warning)),
      ];
      return [name, ...extent(own[asset]), ...(market ? momentsOf(market, settings) : NO_MOMENTS), note(remarks)];
    });

    const whole = dated ? undefined : dataset.select().market;
    const advice = [
      values === "prices" && !settings.data && "These look like prices: other functions need RETURNS or data=prices.",
      whole?.kind === "assumptions" &&
        !whole.correlation &&
        "There are no correlations: a portfolio needs correlation=.",
    ].filter((sentence) => sentence !== false);
    const total = ["All", ...extent(all), ...NO_MOMENTS, note(advice, all.warnings)];
    return resultTable(settings, CHECK_HEADER, [...rows, total], [0, 5, 10]);
  },
});
