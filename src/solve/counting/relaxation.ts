// Shows that linear inequalities have no solution even in fractions between 0 and 1, as with
// pigeons in too few holes or a matching that does not exist. It minimizes the squares of the
// violations by accelerated gradient descent. If they do not vanish, they approach multipliers under
// which the inequalities sum to one that cannot hold (Farkas's lemma).
import { IntList, type Ints } from "../../base/int-list.js";
import { IntMap } from "../../base/int-map.js";
import { MAX_WEIGHT } from "../../base/limits.js";
import type { Work } from "../../base/work.js";

/** The weights of the true literals, which are the engine's, reach the degree. */
export interface Inequality {
  readonly literals: Ints;
  /** By default 1. */
  readonly weights?: Ints;
  readonly degree: number;
}

/** A total violation below this is taken for none. */
const NEGLIGIBLE = 1e-3;
/** The largest multipliers to try. */
const SCALES = [1, 2 ** 6, 2 ** 13, 2 ** 20, MAX_WEIGHT];

export class Relaxation {
  /** Row i is `Σ factors[k] · x[columns[k]] ≥ degrees[i]`, for k from `starts[i]` to the next. */
  private readonly starts = [0];
  private readonly degrees: number[] = [];
  private readonly columns: Int32Array;
  private readonly factors: Int32Array;
  /** By column, the sum of the rows under the latest multipliers. */
  private readonly sum: Float64Array;

  constructor(rows: readonly Inequality[]) {
    const columnOf = new IntMap();
    const columns = new IntList();
    const factors = new IntList();
    let width = 1;
    for (const { literals, weights, degree } of rows) {
      let constant = 0;
      for (let i = 0; i < literals.length; i++) {
        const variable = literals[i] >> 1;
        const weight = weights?.[i] ?? 1;
        if (columnOf.get(variable) === 0) columnOf.set(variable, width++);
        columns.push(columnOf.get(variable));
        factors.push(literals[i] & 1 ? -weight : weight);
        if (literals[i] & 1) constant += weight;
      }
      this.starts.push(columns.length);
      this.degrees.push(degree - constant);
    }
    this.columns = columns.view();
    this.factors = factors.view();
    this.sum = new Float64Array(width);
  }

  /** Whole multipliers, one a row, that refute the rows. `effort` bounds the terms looked at. */
  *refute(effort: number): Work<Float64Array | undefined> {
    const { starts, columns, factors, sum, degrees } = this;
    // With rows and columns scaled by these, a whole step along the gradient never overshoots.
    const rowSizes = new Float64Array(degrees.length);
    const columnSizes = new Float64Array(sum.length);
    for (let row = 0; row < degrees.length; row++) {
      let heaviest = 0;
      for (let k = starts[row]; k < starts[row + 1]; k++) {
        heaviest = Math.max(heaviest, Math.abs(factors[k]));
      }
      for (let k = starts[row]; k < starts[row + 1]; k++) {
        rowSizes[row] += heaviest * Math.abs(factors[k]);
        columnSizes[columns[k]] += Math.abs(factors[k]) / heaviest;
      }
    }
    const point = new Float64Array(sum.length).fill(0.5);
    const ahead = point.slice();
    const multipliers = new Float64Array(degrees.length);
    for (let spent = 0, streak = 0; spent < effort; spent += columns.length + 1) {
      if (this.measure(ahead, rowSizes, multipliers) < NEGLIGIBLE) return undefined;
      const whole = this.isRefutation(multipliers) && this.rounded(multipliers);
      if (whole) return whole;
      const momentum = streak / (streak + 3);
      let gain = 0;
      for (let j = 1; j < sum.length; j++) {
        const next = Math.min(1, Math.max(0, ahead[j] + sum[j] / columnSizes[j]));
        gain += (next - ahead[j]) * (next - point[j]) * columnSizes[j];
        ahead[j] = next + momentum * (next - point[j]);
        point[j] = next;
      }
      streak = gain < 0 ? 0 : streak + 1;
      yield;
    }
    return undefined;
  }

  /** Sets each multiplier by how far its row is violated, and returns the total violation. */
  private measure(point: Float64Array, rowSizes: Float64Array, multipliers: Float64Array): number {
    const { starts, columns, factors, degrees } = this;
    let total = 0;
    for (let row = 0; row < degrees.length; row++) {
      let lack = degrees[row];
      for (let k = starts[row]; k < starts[row + 1]; k++) lack -= factors[k] * point[columns[k]];
      multipliers[row] = lack > 0 ? lack / rowSizes[row] : 0;
      total += Math.max(0, lack);
    }
    return total;
  }

  private isRefutation(multipliers: Float64Array): boolean {
    const { starts, columns, factors, sum, degrees } = this;
    let lack = 0;
    sum.fill(0);
    for (let row = 0; row < degrees.length; row++) {
      const multiplier = multipliers[row];
      if (multiplier === 0) continue;
      lack += multiplier * degrees[row];
      for (let k = starts[row]; k < starts[row + 1]; k++)
        sum[columns[k]] += multiplier * factors[k];
    }
    for (const factor of sum) lack -= Math.max(0, factor);
    return lack > 0;
  }

  /** If none serves, `sum` is left as for the multipliers given. */
  private rounded(multipliers: Float64Array): Float64Array | undefined {
    const largest = multipliers.reduce((a, b) => Math.max(a, b));
    for (const scale of SCALES) {
      const whole = multipliers.map((multiplier) => Math.round((multiplier / largest) * scale));
      if (this.isRefutation(whole)) return whole;
    }
    this.isRefutation(multipliers);
    return undefined;
  }
}
