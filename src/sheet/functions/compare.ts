import { attemptAside, BadInput, type Refusal } from "../../core/errors";
import { historical } from "../../core/models/historical";
import type { ModelDefinition } from "../../core/models/model";
import { combine, sum, unit } from "../../core/numerics/linear";
import { risk, tailProbability } from "../../core/risk";
import type { ResultCell } from "../cells";
import { define } from "../definition";
import { supportedModels } from "../models";
import { givenWeights, hold, type Holding, readRequest, type Request, riskSpec } from "../portfolio";
import { readConfidences } from "../read/scalars";
import { note, resultTable } from "../table";
import { confidences, data, options, weightsOr } from "./parameters";

/** One portfolio under one model, at one confidence. */
interface Figures {
  readonly loss: number;
  readonly shortfall: number | Refusal;
  readonly breaches?: number;
  readonly warnings: readonly string[];
}

function measure(request: Request, held: Holding, confidence: number, series?: Float64Array): Figures {
  const { portfolio, weights } = held;
  const p = tailProbability(confidence);
  const quantile = portfolio.quantile(p);
  return {
    loss: risk(portfolio, weights, riskSpec(confidence, request.options, "var")),
    shortfall: attemptAside(() => risk(portfolio, weights, riskSpec(confidence, request.options, "cvar"))),
    breaches: series?.filter((value) => value < quantile - 1e-12 * Math.abs(quantile)).length,
    warnings: portfolio.warnings?.(p) ?? [],
  };
}

/** The mean over the portfolios, or an empty cell where any lacks the figure. */
function average(values: readonly (number | Refusal | undefined)[]): ResultCell {
  return values.every((value) => typeof value === "number") ? sum(values) / values.length : "";
}

/** The cells from VaR to Note. `names` label the portfolios where there are several. */
function summarise(
  found: (Figures | Refusal)[],
  benchmark: (Figures | Refusal)[],
  names: readonly string[],
): ResultCell[] {
  const about = (i: number, text: string): string => (found.length > 1 ? `${names[i]}: ${text}` : text);
  const firstFailure = (values: unknown[]): string[] =>
    values.flatMap((value, i) => (value instanceof Error ? [about(i, value.message)] : [])).slice(0, 1);
  if (!found.every((one): one is Figures => !(one instanceof Error))) {
    return ["", "", "", "", "", "", note(firstFailure(found))];
  }
  const gaps = found.map(({ loss }, i) => {
    const sample = benchmark.at(i);
    return sample && !(sample instanceof Error) ? loss - sample.loss : undefined;
  });
  const shortfalls = found.map(({ shortfall }) => shortfall);
  const warned = found.flatMap(({ warnings }, i) => (warnings.length > 0 ? [about(i, note(warnings))] : []));
  const others = warned.length > 1 ? [`${warned.length} of the ${found.length} assets have such a note.`] : [];
  return [
    average(found.map(({ loss }) => loss)),
    average(shortfalls),
    average(gaps),
    average(gaps.map((gap) => gap && Math.abs(gap))),
    average(gaps.map((gap) => gap && gap * gap)),
    average(found.map(({ breaches }) => breaches)),
    note(firstFailure(shortfalls), warned.slice(0, 1), others),
  ];
}

export const COMPARE = define({
  name: "COMPARE",
  summary: "Every model's VaR side by side, against the historical figure.",
  details:
    "A row per model and confidence: Model, Confidence, VaR, CVaR, Deviation (from the historical VaR), Absolute " +
    "deviation, Squared deviation, Breaches (periods of the sample that lost more than the VaR) and Note. A model " +
    "that fails has its reason in Note. All of it is in-sample; BACKTEST is the test out of sample.",
  parameters: [data, weightsOr("Omit for the mean of each figure over the assets."), confidences, options],
  example: [{ range: "returns" }, { range: "weights" }, 0.99, "wealth=1000"],
  slow: true,
  run(args, { onProgress }) {
    const request = readRequest(args);
    const { names } = request.dataset;
    const { wealth } = request.options;
    const levels = readConfidences(args.confidence);
    const given = givenWeights(args.weights, request)?.map((weight) => weight * wealth);
    const portfolios = given ? [given] : names.map((_, i) => unit(names.length, i, wealth));
    const models = supportedModels(request.dataset);
    const series = portfolios.map((weights) => {
      const held = models.includes(historical)
        ? attemptAside(() => hold({ ...request, model: historical }, weights))
        : null;
      return held && !(held instanceof Error)
        ? held.model.scenarios && combine(held.model.scenarios, held.weights)
        : undefined;
    });
    /** By confidence, then by portfolio. */
    const figuresOf = (model: ModelDefinition, step: number): (Figures | Refusal)[][] => {
      const byPortfolio = portfolios.map((weights, i) => {
        onProgress?.((step + i / portfolios.length) / models.length);
        const held = attemptAside(() => hold({ ...request, model }, weights));
        return levels.map((level) =>
          held instanceof Error ? held : attemptAside(() => measure(request, held, level, series[i])),
        );
      });
      return levels.map((_, k) => byPortfolio.map((figures) => figures[k]));
    };
    const figures = models.map(figuresOf);
    // Bad input that stops every model lies in the arguments.
    if (figures.flat(2).every((one) => one instanceof BadInput)) throw figures[0][0][0];
    const benchmark = figures[models.indexOf(historical)];
    const rows = models.flatMap((model, m) =>
      levels.map((level, k) => [model.name, level, ...summarise(figures[m][k], benchmark?.[k] ?? [], names)]),
    );
    const deviations = ["Deviation", "Absolute deviation", "Squared deviation"];
    const header = ["Model", "Confidence", "VaR", "CVaR", ...deviations, "Breaches", "Note"];
    return resultTable(request.options, header, rows, [0, 8]);
  },
});
