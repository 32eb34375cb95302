import { attempt, attemptAside, BadInput, NoAnswer } from "../core/errors";
import type { ModelDefinition, Portfolio, RiskModel } from "../core/models/model";
import { unit } from "../core/numerics/linear";
import type { RiskSpec } from "../core/risk";
import type { Argument, ResultCell, Table } from "./cells";
import { toCellError } from "./errors";
import { sharedFit } from "./fits";
import { findModel } from "./models";
import { type Options, readOptions } from "./options";
import { readData } from "./read/data";
import type { Dataset, Selection } from "./read/dataset";
import { readNumber, readText } from "./read/scalars";
import { readWeights } from "./read/weights";

/** The arguments that nearly every function starts from. */
export interface Request {
  readonly dataset: Dataset;
  readonly options: Options;
  readonly model: ModelDefinition;
}

/** Some weights, on the assets and rows that they need. */
export interface Position {
  /** Positions in the dataset's names; `weights` and `selection` follow their order. */
  readonly assets: readonly number[];
  readonly weights: Float64Array;
  readonly selection: Selection;
}

/** A position under a fitted model. */
export interface Holding extends Position {
  readonly model: RiskModel;
  readonly portfolio: Portfolio;
}

export function readRequest(args: { data: Argument; model?: Argument; options?: Argument }): Request {
  const options = readOptions(args.options);
  const dataset = readData(args.data, options);
  return { dataset, options, model: findModel(readText(args.model, "model"), dataset) };
}

/** Per period of the data. */
export function readRiskFree(arg: Argument): number {
  const rate = readNumber(arg, "riskFree", 0);
  if (rate > -1) return rate;
  throw new BadInput(`riskFree: ${rate} would lose all that is lent. Give a rate per period, such as 4%/252.`);
}

/** Undefined where the argument is omitted. Only `BUDGET` has weights that may be `given` as VaR assignments. */
export function givenWeights(
  arg: Argument,
  { dataset, options }: Request,
  given?: Options["given"],
): Float64Array | undefined {
  return readWeights(arg, dataset.names, { decimal: options.decimal, given });
}

/** For a function that cannot give a result per asset. One asset needs no weights. */
export function requireWeights(arg: Argument, request: Request, given?: Options["given"]): Float64Array {
  const { names } = request.dataset;
  const weights = givenWeights(arg, request, given) ?? (names.length === 1 ? Float64Array.of(1) : undefined);
  if (weights) return weights;
  throw new BadInput(`weights: the data has ${names.length} assets. Give a weight for each, or names beside weights.`);
}

export function riskSpec(confidence: number, options: Options, measure = options.measure): RiskSpec {
  return { confidence, measure, reference: options.reference };
}

function rowsOf({ market }: Selection): number {
  return market.kind === "history" ? market.columns[0].length : 0;
}

/** These assets, and every other that can join them at no cost in rows. */
export function withCompleteAssets(dataset: Dataset, assets: readonly number[]): readonly number[] {
  const all = dataset.names.map((_, i) => i);
  if (assets.length === all.length) return all;
  const rows = rowsOf(dataset.select(assets));
  const costsNoRows = (wider: readonly number[]): boolean => attemptAside(() => rowsOf(dataset.select(wider))) === rows;
  if (costsNoRows(all)) return all;
  return all.filter((i) => assets.includes(i) || costsNoRows(all.filter((j) => j === i || assets.includes(j))));
}

/** The assets with a weight, so that a gap in any other costs no row. With no weight at all, the first asset. */
function heldAssets(weights: Float64Array): number[] {
  const held = [...weights.keys()].filter((i) => weights[i] !== 0);
  return held.length > 0 ? held : [0];
}

/** `weights` has one for each asset of the dataset. */
export function position(
  request: Request,
  weights: Float64Array,
  needed: readonly number[] = heldAssets(weights),
): Position {
  const { dataset, model, options } = request;
  const history = dataset.kind === "history";
  // The default index is the average of all the assets, which must not change with what is held.
  const averaged = history && model.usesAllAssets && options.index === undefined;
  const pooled = model.usesAllAssets || (history && options.shrink);
  const assets = averaged ? [...dataset.names.keys()] : pooled ? withCompleteAssets(dataset, needed) : needed;
  return { assets, weights: Float64Array.from(assets, (i) => weights[i]), selection: dataset.select(assets) };
}

export function hold(request: Request, weights: Float64Array, needed?: readonly number[]): Holding {
  const held = position(request, weights, needed);
  const model = sharedFit(request.model, held.selection.market, request.options);
  return { ...held, model, portfolio: model.portfolio(held.weights) };
}

/** A figure that fails its own cell alone where it has no answer. */
export function cellOf(compute: () => number): ResultCell {
  const value = attempt(compute);
  return value instanceof NoAnswer ? toCellError(value) : value;
}

/** One figure for the weights given; without them, a row with one for each asset. `scale` multiplies the weights. */
export function perPortfolio(
  request: Request,
  weightsArg: Argument,
  figure: (holding: Holding) => number,
  scale = 1,
): Table {
  const { names } = request.dataset;
  const weights = givenWeights(weightsArg, request) ?? (names.length === 1 ? Float64Array.of(1) : undefined);
  if (weights)
    return [
      [
        figure(
          hold(
            request,
            weights.map((weight) => weight * scale),
          ),
        ),
      ],
    ];
  return [names.map((_, i) => cellOf(() => figure(hold(request, unit(names.length, i, scale)))))];
}
