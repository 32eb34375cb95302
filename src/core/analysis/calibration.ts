/** How a forecast turned out, both measured down from the same base return. */
export interface Trial {
  readonly forecast: number;
  readonly loss: number;
}

/** A multiplier on a VaR that learns from that VaR's own record. */
export interface Calibrator {
  correction(): number;
  observe(trial: Trial): void;
}

export function calibrator(p: number): Calibrator {
  let logCorrection = 0;
  return {
    correction: () => Math.exp(logCorrection),
    observe({ forecast, loss }) {
      logCorrection += 0.05 * ((loss > Math.exp(logCorrection) * forecast ? 1 : 0) - p);
    },
  };
}
