import { pastGains } from "../../sheet/record";
import type { Question } from "../state/question";
import { calls, column, termsOf } from "./calls";
import { numberOf } from "./tables";
import { ifAnswered, type Runner } from "./use-job";

/** Bins are about a quarter of a standard deviation wide: this many on the side of gains, and of losses. */
const [GAIN_BINS, LOSS_BINS] = [13, 21];
const NORMAL_95 = 1.645;

/** Bins of loss, in money. The first and last are open, so that all of them hold everything. */
export interface Bins {
  readonly width: number;
  readonly centres: readonly number[];
  /** The decision's VaR before interest on cash, from today's value. */
  readonly valueAtRisk: number;
}

export async function chooseBins({ run }: Runner, question: Question, amounts: readonly number[]): Promise<Bins> {
  const loss = async (confidence: number, reference: 0 | "mean"): Promise<number> => {
    const terms = termsOf({ ...question, confidence }, [["reference", reference]]);
    return numberOf((await run(calls.risk(terms, column(amounts), "var")))[0][0]);
  };
  const [spread, fromZero, valueAtRisk] = [
    await loss(0.95, "mean"),
    await loss(0.95, 0),
    await loss(question.confidence, 0),
  ];
  if (!(spread > 0)) throw new Error("These holdings have no spread of losses to draw.");
  const meanLoss = fromZero - spread;
  const width = Number(Math.max(spread / NORMAL_95 / 4, (1.3 * (valueAtRisk - meanLoss)) / LOSS_BINS).toPrecision(2));
  const first = Math.round(meanLoss / width) - GAIN_BINS;
  const centres = Array.from({ length: GAIN_BINS + LOSS_BINS }, (_, bin) => (first + bin + 0.5) * width);
  return { width, centres, valueAtRisk };
}

/** The share of past periods in each bin. */
export function histogram(question: Question, amounts: readonly number[], { width, centres }: Bins): number[] {
  const gains = pastGains(question.source.cells, amounts, question.options);
  const shares = centres.map(() => 0);
  for (const gain of gains) {
    const bin = Math.floor((-gain - centres[0]) / width + 0.5);
    shares[Math.max(0, Math.min(centres.length - 1, bin))] += 1 / gains.length;
  }
  return shares;
}

/** The probability that the question's model gives each bin, where it has an answer. */
export async function probabilities(
  runner: Runner,
  question: Question,
  amounts: readonly number[],
  { width, centres }: Bins,
): Promise<(number | undefined)[]> {
  const terms = termsOf(question, [["reference", 0]]);
  const beyond = await runner.each(centres.slice(1), async (centre, { run }) => {
    const table = await ifAnswered(run(calls.chance(terms, column(amounts), centre - width / 2)));
    return table && numberOf(table[0][0]);
  });
  const edges = [1, ...beyond, 0];
  return centres.map((_, bin) => {
    const [from, to] = [edges[bin], edges[bin + 1]];
    return from === undefined || to === undefined ? undefined : from - to;
  });
}
