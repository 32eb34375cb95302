/** A root of `f` between `low` and `high`, where its signs differ, to within `tolerance` (Brent, 1973, chapter 4). */
export function findRoot(f: (x: number) => number, low: number, high: number, tolerance = 0): number {
  let [previous, best] = [low, high];
  let [fPrevious, fBest] = [f(low), f(high)];
  if (fPrevious === 0) return low;
  if (!(Math.sign(fPrevious) * Math.sign(fBest) <= 0)) throw new RangeError(`no root between ${low} and ${high}`);
  let [other, fOther] = [previous, fPrevious];
  let step = best - previous;
  let lastStep = step;
  for (let iteration = 0; iteration < 500; iteration++) {
    if (Math.abs(fOther) < Math.abs(fBest)) {
      [previous, best, other] = [best, other, best];
      [fPrevious, fBest, fOther] = [fBest, fOther, fBest];
    }
    const small = 2 * Number.EPSILON * Math.abs(best) + tolerance / 2 + Number.MIN_VALUE;
    const half = (other - best) / 2;
    if (Math.abs(half) <= small || fBest === 0) break;
    let trial = NaN;
    if (Math.abs(lastStep) >= small && Math.abs(fPrevious) > Math.abs(fBest)) {
      const [s, q, r] = [fBest / fPrevious, fPrevious / fOther, fBest / fOther];
      trial =
        previous === other
          ? (2 * half * s) / (s - 1)
          : (-s * (2 * half * q * (q - r) - (best - previous) * (r - 1))) / ((q - 1) * (r - 1) * (s - 1));
    }
    const trusted =
      trial / half > 0 && Math.abs(trial) < Math.min(1.5 * Math.abs(half) - small, Math.abs(lastStep) / 2);
    [lastStep, step] = trusted ? [step, trial] : [half, half];
    [previous, fPrevious] = [best, fBest];
    best += Math.abs(step) > small ? step : Math.sign(half) * small;
    fBest = f(best);
    if (fBest > 0 === fOther > 0) {
      [other, fOther] = [previous, fPrevious];
      lastStep = step = best - previous;
    }
  }
  return best;
}

/** The root of a rising function, bracketed by doubling `step` away from `guess`. */
export function findRisingRoot(f: (x: number) => number, guess: number, step: number, tolerance = 0): number {
  const side = Math.sign(f(guess));
  if (side === 0) return guess;
  let [near, far] = [guess, guess - side * step];
  while (Math.sign(f(far)) === side && Number.isFinite(far)) [near, far] = [far, far + 2 * (far - near)];
  return findRoot(f, near, far, tolerance);
}
