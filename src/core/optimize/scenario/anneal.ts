import { zeros } from "../../numerics/temporary";
import { candidateAt, type Goal, objectiveOf } from "../problem/goal";
import type { Setup } from "../problem/setup";
import { mixVertices, type Quadratic } from "../solvers/decomposition";
import { better, type Candidate, type ObjectiveFunction } from "../solvers/descent";
import { countFree } from "../solvers/region";
import type { Meter } from "./kernel";
import { quadraticOf, returnBound, variablesOf } from "./program";
import { type Sample, sampleCriteria, tailRows } from "./sample";
import { BODY, TAIL, TailProgram, type TailVariables } from "./tail-program";

/** Moves between one choice of the periods near the tail's edge and the next. */
const MOVES = 200;
/** The chance that a move begins by putting periods into the tail, not by taking them out. */
const RELEASE = 0.7;
/** The chance that a move takes one more period. */
const MORE = 0.3;
/** How many times colder a walk is at its end. */
const COOLING = 10;

/** A search over which periods lie in the tail, where each choice is solved exactly by a `TailProgram`. */
export class Annealer {
  private readonly objective: ObjectiveFunction;
  private readonly reach: number;
  private readonly tail: number;
  private readonly at: TailVariables;
  /** Present where the goal is curved, so that a linear program sees only its tangent. */
  private readonly quadratic?: Quadratic;

  constructor(
    private readonly setup: Setup,
    private readonly goal: Goal,
    private readonly sample: Sample,
    private readonly meter: Meter,
  ) {
    this.objective = objectiveOf(setup, goal, sampleCriteria(setup, sample, goal.risk));
    this.reach = returnBound(setup, sample);
    this.tail = tailRows(sample, goal.risk);
    this.at = variablesOf(setup.centre.length, ["level", "step"]);
    this.quadratic = quadraticOf(setup, goal);
  }

  candidateAt(weights: Float64Array): Candidate {
    this.meter.work += this.sample.counts.length * (12 + countFree(this.setup.region, weights));
    return candidateAt(this.objective, weights);
  }

  /** The local optimum below `start`. */
  polish(start: Float64Array): Candidate {
    const { goal, sample, quadratic } = this;
    let best = this.candidateAt(start);
    for (let round = 0, widening = 1; round < 12 && best.value < Infinity && best.value > goal.enough; round++) {
      const program = this.open(best.x, widening);
      const vertexFor = (tangentAt: Float64Array): Float64Array => {
        program.aim(tangentAt);
        program.simplex.solve();
        program.simplex.work += 20 * start.length ** 2 + 20_000;
        return program.weights();
      };
      const next = this.candidateAt(quadratic ? mixVertices(quadratic, best.x, vertexFor).x : program.weights());
      this.meter.work += program.simplex.work;
      program.release();
      const margin = 1e-11 * Math.abs(best.value);
      const [gained, strayed] = [next.value < best.value - margin, next.value > best.value + 100 * margin];
      if (next.value <= best.value + margin) best = next;
      if (strayed && program.periods.length < sample.counts.length && widening < 16) widening *= 4;
      else if (!gained) break;
    }
    return best;
  }

  /** The best point met in `work` of simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983). */
  walk(start: Candidate, work: number): Candidate {
    const { meter, goal } = this;
    const end = meter.work + work;
    // In units of risk. The more periods the tail holds, the smaller the steps between local optima.
    const hottest = 0.13 / Math.sqrt(this.tail);
    const assess = (weights: Float64Array): Candidate =>
      this.quadratic ? this.polish(weights) : this.candidateAt(weights);
    let [best, centre] = [start, start];
    while (meter.work < end && centre.value < Infinity && best.value > goal.enough) {
      const temperature = hottest * COOLING ** ((end - meter.work) / work - 1);
      const program = this.open(centre.x, 1);
      const lowest = this.wander(program, temperature, Math.min(end - meter.work, Math.max(work / 3, 2e6)));
      meter.work += program.simplex.work;
      const reached = program.weights();
      program.release();
      const last = assess(reached);
      best = better(better(best, assess(lowest)), last);
      centre = last.value < Infinity ? last : best;
    }
    return best;
  }

  /** Moves at one temperature, and returns the weights that the program thought best. */
  private wander(program: TailProgram, temperature: number, work: number): Float64Array {
    const { simplex } = program;
    const bias = zeros(program.periods.length);
    let [rise, record, lowest] = [0, 0, program.weights()];
    for (let move = 0, moved = true; move < (this.quadratic ? 5 : MOVES) && simplex.work < work; move++) {
      if (moved && this.goal.fractional) {
        program.aim();
        simplex.solve();
      }
      if (moved) program.save();
      const [before, heat] = [simplex.value(), temperature * program.riskPrice()];
      const allowed = before - heat * Math.log(this.setup.random());
      moved = this.exchange(program, bias.fill(0), allowed + 3 * heat) && simplex.value() <= allowed;
      if (moved) rise += simplex.value() - before;
      else program.restore();
      if (rise < record - 1e-9) [record, lowest] = [rise, program.weights()];
    }
    return lowest;
  }

  /** Exchanges a few periods between the tail and the body, then descends. False if that ends above `cutoff`. */
  private exchange(program: TailProgram, bias: Float64Array, cutoff: number): boolean {
    const { random } = this.setup;
    const { simplex } = program;
    const releasing = random() < RELEASE;
    simplex.work += 3000;
    do {
      const period = releasing ? program.pressing(random) : program.shallow(random);
      if (period < 0) break;
      program.place(period, releasing ? TAIL : BODY);
      bias[period] = releasing ? -1e6 : 1e6;
      if (simplex.solve() !== "optimal") return false;
    } while (random() < MORE);
    program.sort(bias);
    if (simplex.solve(cutoff) !== "optimal") return false;
    program.settle();
    return true;
  }

  /** The program around `centre`, solved. */
  private open(centre: Float64Array, widening: number): TailProgram {
    const { setup, goal, sample, reach, at } = this;
    const free = countFree(setup.region, centre);
    const size = Math.ceil(widening * (30 + 3 * free + 4 * Math.sqrt(this.tail)));
    const program = new TailProgram(setup, goal, sample, centre, { size, reach, at });
    this.meter.work += sample.counts.length * (free + 20) + size * (20 * centre.length + 1500);
    program.simplex.solve();
    if (!this.quadratic) program.settle();
    return program;
  }
}
