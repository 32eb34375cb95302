import { seeded } from "../../src/core/numerics/random";

/** Draws from the standard S1 law with alpha ≠ 1 (Chambers, Mallows and Stuck, 1976). */
export function stableDraws(alpha, beta, count, seed = 1) {
  const random = seeded(seed);
  const skew = beta * Math.tan((Math.PI * alpha) / 2);
  return Float64Array.from({ length: count }, () => {
    const angle = Math.PI * (random() - 0.5);
    const turned = alpha * angle + Math.atan(skew);
    const spread = (Math.cos(angle - turned) / -Math.log(random())) ** (1 / alpha - 1);
    return Math.sin(turned) * (Math.hypot(1, skew) / Math.cos(angle)) ** (1 / alpha) * spread;
  });
}
