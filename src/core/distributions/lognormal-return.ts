import type { Distribution } from "../models/model";
import { integrate } from "../numerics/quadrature";
import { constant } from "./affine";
import { normalDensity, normalProbability, normalQuantile } from "./normal";

interface LogMoments {
  readonly logMean: number;
  readonly logSd: number;
}

/** Of ln(1 + R), for a lognormal 1 + R whose R has this mean and deviation (Chow and Kritzman, 2001, eq. 1 and 2). */
export function logMoments(mean: number, stdev: number): LogMoments {
  const variance = Math.log1p((stdev / (1 + mean)) ** 2);
  return { logMean: Math.log1p(mean) - variance / 2, logSd: Math.sqrt(variance) };
}

/** The law of exposure·(e^X − 1) for a normal X. A negative exposure loses in the upper tail of X. */
export function lognormalReturn({ logMean, logSd }: LogMoments, exposure: number): Distribution {
  if (logSd === 0 || exposure === 0) return constant(exposure * Math.expm1(logMean));
  const spread = Math.sign(exposure) * logSd;
  const logGrowth = logMean + (logSd * logSd) / 2;
  return {
    mean: () => exposure * Math.expm1(logGrowth),
    quantile: (p) => exposure * Math.expm1(logMean + spread * normalQuantile(p)),
    probability: (x) => normalProbability((Math.log1p(Math.max(x / exposure, -1)) - logMean) / spread),
    tailMean: (p) => exposure * ((Math.exp(logGrowth) * normalProbability(normalQuantile(p) - spread)) / p - 1),
    absoluteMoment(power) {
      const atMean = logSd / 2;
      const peak = atMean + power * logSd;
      const deviation = (z: number): number => Math.abs(Math.expm1(logSd * (z - atMean)));
      const points = [-12, -3, atMean, peak + 3, peak + 12];
      const moment = integrate((z) => deviation(z) ** power * normalDensity(z), points);
      return (Math.abs(exposure) * Math.exp(logGrowth)) ** power * moment;
    },
  };
}
