import type { Parameter } from "../../../core/market";
import type { Cell } from "../../cells";
import { vocabulary } from "../names";

export type Heading = Parameter | "distribution";

/** Each column of an assumptions table: the header that FIT writes, then others that are read. */
export const HEADERS: Readonly<Record<Heading, readonly [written: string, others: string]>> = {
  mean: [
    "Mean",
    `expectedreturn expectedreturns expreturn expret expected meanreturn averagereturn average avg return returns mu μ
     er annualreturn arithmeticreturn arithmeticmean rendite erwarteterendite mittelwert moyenne rendement`,
  ],
  stdev: [
    "StDev",
    `volatility vol stddev std sd standarddeviation stddeviation sigma σ risk expectedvolatility annualvolatility
     annualisedvolatility annualizedvolatility expectedrisk volatilität standardabweichung écarttype`,
  ],
  skew: ["Skew", "skewness schiefe"],
  kurtosis: ["Kurtosis", "kurt excesskurtosis exkurtosis exkurt"],
  df: ["DF", "degreesoffreedom dof"],
  loading: ["Loading", "loadings"],
  residualScale: ["Residual scale", "residual"],
  indexScale: ["Index scale", "factorscale"],
  alpha: ["Alpha", "α tailindex"],
  distribution: ["Distribution", "distributions dist law verteilung"],
};

const TESTS = Object.entries(HEADERS).map(([heading, [written, others]]) => ({
  heading: heading as Heading,
  matches: vocabulary(`${written.replace(" ", "")} ${others}`),
}));

export function headingOf(cell: Cell): Heading | undefined {
  if (typeof cell !== "string") return undefined;
  return /^\s*E[([]r[)\]]/i.test(cell) ? "mean" : TESTS.find(({ matches }) => matches(cell))?.heading;
}
