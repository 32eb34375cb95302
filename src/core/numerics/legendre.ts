/** The Gauss–Legendre rule of `size` points on (0, 1), by Newton's method on the Legendre polynomial. */
export function gaussLegendre(size: number): { node: number; weight: number }[] {
  return Array.from({ length: size }, (_, i) => {
    let x = Math.cos((Math.PI * (i + 0.75)) / (size + 0.5));
    let slope = NaN;
    for (let step = 0; step < 5; step++) {
      let value = 1;
      let before = 0;
      for (let k = 1; k <= size; k++) {
        const next = ((2 * k - 1) * x * value - (k - 1) * before) / k;
        before = value;
        value = next;
      }
      slope = (size * (x * value - before)) / (x * x - 1);
      x -= value / slope;
    }
    return { node: (1 - x) / 2, weight: 1 / ((1 - x * x) * slope * slope) };
  });
}
