import { zeros } from "../temporary";
import { borrow, giveBack, padded, places, type Workspace } from "./workspace";

/** How many steps make up 1 in a normal, in a point and in a strength. */
const NORMAL = 2 ** 12;
const POINT = 2 ** 7;
const STRENGTH = 2 ** 7;

/** No coordinate of a point may be further from 0. */
export const FURTHEST = 250;

/** Planes that push a point along their normals. They are held in 16 bits, of which a vector instruction takes eight. */
export class Planes {
  private readonly workspace: Workspace;
  private readonly shorts: Int16Array;
  private readonly width: number;
  private readonly at: Record<"normals" | "point" | "offsets" | "strengths" | "heights" | "out", number>;
  private readonly push: Float64Array;
  private count = 0;

  constructor(dimensions: number, most: number) {
    const [width, length, next] = [padded(dimensions), padded(most), places()];
    this.at = {
      normals: 4 * next((length * width) / 4),
      point: 4 * next(width / 4),
      offsets: 2 * next(length / 2),
      strengths: 2 * next(length / 2),
      heights: 2 * next(length / 2),
      out: 2 * next(width / 2),
    };
    this.width = width;
    this.workspace = borrow(next(0));
    this.shorts = new Int16Array(this.workspace.wholes.buffer);
    this.push = zeros(dimensions);
  }

  /** The plane of the points x with normal · x + offset = 0. `length` is that of the normal. */
  add(normal: Float64Array, length: number, offset: number, strength: number): void {
    const { at, shorts } = this;
    const { wholes } = this.workspace;
    if (!(Math.abs(offset) < FURTHEST * length)) return;
    const [from, scale] = [at.normals + this.count * this.width, NORMAL / length];
    for (let i = 0; i < normal.length; i++) shorts[from + i] = Math.floor(normal[i] * scale + 0.5);
    wholes[at.offsets + this.count] = NORMAL * Math.round((POINT * offset) / length);
    wholes[at.strengths + this.count++] = Math.min(Math.round(STRENGTH * strength), 2 ** 15 - 1);
  }

  /** Each plane pushes with its strength where the point lies on it, and less and less up to `reach`. Until the next call. */
  pushOn(point: Float64Array, reach: number): Float64Array {
    const { at, shorts, push } = this;
    const { wholes, kernels } = this.workspace;
    for (let i = 0; i < push.length; i++) shorts[at.point + i] = Math.floor(POINT * point[i] + 0.5);
    const { out, normals, offsets, strengths, heights } = at;
    const within = Math.round(NORMAL * POINT * reach);
    kernels.repel(out, this.width, normals, padded(this.count), at.point, offsets, strengths, heights, within);
    for (let i = 0; i < push.length; i++) push[i] = wholes[out + i] / (NORMAL * STRENGTH);
    return push;
  }

  release(): void {
    giveBack(this.workspace);
  }
}
