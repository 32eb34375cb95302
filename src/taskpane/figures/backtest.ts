import type { Table } from "../../sheet/cells";
import { testBreaches } from "../../sheet/record";
import type { Formatter } from "../format";
import { numberOf } from "./tables";

/** Below this, a test's p-value is taken as evidence. */
const SIGNIFICANCE = 0.05;
/** With fewer breaches expected, a test that passes has shown little. */
const FEW_BREACHES = 5;

type Statistics = ReturnType<typeof testBreaches> & { readonly observations: number };

export interface Backtest extends Statistics {
  /** Those that had a forecast. Loss and risk are money. */
  readonly periods: readonly {
    readonly date: number;
    readonly loss: number;
    readonly risk: number;
    readonly breach: boolean;
  }[];
  /** The periods in which the model had no answer, or the strategy held only cash. */
  readonly untested: number;
}

/** From the series of BACKTEST or WALKFORWARD, whose figures `unit` turns into money. */
export function readBacktest([, ...series]: Table, confidence: number, unit: number): Backtest {
  const forecast = series.filter(([, , risk]) => risk !== "");
  const tested = forecast.filter(([, , , , cashShare]) => cashShare !== 1);
  if (tested.length === 0)
    throw new Error("No period could be tested: the model had no answer, or only cash was held.");
  return {
    ...testBreaches(
      tested.map(([, , , breach]) => breach === 1),
      confidence,
    ),
    observations: tested.length,
    untested: series.length - tested.length,
    periods: forecast.map(([date, gain, risk, breach]) => ({
      date: numberOf(date),
      loss: -unit * numberOf(gain),
      risk: unit * numberOf(risk),
      breach: breach === 1,
    })),
  };
}

interface Verdict {
  readonly intent: "success" | "info" | "warning" | "error";
  readonly title: string;
  readonly text: string;
}

export function verdict(statistics: Statistics, unit: string, format: Formatter): Verdict {
  const { observations, breaches, expected, kupiec, independence, zone } = statistics;
  const count = `Losses passed the VaR in ${format.number(breaches, 9)} of ${format.number(observations, 9)} ${unit}s, against ${format.number(expected, 3)} expected.`;
  const clustered = independence < SIGNIFICANCE;
  const say = (intent: Verdict["intent"], title: string, meaning: string): Verdict => ({
    intent,
    title,
    text: `${count} ${meaning}${clustered ? " They came in clusters: the model is slow to see a rough spell." : ""}`,
  });
  if (breaches > expected && (kupiec < SIGNIFICANCE || zone === "red")) {
    return say("error", "The VaR was too low.", "That is too many to be chance.");
  }
  if (zone !== "green" && breaches > expected)
    return say("warning", "The VaR may be too low.", "That is on the high side.");
  if (kupiec < SIGNIFICANCE) return say("info", "The VaR was too cautious.", "That is too few to be chance.");
  if (expected < FEW_BREACHES) return say("info", "Too short to tell.", "So few cannot show whether the VaR is right.");
  return say(
    clustered ? "warning" : "success",
    clustered ? "The VaR held only on average." : "The VaR held.",
    "That is within chance.",
  );
}
