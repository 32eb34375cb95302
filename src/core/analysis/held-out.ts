import { NoAnswer } from "../errors";
import type { Progress } from "../progress";
import { tailProbability } from "../risk";
import { type Strategy, walkForward } from "./walk-forward";

const BLOCKS = 12;

export interface Calibration {
  readonly correction: number;
  /** The periods of the record, and how many of them passed the uncorrected VaR. */
  readonly periods: number;
  readonly breaches: number;
}

export async function calibrate(
  strategy: Omit<Strategy, "window" | "expanding" | "rebalance" | "resize" | "calibrate">,
  firstWindow: number | undefined,
  onProgress?: Progress,
): Promise<Calibration> {
  const rows = strategy.history.columns[0].length;
  const window = firstWindow ?? Math.ceil(rows / 2);
  const rebalance = Math.ceil((rows - window) / BLOCKS);
  const walk = { ...strategy, window, rebalance, expanding: true, resize: false, calibrate: true };
  const { correction, record } = await walkForward(walk, onProgress);
  if (record.periods * tailProbability(strategy.mandate.risk.confidence) < 1) throw new NoAnswer("calibrate: short");
  return { correction, ...record };
}
