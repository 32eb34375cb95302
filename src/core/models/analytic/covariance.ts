import { normalDensity } from "../../distributions/normal";
import { type Matrix, symmetric } from "../../numerics/linear";
import { integrate } from "../../numerics/quadrature";
import { between, FAR_REACH, meanOver, valueAt } from "./curve";
import { noMoment } from "./integrated";
import { breaks, type Margin, tailIndex } from "./margin";
import type { Copula } from "./position";

/** Of two returns whose scores have this correlation: one's deviation times the other's conditional deviation. */
function covarianceOf(first: Margin, second: Margin, correlation: number): number {
  if (correlation === 0 || first.variance === 0 || second.variance === 0) return 0;
  if (first.lognormal && second.lognormal) {
    const [a, b] = [first.lognormal, second.lognormal];
    return (first.mean - a.shift) * (second.mean - b.shift) * Math.expm1(correlation * a.logSd * b.logSd);
  }
  const noise = Math.sqrt(Math.max(1 - correlation * correlation, 0));
  const product = (z: number): number =>
    (valueAt(first, z) - first.mean) * normalDensity(z) * (meanOver(second, correlation * z, noise) - second.mean);
  const cuts = [-8, -3, 0, 3, 8, ...breaks(first), ...breaks(second).map((z) => z / correlation)];
  return integrate(
    product,
    between(-FAR_REACH, FAR_REACH, cuts),
    1e-8,
    1e-10 * Math.sqrt(first.variance * second.variance),
  );
}

/** Of the returns themselves, which differs from the correlations of their scores. */
export function covarianceUnder({ names, margins, correlation }: Copula): Matrix {
  margins.forEach((margin, i) => {
    if (margin.variance === Infinity) throw noMoment(names[i], tailIndex(margin), 2, "variance");
  });
  return symmetric(margins.length, (i, j) =>
    i === j ? margins[i].variance : covarianceOf(margins[i], margins[j], correlation[i][j]),
  );
}
