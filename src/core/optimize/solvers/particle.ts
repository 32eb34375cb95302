import type { Planes } from "../../numerics/kernels/planes";
import type { Random } from "../../numerics/random";
import { zeros } from "../../numerics/temporary";
import type { Region } from "./region";

/** The time of a step, for each unit of the planes' reach. A longer one is unstable where many planes are alike. */
const STEP = 0.6;
const FRICTION = 0.07;
/** The temperature and the reach at the end. The reach starts at 1. */
const COLDEST = 0.33;
const SHORTEST = 0.5;
/** The steps in which it then comes to rest, and the share of its speed that each takes. */
const SETTLING = 15;
const BRAKING = 0.15;

/** Langevin dynamics from the origin of a region whose rows have length 1, in arithmetic that all engines round alike. */
export class Particle {
  readonly x: Float64Array;
  private readonly velocity: Float64Array;
  /** Where it would be without the bounds. */
  private readonly aim: Float64Array;
  /** By row, how far it pushed in the last step. */
  private readonly shifts: Float64Array;

  constructor(
    private readonly region: Region,
    private readonly planes: Planes,
    private readonly random: Random,
  ) {
    this.x = zeros(region.min.length);
    this.velocity = zeros(region.min.length);
    this.aim = zeros(region.min.length);
    this.shifts = zeros(region.rows.length);
  }

  cool(hottest: number, steps: number): void {
    for (let left = steps; left > 0; left--) {
      const reach = SHORTEST + ((1 - SHORTEST) * left) / steps;
      this.step(reach, FRICTION * STEP * reach, COLDEST + ((hottest - COLDEST) * left) / steps);
    }
    for (let left = SETTLING; left > 0; left--) this.step(SHORTEST, BRAKING, 0);
  }

  private step(reach: number, friction: number, temperature: number): void {
    const { x, velocity, aim, random } = this;
    const { min, max } = this.region;
    const push = this.planes.pushOn(x, reach);
    const time = STEP * reach;
    const noise = Math.sqrt(24 * friction * temperature);
    for (let i = 0; i < x.length; i++)
      aim[i] = x[i] + time * ((1 - friction) * velocity[i] + STEP * push[i] + noise * (random() - 0.5));
    this.confine();
    for (let i = 0; i < x.length; i++) {
      const next = Math.min(Math.max(aim[i], min[i]), max[i]);
      velocity[i] = (next - x[i]) / time;
      x[i] = next;
    }
  }

  /** Shifts the aim along the rows until, cut to the bounds, it nearly meets them: Newton's method, a row at a time. */
  private confine(): void {
    const { aim, shifts } = this;
    const { min, max, rows } = this.region;
    for (let r = 0; r < rows.length; r++) this.shift(rows[r].coefficients, shifts[r]);
    for (let sweep = 0, moved = true; moved && sweep < 4; sweep++) {
      moved = false;
      for (let r = 0; r < rows.length; r++) {
        const { coefficients } = rows[r];
        let level = 0;
        // Above 0, or a row whose variables are all at their bounds would shift without end.
        let slope = 0.05;
        for (let i = 0; i < aim.length; i++) {
          const inside = Math.min(Math.max(aim[i], min[i]), max[i]);
          level += coefficients[i] * inside;
          slope += +(inside === aim[i]) * coefficients[i] * coefficients[i];
        }
        const unshifted = level - shifts[r] * slope;
        const change = (Math.min(Math.max(unshifted, rows[r].min), rows[r].max) - level) / slope;
        shifts[r] += change;
        this.shift(coefficients, change);
        moved ||= Math.abs(change) > 0.03;
      }
    }
  }

  private shift(along: Float64Array, length: number): void {
    const { aim } = this;
    if (Math.abs(length) > 1e-9) for (let i = 0; i < aim.length; i++) aim[i] += length * along[i];
  }
}
