// The draft that takes a proof for a normalized program back to the program before it.

import type { Ints } from "../../../base/int-list.js";
import { IntMap } from "../../../base/int-map.js";
import type { Refutation } from "../../../check/refute.js";
import { VariableKind } from "../../../kernel/index.js";
import type { Program } from "../../../model/program.js";
import { StepCode } from "../../../model/steps.js";
import { Draft } from "./carry.js";

export class LiftingDraft extends Draft {
  private readonly movedAtom: number | undefined;
  private readonly present = new IntMap();
  private readonly setsDone = new IntMap();

  constructor(refutation: Refutation, original: Program, movedAtom: number | undefined) {
    super(refutation, original);
    this.movedAtom = movedAtom;
    original.forEachLiteral((literal) => this.present.set(Math.abs(literal), 1));
  }

  /** The atom of the original that a variable is, or 0. */
  private original(variable: number): number {
    const { variables, program } = this.theory;
    if (variable > program.maxAtom) return 0;
    const number = variables.ref(variable);
    if (number === this.movedAtom) return 1;
    return this.present.get(number) && !(number === 1 && this.movedAtom) ? number : 0;
  }

  /** The one rule that defines an auxiliary atom, or -1 for any other variable. */
  private definition(variable: number): number {
    const { theory } = this;
    if (this.original(variable) !== 0 || theory.program.isAssumedFalse(variable)) return -1;
    return theory.rulesFor(variable)[0] ?? -1;
  }

  /** The literals with each auxiliary conjunction replaced by its members, as the original has them. */
  private flattened(literals: Ints): number[] {
    const { program } = this.theory;
    const all = new Set(literals);
    const flat: number[] = [];
    for (const literal of all) {
      const rule = literal > 0 ? this.definition(literal) : -1;
      if (rule < 0 || program.isWeight(rule)) flat.push(literal);
      else for (const member of program.body(rule)) all.add(member);
    }
    return flat;
  }

  protected define(variable: number): number {
    const { variables, bodies, program } = this.theory;
    const kind = variables.kind(variable);
    const members = (): Int32Array => bodies.table.get(variables.ref(variable));
    if (kind === VariableKind.Weight)
      return this.weightStep(this.fresh(), bodies.weightsOf(variable));
    if (kind === VariableKind.Body)
      return this.and(this.literals(this.flattened(this.operands(variable))));
    if (kind === VariableKind.Extension) {
      return this.conjunction(StepCode.Extend, this.fresh(), this.literals(members()));
    }
    const rule = this.definition(variable);
    if (rule < 0) return this.original(variable) || this.false();
    if (program.isWeight(rule))
      return this.literal(bodies.weightVariableIn(bodies.plainBody(rule)));
    return this.and(this.literals(this.flattened([variable])));
  }

  protected loop(atom: number, set: number): void {
    const members = this.theory.sets.get(set);
    const atoms = (): number[] =>
      Array.from(members, (a) => this.original(a)).filter((a) => a !== 0);
    if (this.original(atom) !== 0) this.loopSteps.write(this.original(atom), set, atoms);
    else if (this.setsDone.get(set) === 0) {
      // A true auxiliary atom makes some original atom of the set true, and any may be the one.
      this.setsDone.set(set, 1);
      for (const first of atoms()) this.loopSteps.write(first, set, atoms);
    }
  }

  protected unfounded(nogood: Int32Array, set: number): void {
    this.loop(nogood.find(this.refutation.theory.loops.membership(set)) ?? 0, set);
  }
}
