// What the minimize statements mean. A cost has one sum for each priority, highest first.

import { LimitError } from "../base/errors.js";
import { positionIn } from "../base/int-list.js";
import { MAX_WEIGHT_SUM } from "../base/limits.js";
import { DirectiveKind } from "./directives.js";
import type { Program } from "./program.js";

/** All statements of one priority, as `least` plus the weights of the literals that hold. */
export interface CostLevel {
  readonly priority: number;
  readonly least: number;
  /** Each atom at most once, ascending. */
  readonly literals: readonly number[];
  /** All positive. */
  readonly weights: readonly number[];
}

/** Highest priority first. The result does not depend on how the statements are ordered or split. */
export function costLevels({ directives, file }: Program): CostLevel[] {
  // A level is first a constant and a coefficient for each atom: `not a` is worth 1 - a.
  const sums = new Map<number, { constant: number; size: number; atoms: Map<number, number> }>();
  for (let index = 0; index < directives.count; index++) {
    if (directives.kind(index) !== DirectiveKind.Minimize) continue;
    const numbers = directives.numbers(index);
    const sum = sums.get(numbers[0]) ?? { constant: 0, size: 0, atoms: new Map() };
    sums.set(numbers[0], sum);
    directives.literals(index).forEach((literal, i) => {
      const atom = Math.abs(literal);
      const weight = numbers[i + 1];
      if (literal < 0) sum.constant += weight;
      sum.atoms.set(atom, (sum.atoms.get(atom) ?? 0) + Math.sign(literal) * weight);
      sum.size += Math.abs(weight);
    });
    if (sum.size > MAX_WEIGHT_SUM) {
      const reason = `the weights at priority ${numbers[0]} sum past ${MAX_WEIGHT_SUM}`;
      throw new LimitError(reason, { file });
    }
  }
  return [...sums]
    .sort(([a], [b]) => b - a)
    .map(([priority, { constant, atoms }]) => {
      const terms = [...atoms].filter(([, factor]) => factor !== 0).sort(([a], [b]) => a - b);
      return {
        priority,
        least: terms.reduce((least, [, factor]) => least + Math.min(factor, 0), constant),
        literals: terms.map(([atom, factor]) => Math.sign(factor) * atom),
        weights: terms.map(([, factor]) => Math.abs(factor)),
      };
    });
}

/** Tells whether a literal holds. A `Set` of the atoms would take ten times the memory. */
export function truthIn(trueAtoms: Iterable<number>): (literal: number) => boolean {
  if (trueAtoms instanceof Set)
    return (literal) => trueAtoms.has(Math.abs(literal)) === literal > 0;
  const sorted = new Int32Array(trueAtoms).sort();
  return (literal) => {
    const atom = Math.abs(literal);
    return (sorted[positionIn(sorted, 0, sorted.length, atom)] === atom) === literal > 0;
  };
}

/** The cost of an answer set. It is empty for a program without minimize statements. */
export function costOf(
  program: Program,
  trueAtoms: Iterable<number>,
  levels = costLevels(program),
): number[] {
  const holds = truthIn(trueAtoms);
  return levels.map(({ least, literals, weights }) =>
    weights.reduce((sum, weight, i) => (holds(literals[i]) ? sum + weight : sum), least),
  );
}
