import { LimitError } from "../base/errors.js";
import type { Ints } from "../base/int-list.js";
import { MAX_WEIGHT_SUM } from "../base/limits.js";
import type { Program } from "./program.js";

/**
 * A weight body in canonical form: no literal twice, every weight from 1 to the bound, heaviest
 * first. A bound of 0 or less is the true body, which has bound 0 and no literals. A literal and
 * its complement both stay, because the positive one takes part in loops.
 */
export interface WeightBody {
  readonly literals: readonly number[];
  readonly weights: readonly number[];
  readonly bound: number;
}

export function weightBody(literals: Ints, weights: Ints, bound: number): WeightBody {
  if (bound <= 0) return { literals: [], weights: [], bound: 0 };
  const merged = new Map<number, number>();
  for (let i = 0; i < literals.length; i++) {
    if (weights[i] === 0) continue;
    merged.set(literals[i], Math.min(bound, (merged.get(literals[i]) ?? 0) + weights[i]));
  }
  const terms = [...merged].sort(
    ([a, weightA], [b, weightB]) => weightB - weightA || Math.abs(a) - Math.abs(b) || a - b,
  );
  const body = { literals: terms.map(([l]) => l), weights: terms.map(([, w]) => w), bound };
  if (totalWeight(body) > MAX_WEIGHT_SUM) {
    throw new LimitError(`the weights of one body sum past ${MAX_WEIGHT_SUM}`);
  }
  return body;
}

export function weightBodyOf(program: Program, rule: number): WeightBody {
  return weightBody(program.body(rule), program.weights(rule), program.bound(rule));
}

export function totalWeight(body: WeightBody): number {
  return body.weights.reduce((sum, weight) => sum + weight, 0);
}

/** Equal for equal bodies. */
export function weightBodyKey({ literals, weights, bound }: WeightBody): string {
  return `${bound}:${literals}:${weights}`;
}

/** The body with only the literals that `keep` accepts, and the same bound. */
export function restrictBody(body: WeightBody, keep: (literal: number) => boolean): WeightBody {
  return {
    literals: body.literals.filter((literal) => keep(literal)),
    weights: body.weights.filter((_, i) => keep(body.literals[i])),
    bound: body.bound,
  };
}

/**
 * The subset-minimal sets of literals that reach the bound: the paper's induced bodies of a weight
 * rule. Heaviest first, a set is minimal as soon as it reaches the bound, and every branch that can
 * still reach it does, so the time is linear in the output. The yielded array is reused.
 */
export function* minimalSubsets(body: WeightBody): Generator<readonly number[]> {
  const { literals, weights, bound } = body;
  const rest = new Float64Array(weights.length + 1);
  for (let i = weights.length - 1; i >= 0; i--) rest[i] = rest[i + 1] + weights[i];
  const chosen: number[] = [];
  const subset: number[] = [];
  let sum = 0;
  let next = 0;
  for (;;) {
    if (sum >= bound) yield subset;
    else if (sum + rest[next] >= bound) {
      chosen.push(next);
      subset.push(literals[next]);
      sum += weights[next++];
      continue;
    }
    const last = chosen.pop();
    if (last === undefined) return;
    subset.pop();
    sum -= weights[last];
    next = last + 1;
  }
}

/** The number of minimal subsets, or `limit + 1` if there are more than `limit`. */
export function countMinimalSubsets(body: WeightBody, limit: number): number {
  let count = 0;
  for (const _ of minimalSubsets(body)) if (++count > limit) break;
  return count;
}
