import { createContext, useContext } from "react";
import type { Palette } from "./charts/palette";
import type { Formatter } from "./format";
import type { Workbook } from "./workbook";

/** What every part of the pane may need of its surroundings. */
interface Host {
  readonly workbook: Workbook;
  readonly format: Formatter;
  readonly palette: Palette;
}

export const HostContext = createContext<Host | undefined>(undefined);

export function useHost(): Host {
  const host = useContext(HostContext);
  if (!host) throw new Error("The pane was rendered without its host.");
  return host;
}

/** The functions' messages speak of arguments and options. In the pane these are fields, and the rate is yearly. */
const IN_PANE_TERMS: readonly [RegExp, string][] = [
  [/riskFree is per period.*$/, "Check the risk-free rate, or choose an objective such as least VaR under Limits."],
  [/with the option borrow=/, "under Limits"],
  [/\briskFree\b(?!:)/g, "the risk-free rate"],
];

export function messageOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  const reworded = IN_PANE_TERMS.reduce((text, [phrase, instead]) => text.replace(phrase, instead), message);
  return reworded.replace(/^(?:data|constraints|riskFree|varLimit|options): (.)/, (_, first) => first.toUpperCase());
}
