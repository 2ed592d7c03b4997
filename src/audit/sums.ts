// Weight bodies and other inequalities.
import { demand } from "./input.js";

/** It holds when the weights of its true literals reach the bound. No weight is negative. */
export interface Sum {
  readonly weights: ReadonlyMap<number, number>;
  readonly bound: number;
  /** Of all the weights. */
  readonly total: number;
}

/** The weights of a repeated literal add up. */
export function sumOf(terms: Iterable<readonly number[]>, bound: number): Sum {
  const weights = new Map<number, number>();
  let total = 0;
  for (const [literal, weight] of terms) {
    weights.set(literal, (weights.get(literal) ?? 0) + weight);
    total += weight;
  }
  demand(Number.isSafeInteger(total), "the weights are too large to add exactly");
  return { weights, bound, total };
}

export function restricted(sum: Sum, keeps: (literal: number) => boolean): Sum {
  const terms = [...sum.weights].filter(([literal]) => keeps(literal));
  return sumOf(terms, sum.bound);
}

function weightIn(sum: Sum, literal: number): number {
  return sum.weights.get(literal) ?? 0;
}

export function weightOf(sum: Sum, literals: ReadonlySet<number>, sign = 1): number {
  let weight = 0;
  for (const literal of literals) weight += weightIn(sum, sign * literal);
  return weight;
}

/** True if b is no harder to reach than a, literal by literal. Weight beyond the bound is idle. */
export function implies(a: Sum, b: Sum): boolean {
  if (b.bound <= 0) return true;
  if (b.bound > a.bound) return false;
  for (const [literal, weight] of a.weights)
    if (weightIn(b, literal) < Math.min(weight, b.bound)) return false;
  return true;
}

/**
 * Whether the test holds for each way to reach the bound, by taking literals in order and stopping
 * once it is reached. Whenever the sum holds, so do all the literals of one of these sets.
 */
export function everyWay(sum: Sum, test: (literals: readonly number[]) => boolean): boolean {
  const terms = [...sum.weights].sort((a, b) => b[1] - a[1]);
  /** For each literal taken: its position, and the two totals as they are without it. */
  const taken: [at: number, missing: number, left: number][] = [];
  for (let [at, missing, left] = [0, sum.bound, sum.total]; ; at++) {
    if (missing > 0 && left >= missing) {
      left -= terms[at][1];
      taken.push([at, missing, left]);
      missing -= terms[at][1];
      continue;
    }
    if (missing <= 0 && !test(taken.map(([i]) => terms[i][0]))) return false;
    const last = taken.pop();
    if (!last) return true;
    [at, missing, left] = last;
  }
}

/** Whether the sums, each true or false and times a multiplier, add up to what these literals rule out. */
export function cannotAllHold(
  premises: readonly { sum: Sum; holds: boolean; multiplier: number }[],
  literals: ReadonlySet<number>,
): boolean {
  // Together they say that `slack` plus the coefficients of the true variables is 0 or more.
  const coefficients = new Map<number, number>();
  let [slack, magnitude] = [0, 0];
  for (const { sum, holds, multiplier } of premises) {
    const factor = holds ? multiplier : -multiplier;
    const bound = holds ? sum.bound : sum.bound - 1;
    slack -= factor * bound;
    magnitude += multiplier * (2 * sum.total + Math.abs(bound));
    for (const [literal, weight] of sum.weights) {
      const variable = Math.abs(literal);
      if (literal < 0) slack += factor * weight;
      coefficients.set(
        variable,
        (coefficients.get(variable) ?? 0) + Math.sign(literal) * factor * weight,
      );
    }
  }
  demand(Number.isSafeInteger(magnitude), "its numbers are too large to add exactly");
  for (const [variable, coefficient] of coefficients) {
    // A variable is as the literals say, or else as suits the sum best.
    if (coefficient > 0 ? !literals.has(-variable) : literals.has(variable)) slack += coefficient;
  }
  return slack < 0;
}
