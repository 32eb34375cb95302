import { type Candidate, judge } from "./goal";
import type { Landscape } from "./descent";
import { between, stride } from "./region";
import type { Setup } from "./setup";

/**
 * A search without slopes, for where they mislead: at a kink, or at the edge of the weights for which the model has an
 * answer. It shifts weight between random pairs of assets, and follows up the drift of its successes, which runs along
 * the edge (Hooke and Jeeves, 1961).
 */
export function probe(
  { region, random }: Setup,
  landscape: Landscape,
  start: Candidate,
  evaluations: number,
): Candidate {
  const pick = (): number => Math.floor(random() * start.weights.length);
  const trail = [start.weights];
  let [best, radius] = [start, 0.1];
  const attempt = (step: Float64Array): boolean => {
    const { weights } = best;
    const share = Math.min(stride(region, weights, step), 1);
    if (!(share > 1e-9)) return false;
    evaluations--;
    const next = judge(
      landscape,
      weights.map((weight, i) => Math.min(Math.max(weight + share * step[i], region.min[i]), region.max[i])),
    );
    if (!(next.cost < best.cost)) return false;
    trail.push((best = next).weights);
    return true;
  };
  for (let tries = 10 * evaluations; evaluations > 0 && tries > 0; tries--) {
    const moved = best.weights.slice();
    const length = random() < 0.2 ? 10 ** (-3 * random()) : radius;
    do {
      const [from, to] = [pick(), pick()];
      const shift = Math.min(length * random(), moved[from] - region.min[from], region.max[to] - moved[to]);
      moved[from] -= shift;
      moved[to] += shift;
    } while (random() < 0.6);
    const step = moved.map((weight, i) => weight - best.weights[i]);
    if (step.every((entry) => Math.abs(entry) < 1e-15)) continue;
    const gained = attempt(step);
    radius = Math.min(Math.max(radius * (gained ? 1.6 : 0.96), 1e-10), 1);
    while (gained && evaluations > 0) {
      const behind = trail[Math.max(trail.length - 2 - Math.floor(20 * random()), 0)];
      if (!attempt(between(behind, best.weights, 2).map((weight, i) => weight - best.weights[i]))) break;
    }
  }
  return best;
}
