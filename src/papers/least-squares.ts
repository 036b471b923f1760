// Least squares by an incremental Cholesky factorisation, to which a greedy search adds one unknown at a time.
export class IncrementalLeastSquares {
  /** The part of the target's energy that the unknowns so far account for. */
  explainedEnergy: number = 0;

  private readonly rows: Float64Array[] = [];
  private readonly projections: number[] = [];

  /**
   * Adds a vector, given its inner products with the earlier ones, then with itself, and that with the target.
   * Returns false, and changes nothing, if the earlier vectors already span it.
   */
  add(products: ArrayLike<number>, targetProduct: number): boolean {
    const count = this.rows.length;
    const row = Float64Array.from(products);
    for (let i = 0; i < count; i++) {
      const earlier = this.rows[i];
      let sum = row[i];
      for (let j = 0; j < i; j++) sum -= row[j] * earlier[j];
      row[i] = sum / earlier[i];
      row[count] -= row[i] ** 2;
      targetProduct -= row[i] * this.projections[i];
    }
    if (!(row[count] > 1e-10 * products[count])) return false;
    row[count] = Math.sqrt(row[count]);
    this.rows.push(row);
    this.projections.push(targetProduct / row[count]);
    this.explainedEnergy += this.projections[count] ** 2;
    return true;
  }

  /** The best weight for each vector that was added. */
  solve(): Float64Array {
    const weights = Float64Array.from(this.projections);
    for (let i = weights.length - 1; i >= 0; i--) {
      const row = this.rows[i];
      const weight = (weights[i] /= row[i]);
      for (let j = 0; j < i; j++) weights[j] -= row[j] * weight;
    }
    return weights;
  }
}
