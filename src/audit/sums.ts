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
export function sumOf(literals: readonly number[], weights: readonly number[], bound: number): Sum {
  const merged = new Map<number, number>();
  for (const [i, literal] of literals.entries())
    merged.set(literal, (merged.get(literal) ?? 0) + weights[i]);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  demand(Number.isSafeInteger(total), "the weights are too large to add exactly");
  return { weights: merged, bound, total };
}

export function restricted(sum: Sum, keeps: (literal: number) => boolean): Sum {
  const literals = [...sum.weights.keys()].filter(keeps);
  return sumOf(
    literals,
    literals.map((literal) => weightIn(sum, literal)),
    sum.bound,
  );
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
  const chosen: number[] = [];
  const extend = (from: number, missing: number, available: number): boolean => {
    if (missing <= 0) return test(chosen);
    for (let [i, left] = [from, available]; left >= missing; i++) {
      const [literal, weight] = terms[i];
      left -= weight;
      chosen.push(literal);
      if (!extend(i + 1, missing - weight, left)) return false;
      chosen.pop();
    }
    return true;
  };
  return extend(0, sum.bound, sum.total);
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
