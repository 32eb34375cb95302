import { better, type Candidate, enoughFor, type Goal, judge, landscapeOf } from "./goal";
import type { Meter } from "./kernel";
import { mixCorners, reachOf } from "./program";
import { type Sample, sampleGauge } from "./sample";
import type { Setup } from "./setup";
import { BODY, TAIL, TailProgram } from "./tail-program";
import type { Landscape } from "./descent";
import { quantileRank } from "./sample";

export const TUNE: Record<string, number> = { size: 1, a: 0.5, kick: 0.5, noise: 0, moves: 60 };

/** A search over which periods lie in the tail, where each choice is solved exactly by a `TailProgram`. */
export class Annealer {
  private readonly landscape: Landscape;
  private readonly reach: number;

  constructor(
    private readonly setup: Setup,
    private readonly goal: Goal,
    private readonly sample: Sample,
    private readonly meter: Meter,
  ) {
    this.landscape = landscapeOf(setup, goal, sampleGauge(sample, goal.risk));
    this.reach = reachOf(setup, sample);
  }

  judge(weights: Float64Array): Candidate {
    this.meter.work += this.sample.counts.length * (8 + weights.filter((weight) => weight !== 0).length);
    return judge(this.landscape, weights);
  }

  /** The local optimum below `start`. */
  polish(start: Float64Array): Candidate {
    const { setup, goal, sample } = this;
    let best = this.judge(start);
    if (best.cost === Infinity) return best;
    for (let [round, widening] = [0, 1]; round < 12 && best.cost > enoughFor(goal); round++) {
      const program = this.open(best.weights, widening);
      let weights = program.weights();
      if (goal.kind === "utility" && goal.aversion !== 0) {
        weights = mixCorners(setup, goal.aversion, sample.means, best.weights, (tangent) => {
          program.aim(tangent);
          program.simplex.solve();
          return program.weights();
        }).weights;
      }
      this.meter.work += program.simplex.work;
      const next = this.judge(weights);
      const margin = 1e-11 * Math.abs(best.cost);
      const [gained, strayed] = [next.cost < best.cost - margin, next.cost > best.cost + margin];
      if (!strayed) best = next;
      if (strayed && program.periods.length < sample.counts.length && widening < 16) widening *= 4;
      else if (!gained) break;
    }
    return best;
  }

  /** The best point met on a walk of `work`, as the temperature falls from `hot` to `cold`: units of risk. */
  walk(start: Candidate, work: number, hot: number, cold: number): Candidate {
    const { meter, goal } = this;
    const end = meter.work + work;
    let [best, centre] = [start, start];
    while (meter.work < end && centre.cost < Infinity && best.cost > enoughFor(goal)) {
      const program = this.open(centre.weights, 1);
      const { simplex } = program;
      const bias = new Float64Array(program.periods.length);
      const temperature = cold * (hot / cold) ** ((end - meter.work) / work);
      let [height, lowest, top] = [0, 0, program.weights()];
      program.aim();
      simplex.solve();
      program.save();
      for (let move = 0; move < TUNE.moves * 5 && meter.work + simplex.work < end; move++) {
        const before = simplex.value();
        const allowed = before - temperature * program.riskPrice() * Math.log(this.setup.random());
        if (!this.kick(program, bias, allowed)) {
          program.restore();
          continue;
        }
        height += simplex.value() - before;
        if (height < lowest - 1e-9) [lowest, top] = [height, program.weights()];
        if (goal.kind !== "least") {
          program.aim();
          simplex.solve();
        }
        program.save();
      }
      meter.work += simplex.work;
      best = better(best, this.judge(top));
      const last = this.judge(program.weights());
      best = better(best, last);
      centre = last.cost < Infinity ? last : best;
    }
    return best;
  }

  /** Trades a few periods between the tail and the body. False if the cost then exceeds `allowed`. */
  private kick(program: TailProgram, bias: Float64Array, allowed: number): boolean {
    const { random } = this.setup;
    const { simplex, places } = program;
    simplex.work += 2000;
    bias.fill(0);
    if (random() < TUNE.a) {
      do {
        let [chosen, total] = [-1, 0];
        for (let p = 0; p < places.length; p++) {
          const weight = Math.sqrt(program.pressure(p));
          if (weight > 0 && random() * (total += weight) < weight) chosen = p;
        }
        if (chosen < 0) break;
        program.place(chosen, TAIL);
        bias[chosen] = -1e6;
        simplex.solve();
      } while (random() < TUNE.kick);
    } else {
      do {
        const chosen = program.shallow(random);
        if (chosen < 0) break;
        program.place(chosen, BODY);
        bias[chosen] = 1e6;
      } while (random() < TUNE.kick);
      if (simplex.solve() !== "optimal") return false;
    }
    program.sort(bias);
    if (simplex.solve() !== "optimal") return false;
    program.settle();
    return simplex.value() <= allowed;
  }

  private open(centre: Float64Array, widening: number): TailProgram {
    const { setup, goal, sample, reach } = this;
    const held = centre.filter((weight, i) => weight > setup.region.min[i] && weight < setup.region.max[i]).length;
    const tail = (quantileRank(sample, goal.risk).rank * sample.counts.length) / sample.total;
    const size = Math.ceil(TUNE.size * widening * (30 + 3 * held + 4 * Math.sqrt(tail)));
    const program = new TailProgram(setup, goal, sample, centre, { size, reach });
    this.meter.work += sample.counts.length * (held + 20) + size * (20 * centre.length + 1500);
    program.simplex.solve();
    if (goal.kind !== "utility" || goal.aversion === 0) program.settle();
    return program;
  }
}
