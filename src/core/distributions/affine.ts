import type { Distribution } from "../models/model";

/** A return that is certain. */
export function constant(value: number): Distribution {
  return {
    mean: () => value,
    quantile: () => value,
    probability: (x) => (x >= value ? 1 : 0),
    tailMean: () => value,
    absoluteMoment: () => 0,
  };
}

/** The law of location + scale·X. A negative scale needs X to be continuous, with a mean. */
export function affine(law: Distribution, location: number, scale: number): Distribution {
  if (scale === 0) return constant(location);
  const rising = scale > 0;
  return {
    mean: () => location + scale * law.mean(),
    quantile: (p) => location + scale * law.quantile(rising ? p : 1 - p),
    probability(x) {
      const below = law.probability((x - location) / scale);
      return rising ? below : 1 - below;
    },
    tailMean: (p) => location + scale * (rising ? law.tailMean(p) : (law.mean() - (1 - p) * law.tailMean(1 - p)) / p),
    absoluteMoment: (power) => Math.abs(scale) ** power * law.absoluteMoment(power),
  };
}
