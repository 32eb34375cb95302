/** An array of rows. */
export type Matrix = readonly Float64Array[];

export function sum(values: Float64Array | readonly number[]): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** Each row's product with `vector`. */
export function multiply(matrix: Matrix, vector: Float64Array): Float64Array {
  const product = new Float64Array(matrix.length);
  for (let i = 0; i < matrix.length; i++) product[i] = dot(matrix[i], vector);
  return product;
}

/** The weighted sum of the columns: a portfolio's series. */
export function combine(columns: readonly Float64Array[], weights: Float64Array): Float64Array {
  const series = new Float64Array(columns[0].length);
  for (let i = 0; i < columns.length; i++) {
    const [column, weight] = [columns[i], weights[i]];
    if (weight !== 0) for (let t = 0; t < series.length; t++) series[t] += weight * column[t];
  }
  return series;
}

/** A symmetric matrix from its lower triangle. */
export function symmetric(size: number, entry: (row: number, column: number) => number): Float64Array[] {
  const matrix = Array.from({ length: size }, () => new Float64Array(size));
  for (let i = 0; i < size; i++) for (let j = 0; j <= i; j++) matrix[i][j] = matrix[j][i] = entry(i, j);
  return matrix;
}

/** Zeros, but for `value` at `position`. */
export function unit(size: number, position: number, value = 1): Float64Array {
  const vector = new Float64Array(size);
  vector[position] = value;
  return vector;
}
