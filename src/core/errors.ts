/** The question is malformed. The message names the argument, the value and the way out. */
export class BadInput extends Error {}

/** The question is sound but has no answer. The message names the cause and the way out. */
export class NoAnswer extends Error {}

/** The result of `compute`, or the `NoAnswer` that it threw. Any other error passes through. */
export function attempt<T>(compute: () => T): T | NoAnswer {
  try {
    return compute();
  } catch (error) {
    if (error instanceof NoAnswer) return error;
    throw error;
  }
}

export type Refusal = BadInput | NoAnswer;

/** Like `attempt`, for a side question whose bad input need not be the caller's: what one model refuses, another takes. */
export function attemptAside<T>(compute: () => T): T | Refusal {
  try {
    return compute();
  } catch (error) {
    if (error instanceof BadInput || error instanceof NoAnswer) return error;
    throw error;
  }
}

/** A number as a message quotes it. */
export function figure(value: number, digits = 4): string {
  return String(Number(value.toPrecision(digits)));
}

/** A fraction as a message quotes it: 0.975 is "97.5%". */
export function percent(fraction: number, digits = 4): string {
  return `${figure(100 * fraction, digits)}%`;
}
