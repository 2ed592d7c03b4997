// The paper's bodies of a rule, for the naive checker.
import type { Rule } from "../../src/model/program.js";
import type { Sum } from "./naive-nogoods.js";

/** A rule without repeats. A weight rule has a `sum`, and its `body` is the sum's literals. */
export interface SetRule {
  readonly head: readonly number[];
  readonly choice: boolean;
  readonly body: readonly number[];
  readonly sum?: Sum;
}

/** Repeats add up, and weight beyond the bound makes no difference. */
export function sumOf(literals: readonly number[], weights: readonly number[], bound: number): Sum {
  const terms = new Map<number, number>();
  literals.forEach((literal, index) => {
    const weight = Math.min(bound, (terms.get(literal) ?? 0) + weights[index]);
    if (weight > 0) terms.set(literal, weight);
  });
  return { terms, bound: Math.max(bound, 0) };
}

export function sumKey({ terms, bound }: Sum): string {
  return `${bound}: ${[...terms].sort(([a], [b]) => a - b).join(" ")}`;
}

export function weightOf({ terms }: Sum, literals: Iterable<number>): number {
  return [...literals].reduce((total, literal) => total + (terms.get(literal) ?? 0), 0);
}

export function setRule(rule: Rule, rename: (literal: number) => number): SetRule {
  const head = [...new Set(rule.head.map(rename))];
  const choice = rule.choice ?? false;
  const literals = rule.body.map(rename);
  if (rule.bound === undefined) return { head, choice, body: [...new Set(literals)] };
  const sum = sumOf(literals, rule.weights ?? literals.map(() => 1), rule.bound);
  return { head, choice, body: [...sum.terms.keys()], sum };
}

/** The negated head atoms that a body needs in order to support `set`. */
export function negatedOutside(rule: SetRule, set: ReadonlySet<number>): number[] {
  return rule.choice ? [] : rule.head.filter((atom) => !set.has(atom)).map((atom) => -atom);
}

/** The rule as far as it can hold without the atoms of `set`, or nothing if it needs them. */
export function externalPart(rule: SetRule, set: ReadonlySet<number>): SetRule | undefined {
  const body = rule.body.filter((literal) => !set.has(literal));
  if (!rule.sum) return body.length === rule.body.length ? rule : undefined;
  const terms = new Map([...rule.sum.terms].filter(([literal]) => !set.has(literal)));
  const sum = { terms, bound: rule.sum.bound };
  return weightOf(sum, body) >= sum.bound ? { ...rule, body, sum } : undefined;
}

function isMinimalSubset(sum: Sum, literals: readonly number[]): boolean {
  const excess = weightOf(sum, literals) - sum.bound;
  return excess >= 0 && literals.every((literal) => (sum.terms.get(literal) ?? 0) > excess);
}

/** The body of a plain rule, or the subset-minimal bodies of a weight rule. */
export function* plainBodies({ body, sum }: SetRule): Generator<readonly number[]> {
  if (!sum) return yield body;
  const pending = [{ chosen: [] as number[], rest: body }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { chosen, rest } = next;
    if (isMinimalSubset(sum, chosen)) yield chosen;
    const missing = sum.bound - weightOf(sum, chosen);
    if (missing <= 0 || weightOf(sum, rest) < missing) continue;
    pending.push({ chosen, rest: rest.slice(1) });
    pending.push({ chosen: [...chosen, rest[0]], rest: rest.slice(1) });
  }
}

/** Whether `literals` are one of the rule's plain bodies together with some of `extras`. */
export function isBodyWithSome(
  { body, sum }: SetRule,
  literals: readonly number[],
  extras: readonly number[],
): boolean {
  const needed = literals.filter((literal) => !extras.includes(literal));
  if (!needed.every((literal) => body.includes(literal))) return false;
  if (!sum) return body.every((literal) => literals.includes(literal));
  let candidates = [needed];
  for (const literal of literals) {
    if (!extras.includes(literal) || !body.includes(literal)) continue;
    candidates = candidates.flatMap((candidate) => [candidate, [...candidate, literal]]);
  }
  return candidates.some((candidate) => isMinimalSubset(sum, candidate));
}

/** Whether `literals` are one of the rule's plain bodies together with all of `extras`. */
export function isBodyWithAll(
  rule: SetRule,
  literals: readonly number[],
  extras: readonly number[],
): boolean {
  return (
    extras.every((extra) => literals.includes(extra)) && isBodyWithSome(rule, literals, extras)
  );
}

/** Whether the atoms are a loop: each reaches each, itself too, by positive edges among them. */
export function isLoop(set: ReadonlySet<number>, rulesFor: (atom: number) => SetRule[]): boolean {
  const edges = [...set].flatMap((head) =>
    rulesFor(head).flatMap(({ body }) => body.filter((l) => set.has(l)).map((l) => [l, head])),
  );
  const [first] = set;
  const reachesAll = (from: 0 | 1): boolean => {
    const reached = new Set<number>();
    for (let size = -1; size !== reached.size; ) {
      size = reached.size;
      for (const edge of edges) {
        if (edge[from] === first || reached.has(edge[from])) reached.add(edge[1 - from]);
      }
    }
    return reached.size === set.size;
  };
  return reachesAll(0) && reachesAll(1);
}
