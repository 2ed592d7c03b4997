// A program as its author would see it: with names, and with constraints as constraints.
import { type Adjacency, itemsOf } from "../base/graph.js";
import { type DenseProgram, denseProgram } from "../model/dense.js";
import { rulesByHead } from "../model/dependency-graph.js";
import { Names } from "../model/names.js";
import type { Program } from "../model/program.js";

export class Outline {
  readonly program: Program;
  readonly dense: DenseProgram;
  readonly hasNames: boolean = false;
  private readonly names: Names;
  private readonly byHead: Adjacency;
  private readonly falseAtoms: ReadonlySet<number>;

  constructor(program: Program) {
    this.program = program;
    this.dense = denseProgram(program);
    this.names = new Names(program);
    for (let index = 0; index < program.directives.count && !this.hasNames; index++) {
      this.hasNames = program.directives.namedAtom(index) !== 0;
    }
    this.byHead = rulesByHead(this.dense.program);
    this.falseAtoms = this.findFalseAtoms();
  }

  isNamed(atom: number): boolean {
    return (this.names.bytes(atom)?.length ?? 0) > 0;
  }

  /** Safe to print. */
  name(atom: number): string {
    return this.names.literal(atom);
  }

  rulesFor(atom: number): Int32Array {
    return itemsOf(this.byHead, this.dense.atomOf(atom));
  }

  /** Whether the atom is only there to head constraints, which smodels cannot write otherwise. */
  isFalseAtom(atom: number): boolean {
    return this.falseAtoms.has(atom);
  }

  /** A rule for an atom that the user has assumed false is shown as the rule that it is. */
  isConstraint(rule: number): boolean {
    const { program } = this;
    return program.isConstraint(rule) && program.head(rule).every((a) => this.isFalseAtom(a));
  }

  /** Whether the rule has a single head atom, and no choice about it. */
  isNormal(rule: number): boolean {
    const { program } = this;
    return !program.isChoice(rule) && program.bodyStart(rule) - program.headStart(rule) === 1;
  }

  /** Atom 1 of smodels is one by convention. Any other has to be good for nothing else. */
  private findFalseAtoms(): Set<number> {
    const { program } = this;
    const isSmodels = program.format === "smodels";
    const hidden = [...program.assumptions]
      .map((literal) => -literal)
      .filter((atom) => atom > 0 && (!this.isNamed(atom) || this.name(atom) === "_false"));
    const found = new Set(
      hidden.filter((atom) => {
        return (isSmodels || atom === 1) && this.rulesFor(atom).every((r) => this.isNormal(r));
      }),
    );
    for (const literal of program.assumptions) found.delete(literal);
    for (let rule = 0; rule < program.ruleCount && found.size > 0; rule++) {
      for (const literal of program.body(rule)) found.delete(Math.abs(literal));
    }
    if (isSmodels && hidden.includes(1)) found.add(1);
    return found;
  }
}
