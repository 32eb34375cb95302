import { EigenvalueDecomposition } from "ml-matrix";
import { dot, type Matrix, symmetric } from "../../numerics/linear";

/** A conditional variance below this is rounding: the score is a combination of earlier ones. */
const NEGLIGIBLE = 1e-13;

/**
 * Each asset's loadings on as few independent normals as span the scores of `spanned`: Cholesky's method with
 * pivoting, which takes singular matrices. The rows of other assets are their projections on that span.
 */
export function factorise(correlation: Matrix, spanned: readonly number[]): Float64Array[] {
  const rows = correlation.map(() => new Float64Array(spanned.length));
  const left = new Float64Array(rows.length).fill(1);
  let rank = 0;
  for (; rank < spanned.length; rank++) {
    // The margin keeps the order of equal variances from turning on rounding.
    const pivot = spanned.reduce((best, i) => (left[i] > left[best] * (1 + 1e-9) ? i : best));
    if (left[pivot] <= NEGLIGIBLE) break;
    const [deviation, pivotRow] = [Math.sqrt(left[pivot]), rows[pivot]];
    for (let i = 0; i < rows.length; i++) {
      if (left[i] <= NEGLIGIBLE) continue;
      const row = rows[i];
      let covariance = correlation[i][pivot];
      for (let k = 0; k < rank; k++) covariance -= row[k] * pivotRow[k];
      row[rank] = covariance / deviation;
      left[i] -= row[rank] ** 2;
    }
  }
  return rows.map((row) => row.subarray(0, rank));
}

/** The matrix itself where it is positive semidefinite; otherwise with negative eigenvalues dropped and the diagonal restored. */
export function attainable(correlation: Matrix): Matrix {
  const size = correlation.length;
  const rows = factorise(correlation, [...correlation.keys()]);
  const matches = (i: number, j: number): boolean => Math.abs(dot(rows[i], rows[j]) - correlation[i][j]) < 1e-9;
  const fullRank = rows[0].length === size && rows.every((_, i) => matches(i, i));
  if (fullRank || rows.every((_, i) => rows.every((_, j) => matches(i, j)))) return correlation;
  const entries = correlation.map((row) => [...row]);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(entries, { assumeSymmetric: true });
  const kept = eigenvectorMatrix
    .to2DArray()
    .map((row) => Float64Array.from(row, (entry, k) => entry * Math.sqrt(Math.max(realEigenvalues[k], 0))));
  const lengths = kept.map((row) => Math.sqrt(dot(row, row)));
  return symmetric(size, (i, j) => (i === j ? 1 : dot(kept[i], kept[j]) / lengths[i] / lengths[j]));
}
