import type { Argument } from "../../sheet/cells";
import type { Option } from "../state/options";
import type { Question } from "../state/question";

export interface Call<T = Argument> {
  readonly name: string;
  readonly args: readonly T[];
}

/**
 * The arguments of a question: values for the pane, and references for the report's formulas. Both make their calls
 * through this file, which is why they agree.
 */
export interface Terms<T> {
  readonly data: T;
  readonly varLimit: T;
  readonly wealth: T;
  readonly confidence: T;
  readonly model: T;
  readonly riskFree: T;
  readonly constraints: T;
  readonly options: T;
}

function call<T>(name: string, ...args: T[]): Call<T> {
  return { name, args };
}

function search<T>(t: Terms<T>): T[] {
  return [t.confidence, t.model, t.riskFree, t.constraints, t.options];
}

export const calls = {
  allocate: <T>(t: Terms<T>) => call("ALLOCATE", t.data, t.varLimit, t.wealth, ...search(t)),
  walkForward: <T>(t: Terms<T>) => call("WALKFORWARD", t.data, t.varLimit, t.wealth, ...search(t)),
  optimum: <T>(t: Terms<T>) => call("OPTWEIGHTS", t.data, ...search(t)),
  frontier: <T>(t: Terms<T>) => call("FRONTIER", t.data, ...search(t)),
  risk: <T>(t: Terms<T>, weights: T, measure: Question["measure"]) =>
    call(measure === "var" ? "PVAR" : "CVAR", t.data, weights, t.confidence, t.model, t.options),
  ratio: <T>(t: Terms<T>, weights: T) => call("SRATIO", t.data, weights, t.confidence, t.model, t.riskFree, t.options),
  chance: <T>(t: Terms<T>, weights: T, loss: T) => call("PROBLOSS", t.data, loss, weights, t.model, t.options),
  attribution: <T>(t: Terms<T>, weights: T) => call("VARSENS", t.data, weights, t.confidence, t.model, t.options),
  compare: <T>(t: Terms<T>, weights: T) => call("COMPARE", t.data, weights, t.confidence, t.options),
  backtest: <T>(t: Terms<T>, weights: T) => call("BACKTEST", t.data, weights, t.confidence, t.model, t.options),
  hedge: <T>(t: Terms<T>, weights: T, budget: T, puts: T) =>
    call("HEDGE", t.data, weights, budget, t.confidence, t.riskFree, puts, t.options),
};

export const BOUNDS_HEADER = ["Asset", "Min", "Max"] as const;

/** An adopted point is sized as the only portfolio that its bounds allow, under an objective that cannot fail. */
export const ADOPTED: readonly Option[] = [["objective", "minvar"]];

/** `more` adds to the question's options, or replaces them. */
export function termsOf(question: Question, more: readonly Option[] = []): Terms<Argument> {
  const { source, varLimit, wealth, confidence, model, yearlyRate, periodsPerYear, bounds, options } = question;
  return {
    data: source.cells,
    varLimit,
    wealth,
    confidence,
    model,
    riskFree: yearlyRate / periodsPerYear,
    constraints: [BOUNDS_HEADER, ...bounds],
    options: [...new Map([...options, ...more])],
  };
}

/** Numbers in the data's order, as a `weights` argument. */
export function column(values: readonly number[]): Argument {
  return values.map((value) => [value]);
}
