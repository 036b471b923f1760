// Cholesky decomposition, for symmetric positive definite systems such as the normal equations of least squares.
/** Leaves the solution in `vector`, and overwrites the matrix's lower triangle. False if it is not positive definite. */
export function solveSymmetric(matrix: Float64Array, vector: Float64Array): boolean {
  const size = vector.length;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      let sum = matrix[row * size + column];
      for (let k = 0; k < column; k++) sum -= matrix[row * size + k] * matrix[column * size + k];
      if (column === row && !(sum > 0)) return false;
      matrix[row * size + column] = column === row ? Math.sqrt(sum) : sum / matrix[column * size + column];
    }
    for (let k = 0; k < row; k++) vector[row] -= matrix[row * size + k] * vector[k];
    vector[row] /= matrix[row * size + row];
  }
  for (let row = size - 1; row >= 0; row--) {
    for (let k = row + 1; k < size; k++) vector[row] -= matrix[k * size + row] * vector[k];
    vector[row] /= matrix[row * size + row];
  }
  return true;
}
