import type { Question } from "../state/question";
import { sentences } from "../wording";
import { ADOPTED, BOUNDS_HEADER, calls, termsOf, type Call } from "./calls";
import { placeCash, placeMix, placeOnFrontier, traceFrontier, type Mix, type Place } from "./frontier";
import { numberOf, textOf, total } from "./tables";
import { ifAnswered, type Runner } from "./use-job";

/** What to do with the wealth. All but `mix` and `cash` is money. */
export interface Decision {
  /** In the data's order. */
  readonly amounts: readonly number[];
  /** Negative to borrow. */
  readonly lend: number;
  /** VaR or CVaR, after lending. */
  readonly risk: number;
  readonly gain: number;
  /** How the optimum was found and sized. */
  readonly method: readonly string[];
  readonly warnings: readonly string[];
  /** The risky holdings scaled to sum to 1, and cash, as places on the frontier's chart. */
  readonly mix?: Mix;
  readonly cash?: Place;
}

/** The sentences of ALLOCATE's note, after its first, that are not warnings. */
const ON_SIZING = /^(Calibrated:|Borrowing is at its cap|VaR, Ratio and Lend)/;
/** The pane says this in its own words, with a button. */
const IN_SAMPLE = /in-sample/;
/** A share of wealth that no limit on a fully invested portfolio needs. */
const NO_LIMIT = 1e6;

/** For the optimum, or else for that point of the frontier, counted from 1. */
export async function decide(runner: Runner, question: Question, point: number | null): Promise<Decision> {
  const adopted = point === null ? undefined : await weightsAt(runner, question, point);
  return question.sized ? sizeToLimit(runner, question, adopted) : investAll(runner, question, adopted);
}

async function weightsAt(runner: Runner, question: Question, point: number): Promise<readonly number[]> {
  const adopted = (await traceFrontier(runner, question))[point - 1];
  if (!adopted)
    throw new Error(`The frontier no longer has a point ${point}. Adopt another, or go back to the optimum.`);
  return adopted.weights;
}

function allocateTo(weights: readonly number[], question: Question): Call {
  const pins = weights.map((weight, i) => [question.names[i], weight, weight]);
  return calls.allocate({
    ...termsOf(question, [...question.sizing, ...ADOPTED]),
    constraints: [BOUNDS_HEADER, ...pins],
  });
}

function readNote(note: string, searched: boolean): Pick<Decision, "method" | "warnings"> {
  const [search, ...others] = sentences(note);
  return {
    method: [...(searched && search ? [search] : []), ...others.filter((sentence) => ON_SIZING.test(sentence))],
    warnings: others.filter((sentence) => !ON_SIZING.test(sentence) && !IN_SAMPLE.test(sentence)),
  };
}

async function sizeToLimit(runner: Runner, question: Question, adopted?: readonly number[]): Promise<Decision> {
  const { wealth, varLimit, borrow } = question;
  const call = adopted
    ? allocateTo(adopted, question)
    : calls.allocate(termsOf(question, [...question.sizing, ...question.objective]));
  const [, [, allInRisk, , lent, gain, note, , ...shares]] = await runner.run(call);
  const [lend, amounts] = [numberOf(lent), shares.map((share) => wealth * numberOf(share))];
  const sized = { amounts, lend, risk: varLimit, gain: numberOf(gain), ...readNote(textOf(note), !adopted) };
  const invested = total(amounts);
  if (invested <= 0) return sized;

  const mix = await placeOnFrontier(
    runner,
    question,
    amounts.map((amount) => amount / invested),
  );
  const cash = await placeCash(runner, question, mix);
  const atCap = borrow !== null && lend <= wealth * (1e-9 - borrow);
  return { ...sized, mix, cash, risk: atCap ? (invested / wealth) * numberOf(allInRisk) + lend * cash.risk : varLimit };
}

async function investAll(runner: Runner, question: Question, adopted?: readonly number[]): Promise<Decision> {
  const { wealth } = question;
  const optimum = async (): Promise<number[]> => {
    const [, ...rows] = await runner.run(calls.optimum(termsOf(question, question.objective)));
    return rows.map(([, weight]) => numberOf(weight));
  };
  const weights = adopted ?? (await optimum());
  const { risk, mean } = await placeMix(runner, question, weights);
  // Only ALLOCATE passes on what the model has to say of these weights.
  const unlimited: Question = {
    ...question,
    varLimit: NO_LIMIT * wealth,
    sizing: [["borrow", 0]],
  };
  const noted = await ifAnswered(runner.run(allocateTo(weights, unlimited)));
  return {
    amounts: weights.map((weight) => wealth * weight),
    lend: 0,
    risk: wealth * risk,
    gain: wealth * mean,
    method: [],
    warnings: readNote(textOf(noted?.[1][5] ?? ""), false).warnings,
    mix: await placeOnFrontier(runner, question, weights),
  };
}
