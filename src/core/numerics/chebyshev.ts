/** A function's value and slope at one point. Callers reuse one, so that an inner loop allocates nothing. */
export interface Tangent {
  value: number;
  slope: number;
}

const TERMS = 14;
const PANEL_WIDTH = 2;
const MOST_SPLITS = 5;
const ANGLES = Array.from({ length: TERMS }, (_, i) => (Math.PI * (i + 0.5)) / TERMS);
const COSINES = ANGLES.map((_, degree) => ANGLES.map((angle) => Math.cos(degree * angle)));

interface Panel {
  readonly centre: number;
  readonly half: number;
  /** Absent where one series is not accurate enough, and the halves take over. */
  readonly series?: readonly number[];
  left?: Panel;
  right?: Panel;
}

function fitPanel(f: (x: number) => number, centre: number, half: number, tolerance: number): Panel {
  const values = ANGLES.map((angle) => f(centre + half * Math.cos(angle)));
  const series = COSINES.map((cosines) => (2 / TERMS) * cosines.reduce((total, c, i) => total + c * values[i], 0));
  const rough = Math.abs(series[TERMS - 1]) + Math.abs(series[TERMS - 2]) > tolerance;
  return { centre, half, series: rough && 2 * half > PANEL_WIDTH / 2 ** MOST_SPLITS ? undefined : series };
}

/**
 * A quick stand-in for a slow, smooth `f`: piecewise Chebyshev series, each fitted when first needed. The pieces do
 * not depend on the order of the calls. `tolerance` is the absolute error allowed near a point.
 */
export function interpolant(
  f: (x: number) => number,
  tolerance: (x: number) => number,
): (x: number, into: Tangent) => void {
  const [negative, positive]: Panel[][] = [[], []];
  const fit = (centre: number, half: number): Panel => fitPanel(f, centre, half, tolerance(centre));
  return (x, into) => {
    const index = Math.floor(Math.abs(x) / PANEL_WIDTH);
    const panels = x < 0 ? negative : positive;
    let panel = (panels[index] ??= fit((x < 0 ? -PANEL_WIDTH : PANEL_WIDTH) * (index + 0.5), PANEL_WIDTH / 2));
    while (!panel.series) {
      const half = panel.half / 2;
      if (x < panel.centre) panel = panel.left ??= fit(panel.centre - half, half);
      else panel = panel.right ??= fit(panel.centre + half, half);
    }
    // Clenshaw's recurrence, and its derivative.
    const { series } = panel;
    const twice = (2 * (x - panel.centre)) / panel.half;
    let value = 0;
    let lastValue = 0;
    let slope = 0;
    let lastSlope = 0;
    for (let k = TERMS - 1; k >= 1; k--) {
      const nextSlope = twice * slope - lastSlope + 2 * value;
      const nextValue = twice * value - lastValue + series[k];
      lastSlope = slope;
      lastValue = value;
      slope = nextSlope;
      value = nextValue;
    }
    into.value = (twice * value + series[0]) / 2 - lastValue;
    into.slope = ((twice * slope) / 2 - lastSlope + value) / panel.half;
  };
}
