import { IntMap } from "../base/int-map.js";
import type { Directives } from "./directives.js";

export type ProgramFormat = "smodels" | "aspif" | "text";

/** A rule as plain data. A literal is an atom, or its negative for `not atom`. */
export interface Rule {
  /** No atom makes a constraint, and several a disjunction unless `choice` is set. */
  readonly head: readonly number[];
  readonly choice?: boolean;
  readonly body: readonly number[];
  /** For a weight body: one weight for each body literal, and the sum to reach. */
  readonly weights?: readonly number[];
  readonly bound?: number;
}

export const RuleFlag = {
  Choice: 1,
  Weight: 2,
  /** The rule stands for a declared external: `{a}.` for a free one, `a.` for a true one. */
  External: 4,
} as const;

export interface ProgramParts {
  readonly flags: Int32Array;
  readonly offsets: Int32Array;
  readonly data: Int32Array;
  readonly assumptions: Int32Array;
  readonly directives: Directives;
  readonly maxAtom: number;
  readonly format: ProgramFormat;
  readonly file: string;
}

/**
 * A ground program, immutable. Atoms keep the numbers of the file, which may be sparse.
 *
 * Rule r occupies `data` from `offsets[2r]` to `offsets[2r + 2]`: the head atoms, then from
 * `offsets[2r + 1]` the body literals, and for a weight body their weights and the bound. Rules are
 * stored as written: heads and bodies may repeat a literal, weights may be 0 and bounds negative.
 */
export class Program {
  /** The format it was read from, which is the default for writing it. */
  readonly format: ProgramFormat;
  /** The name of its source, for messages. */
  readonly file: string;
  /** The largest atom anywhere in the program, or 0. */
  readonly maxAtom: number;
  readonly ruleCount: number;
  /** @internal */
  readonly assumptions: Int32Array;
  /** @internal */
  readonly flags: Int32Array;
  /** @internal */
  readonly offsets: Int32Array;
  /** @internal */
  readonly data: Int32Array;
  /** @internal */
  readonly directives: Directives;
  #falseAtoms: IntMap | undefined;

  /** @internal */
  constructor(parts: ProgramParts) {
    this.format = parts.format;
    this.file = parts.file;
    this.maxAtom = parts.maxAtom;
    this.ruleCount = parts.flags.length;
    this.assumptions = parts.assumptions;
    this.flags = parts.flags;
    this.offsets = parts.offsets;
    this.data = parts.data;
    this.directives = parts.directives;
  }

  /** The rules in order. A free external appears as a choice and a true one as a fact. */
  *rules(): IterableIterator<Rule> {
    for (let rule = 0; rule < this.ruleCount; rule++) yield this.rule(rule);
  }

  /** Literals that must hold: the compute statements of smodels, the assumptions of aspif. */
  assumed(): number[] {
    return [...this.assumptions];
  }

  /** @internal */
  rule(rule: number): Rule {
    const plain = {
      head: [...this.head(rule)],
      choice: this.isChoice(rule),
      body: [...this.body(rule)],
    };
    if (!this.isWeight(rule)) return plain;
    return { ...plain, weights: [...this.weights(rule)], bound: this.bound(rule) };
  }

  /** @internal */
  get hasWeights(): boolean {
    return this.flags.some((flags) => (flags & RuleFlag.Weight) !== 0);
  }

  /** @internal */
  isChoice(rule: number): boolean {
    return (this.flags[rule] & RuleFlag.Choice) !== 0;
  }

  /** @internal */
  isWeight(rule: number): boolean {
    return (this.flags[rule] & RuleFlag.Weight) !== 0;
  }

  /** @internal */
  isDisjunctive(rule: number): boolean {
    return !this.isChoice(rule) && this.bodyStart(rule) - this.headStart(rule) > 1;
  }

  /** @internal */
  isAssumedFalse(atom: number): boolean {
    if (!this.#falseAtoms) {
      this.#falseAtoms = new IntMap();
      for (const literal of this.assumptions) if (literal < 0) this.#falseAtoms.set(-literal, 1);
    }
    return this.#falseAtoms.get(atom) !== 0;
  }

  /** @internal No head, or as smodels has it, one atom that is assumed false. */
  isConstraint(rule: number): boolean {
    if (this.isChoice(rule) || this.isDisjunctive(rule)) return false;
    const start = this.headStart(rule);
    return start === this.bodyStart(rule) || this.isAssumedFalse(this.data[start]);
  }

  /** @internal */
  headStart(rule: number): number {
    return this.offsets[2 * rule];
  }

  /** @internal Also the end of the head. */
  bodyStart(rule: number): number {
    return this.offsets[2 * rule + 1];
  }

  /** @internal Also the start of the weights. */
  bodyEnd(rule: number): number {
    const end = this.offsets[2 * rule + 2];
    if (!this.isWeight(rule)) return end;
    const start = this.bodyStart(rule);
    return start + ((end - start) >> 1);
  }

  /** @internal */
  bound(rule: number): number {
    return this.data[this.offsets[2 * rule + 2] - 1];
  }

  /** @internal A view, which costs an object; loops over all rules use the offsets. */
  head(rule: number): Int32Array {
    return this.data.subarray(this.headStart(rule), this.bodyStart(rule));
  }

  /** @internal */
  body(rule: number): Int32Array {
    return this.data.subarray(this.bodyStart(rule), this.bodyEnd(rule));
  }

  /** @internal */
  weights(rule: number): Int32Array {
    return this.data.subarray(this.bodyEnd(rule), this.offsets[2 * rule + 2] - 1);
  }

  /** @internal Calls `visit` with every literal, in rules, assumptions and directives. */
  forEachLiteral(visit: (literal: number) => void): void {
    const { flags, offsets, data } = this;
    for (let rule = 0; rule < flags.length; rule++) {
      const end = flags[rule] & RuleFlag.Weight ? this.bodyEnd(rule) : offsets[2 * rule + 2];
      for (let i = offsets[2 * rule]; i < end; i++) visit(data[i]);
    }
    for (const literal of this.assumptions) visit(literal);
    this.directives.forEachLiteral(visit);
  }

  /** @internal The same program with each atom replaced by its image. */
  renameAtoms(image: (atom: number) => number): Program {
    let maxAtom = 0;
    const rename = (literal: number): number => {
      const atom = image(Math.abs(literal));
      if (atom > maxAtom) maxAtom = atom;
      return literal < 0 ? -atom : atom;
    };
    const data = this.data.slice();
    for (let rule = 0; rule < this.ruleCount; rule++) {
      for (let i = this.headStart(rule), end = this.bodyEnd(rule); i < end; i++) {
        data[i] = rename(data[i]);
      }
    }
    const assumptions = this.assumptions.map(rename);
    const directives = this.directives.mapLiterals(rename);
    return new Program({ ...this, data, assumptions, directives, maxAtom });
  }
}
