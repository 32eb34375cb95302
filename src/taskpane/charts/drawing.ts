import type { Tone } from "./palette";

/** Marks as SVG paths in a box of 10 by 10. Series differ by mark and dash, never by colour alone. */
export const SHAPES = {
  circle: "M0 5A5 5 0 1 0 10 5A5 5 0 1 0 0 5Z",
  square: "M0 0H10V10H0Z",
  triangle: "M5 0L10 10H0Z",
  wedge: "M0 0H10L5 10Z",
  diamond: "M5 0L10 5L5 10L0 5Z",
  left: "M0 5L10 0V10Z",
  right: "M10 5L0 0V10Z",
  hourglass: "M0 0H10L0 10H10Z",
  bowtie: "M0 0V10L10 0V10Z",
  pentagon: "M5 0L10 4L8 10H2L0 4Z",
  star: "M5 0L6.4 3.5L10 3.8L7.2 6.3L8.1 10L5 8L1.9 10L2.8 6.3L0 3.8L3.6 3.5Z",
  plus: "M3.8 0H6.2V3.8H10V6.2H6.2V10H3.8V6.2H0V3.8H3.8Z",
  cross: "M1.7 0L5 3.3L8.3 0L10 1.7L6.7 5L10 8.3L8.3 10L5 6.7L1.7 10L0 8.3L3.3 5L0 1.7Z",
};
export type Shape = keyof typeof SHAPES;

export const DASHES = { solid: [], dashed: [6, 4], dotted: [2, 3] };

/** The mark of the series at this position among its equals. */
export function shapeAt(rank: number): Shape {
  const shapes = Object.keys(SHAPES) as Shape[];
  return shapes[rank % shapes.length];
}

/** What hovering shows. It is always set as text. */
export interface Tip {
  readonly title: string;
  readonly rows: readonly (readonly [label: string, value: string])[];
}

export interface Point {
  readonly x: number;
  readonly y: number;
  readonly label?: string;
  readonly tip?: Tip;
  readonly onClick?: () => void;
}

export interface Series {
  /** For the legend. A series without a name is not listed. */
  readonly name?: string;
  readonly points: readonly Point[];
  readonly tone: Tone;
  readonly line?: keyof typeof DASHES;
  readonly thin?: boolean;
  /** Bars, or an opaque area down to zero, over which later series are drawn. */
  readonly fill?: "bars" | "area";
  readonly shape?: Shape;
  readonly hollow?: boolean;
  /** Of the marks, in pixels. */
  readonly size?: number;
  /** Where the points' labels go. By default, on the point. */
  readonly labelSide?: "bottom" | "right";
}

export interface Axis {
  readonly title: string;
  readonly format: (value: number) => string;
  readonly min?: number;
  readonly max?: number;
  /** Between ticks. */
  readonly interval?: number;
}

/** A chart, in terms that know nothing of the library that draws it. */
export interface Drawing {
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
  /** Labelled vertical lines. */
  readonly rules?: readonly { readonly x: number; readonly label: string }[];
  /** Where given, hovering anywhere shows the tip of the nearest point of the first series, by its position. */
  readonly tipAt?: (index: number) => Tip;
}
