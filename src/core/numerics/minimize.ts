const GOLDEN = (3 - Math.sqrt(5)) / 2;

/** Where `f` has a local minimum inside (low, high), by parabolas and golden sections (Brent, 1973, chapter 5). */
export function minimize(f: (x: number) => number, low: number, high: number, tolerance: number): number {
  let best = low + GOLDEN * (high - low);
  let fBest = f(best);
  let [second, fSecond, third, fThird] = [best, fBest, best, fBest];
  let [step, lastStep] = [0, 0];
  for (let iteration = 0; iteration < 200; iteration++) {
    const middle = (low + high) / 2;
    const small = 1e-10 * Math.abs(best) + tolerance / 2;
    if (Math.abs(best - middle) <= 2 * small - (high - low) / 2) break;
    const [r, q] = [(best - second) * (fBest - fThird), (best - third) * (fBest - fSecond)];
    const toVertex = ((best - second) * r - (best - third) * q) / (2 * (q - r));
    const inside = best + toVertex > low + small && best + toVertex < high - small;
    if (inside && Math.abs(lastStep) > small && Math.abs(toVertex) < Math.abs(lastStep) / 2) {
      [lastStep, step] = [step, toVertex];
    } else {
      lastStep = (best < middle ? high : low) - best;
      step = GOLDEN * lastStep;
    }
    const trial = best + (Math.abs(step) >= small ? step : step > 0 ? small : -small);
    const fTrial = f(trial);
    if (fTrial <= fBest) {
      [low, high] = trial < best ? [low, best] : [best, high];
      [third, fThird, second, fSecond, best, fBest] = [second, fSecond, best, fBest, trial, fTrial];
    } else {
      [low, high] = trial < best ? [trial, high] : [low, trial];
      if (fTrial <= fSecond || second === best) [third, fThird, second, fSecond] = [second, fSecond, trial, fTrial];
      else if (fTrial <= fThird || third === best || third === second) [third, fThird] = [trial, fTrial];
    }
  }
  return best;
}

/** The lowest of the minima of `f` on [low, high], ends included, that a scan of `steps` equal steps can tell apart. */
export function minimizeGlobally(
  f: (x: number) => number,
  low: number,
  high: number,
  steps: number,
  tolerance: number,
): number {
  const grid = Array.from({ length: steps + 1 }, (_, i) => (i === steps ? high : low + ((high - low) * i) / steps));
  const values = grid.map((x) => f(x));
  let [best, fBest] = [low, Infinity];
  values.forEach((value, i) => {
    const [before, after] = [Math.max(i - 1, 0), Math.min(i + 1, steps)];
    if ((i > 0 && value >= values[before]) || value > values[after]) return;
    const refined = minimize(f, grid[before], grid[after], tolerance);
    const fRefined = f(refined);
    if (value < fBest) [best, fBest] = [grid[i], value];
    if (fRefined < fBest) [best, fBest] = [refined, fRefined];
  });
  return best;
}
