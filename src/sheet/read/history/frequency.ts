import { stepsOf } from "./date-numbers";

export interface Frequency {
  readonly word: string;
  /** Periods in a year: the convention for that word, else the count that the dates show. */
  readonly perYear: number;
  /** The usual days from one period to the next. */
  readonly step: number;
}

const CALENDARS = [
  { word: "daily", from: 0.9, to: 3.5, perYear: 252 },
  { word: "weekly", from: 6, to: 8, perYear: 52 },
  { word: "fortnightly", from: 13, to: 15, perYear: 26 },
  { word: "monthly", from: 27, to: 33, perYear: 12 },
  { word: "quarterly", from: 85, to: 96, perYear: 4 },
  { word: "half-yearly", from: 178, to: 187, perYear: 2 },
  { word: "annual", from: 360, to: 370, perYear: 1 },
];

/** Of dates in order, by their median step. */
export function frequencyOf(dates: Float64Array | undefined): Frequency | undefined {
  if (!dates || dates.length < 2) return undefined;
  const step = stepsOf(dates).sort()[(dates.length - 2) >> 1];
  const seen = (365.25 * (dates.length - 1)) / (dates[dates.length - 1] - dates[0]);
  const calendar = CALENDARS.find(({ from, to }) => step >= from && step <= to);
  if (!calendar) return { word: step < 1 ? "intraday" : "irregular", perYear: seen, step };
  // Some markets trade at weekends.
  const everyDay = calendar.word === "daily" && seen > 330 && dates.length > 14;
  return { word: calendar.word, perYear: everyDay ? 365 : calendar.perYear, step };
}
