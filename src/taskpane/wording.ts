import type { Decision } from "./figures/decision";
import type { Formatter } from "./format";
import type { Question } from "./state/question";

/** The periods that have a name, by how many make a year. */
export const PERIODS = [
  { perYear: 252, unit: "day", label: "Trading days (252 a year)" },
  { perYear: 365, unit: "day", label: "Calendar days (365 a year)" },
  { perYear: 52, unit: "week", label: "Weeks" },
  { perYear: 12, unit: "month", label: "Months" },
  { perYear: 4, unit: "quarter", label: "Quarters" },
  { perYear: 1, unit: "year", label: "Years" },
];

/** Holdings beyond these are counted in the sentence, not named. */
const NAMED_HOLDINGS = 4;

export function periodName(perYear: number | undefined): string {
  return PERIODS.find((period) => period.perYear === perYear)?.unit ?? "period";
}

export function counted(count: number, noun: string, format: Formatter): string {
  return `${format.number(count, 15)} ${noun}${count === 1 ? "" : "s"}`;
}

export function measureName({ measure }: Pick<Question, "measure">): string {
  return measure === "var" ? "VaR" : "CVaR";
}

export function isCalibrated({ sizing }: Question): boolean {
  return sizing.some(([name, value]) => name === "calibrate" && value === "yes");
}

/** As in "one-day 97.5% VaR". */
function riskName(question: Question, format: Formatter): string {
  const { horizon, periodsPerYear, confidence } = question;
  const span = `${horizon === 1 ? "one" : format.number(horizon)}-${periodName(periodsPerYear)}`;
  return `${isCalibrated(question) ? "calibrated " : ""}${span} ${format.rate(confidence, 6)} ${measureName(question)}`;
}

export function listed(items: readonly string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;
}

/** The weights that are not mere rounding, largest first. */
export function held(names: readonly string[], weights: readonly number[]): { name: string; weight: number }[] {
  return weights
    .map((weight, i) => ({ name: names[i], weight }))
    .filter(({ weight }) => Math.abs(weight) >= 5e-6)
    .sort((a, b) => Math.abs(b.weight) - Math.abs(a.weight));
}

/** As in "Hold 35% Stocks and 34% Bonds and lend 313: the one-day 97.5% VaR is then 6.84." */
export function decisionSentence({ amounts, lend, risk }: Decision, question: Question, format: Formatter): string {
  const { names, wealth } = question;
  const holdings = held(
    names,
    amounts.map((amount) => amount / wealth),
  );
  const named = holdings.length > NAMED_HOLDINGS ? holdings.slice(0, NAMED_HOLDINGS - 1) : holdings;
  const parts = named.map(({ name, weight }) => {
    const size = Math.abs(weight);
    return `${size < 0.01 ? format.rate(size, 1) : format.share(size, 0)} ${weight < 0 ? "short in " : ""}${name}`;
  });
  if (named.length < holdings.length) parts.push(`${holdings.length - named.length} smaller holdings`);

  const lending = `${parts.length > 2 ? "," : ""} and ${lend > 0 ? "lend" : "borrow"} ${format.money(Math.abs(lend))}`;
  const cash = Math.abs(lend) > 5e-6 * wealth ? lending : "";
  const outcome = `the ${riskName(question, format)} is then ${format.money(risk)}${risk < 0 ? ", which is a gain" : ""}`;
  return `Hold ${listed(parts) || "no assets"}${cash}: ${outcome}.`;
}

/** A full stop within a quoted name ends none. */
export function sentences(text: string): string[] {
  const marked = text.replace(/"[^"]*"|\. /g, (found) => (found === ". " ? ".\0" : found));
  return marked.split("\0").filter(Boolean);
}
