// The counting steps: `k` defines a variable by an inequality, and `p` adds inequalities up.
import { Origin } from "../trace.js";
import { InvalidStep } from "./fault.js";
import type { Theory } from "./theory.js";
import { VariableKind } from "./variables.js";

/** The weights of the true literals sum to the bound or more. */
interface Inequality {
  readonly literals: readonly number[];
  readonly weights: readonly number[];
  readonly bound: number;
}

export class Counting {
  private readonly theory: Theory;
  private readonly definitions: Inequality[] = [];

  constructor(theory: Theory) {
    this.theory = theory;
  }

  /** What a variable of a `k` or `w` step is equivalent to. */
  inequalityOf(variable: number): Inequality | undefined {
    const { variables, bodies } = this.theory;
    const kind = variables.kind(variable);
    if (kind === VariableKind.Weight) return bodies.weightsOf(variable);
    return kind === VariableKind.Count ? this.definitions[variables.ref(variable)] : undefined;
  }

  /** A `k` step. Returns the new variable. */
  define(inequality: Inequality): number {
    return this.theory.variables.create(VariableKind.Count, this.definitions.push(inequality) - 1);
  }

  /** A `p` step: adds the nogood of the premises and the other literals, if their sum cannot hold. */
  addSum(premises: readonly number[], multipliers: readonly number[], others: number[]): void {
    // The sum is `constant + Σ coefficient · variable ≥ 0`, over variables that are 0 or 1.
    const coefficients = new Map<number, number>();
    let constant = 0;
    // No partial sum is larger than this, so all are exact if it is a safe integer.
    let magnitude = 0;
    for (const [i, premise] of premises.entries()) {
      const inequality = this.inequalityOf(Math.abs(premise));
      if (!inequality) throw new InvalidStep("not-an-inequality", Math.abs(premise));
      const { literals, weights } = inequality;
      // T v says `sum - bound ≥ 0`, and F v says `-(sum - (bound - 1)) ≥ 0`.
      const factor = premise > 0 ? multipliers[i] : -multipliers[i];
      const bound = premise > 0 ? inequality.bound : inequality.bound - 1;
      constant -= factor * bound;
      magnitude += Math.abs(factor * bound);
      for (let j = 0; j < literals.length; j++) {
        const term = factor * weights[j];
        const variable = Math.abs(literals[j]);
        // `not x` is 1 - x.
        if (literals[j] < 0) constant += term;
        coefficients.set(
          variable,
          (coefficients.get(variable) ?? 0) + Math.sign(literals[j]) * term,
        );
        magnitude += 2 * Math.abs(term);
      }
    }
    if (magnitude > Number.MAX_SAFE_INTEGER) throw new InvalidStep("overflow");
    const nogood = new Set(premises.concat(others));
    let most = constant;
    for (const [variable, coefficient] of coefficients) {
      const isOne = coefficient > 0 ? !nogood.has(-variable) : nogood.has(variable);
      if (isOne) most += coefficient;
    }
    if (most >= 0) throw new InvalidStep("sum-can-hold", most);
    const pairs = premises.flatMap((premise, i) => [premise, multipliers[i]]);
    this.theory.addNogood(Origin.Sum, this.theory.claim(premises.length, pairs), [...nogood]);
  }
}
