// The CNF of a theory. Only entries that hold in every answer set get here, never a lemma, so every
// answer set extends to a model whatever the proof says.

import type { IntList, Ints } from "../../base/int-list.js";
import { IntMap } from "../../base/int-map.js";
import type { TheoryView } from "../../kernel/index.js";
import { Origin, TraceCursor, VariableKind } from "../../kernel/index.js";
import { Names } from "../../model/names.js";
import type { WeightBody } from "../../model/weight-body.js";
import { ClauseList, type Formula, Ground } from "./formula.js";

export class Cnf extends ClauseList implements Formula {
  readonly theory: TheoryView;
  /** For LRAT: the clause for an entry of the trace, by the entry's id. */
  readonly clauseOf = new IntMap();
  /** For a LoopAtom entry the set's variable, and for a LoopBodies entry its negative. */
  readonly setVariableOf = new IntMap();
  /** Whether extension variables are defined here, as they must be once sums may mention them. */
  readonly definesExtensions: boolean;
  private readonly absentAtoms: number[] = [];
  private readonly numbers = new IntMap();
  private readonly keepsNames: boolean;
  private readonly loopBodies = new Map<number, Int32Array>();
  private readonly forLrat: boolean;

  constructor(theory: TheoryView, forLrat: boolean, hasSums: boolean) {
    super();
    this.definesExtensions = hasSums;
    this.forLrat = forLrat;
    this.theory = theory;
    const { variables, source } = theory;
    // The proof's own numbers make the DRAT easy to compare with it, unless they are far apart.
    this.keepsNames = variables.maxNumber <= source.maxAtom + 2 * variables.count;
    this.variableCount = Math.max(source.maxAtom, this.keepsNames ? variables.maxNumber : 0);
  }

  blocks(): ClauseList[] {
    return [this];
  }

  *variables(): Generator<object> {
    const { variables, source } = this.theory;
    const names = new Names(source);
    const dimacs = (literals: Ints): number[] => Array.from(literals, (l) => this.literal(l));
    // Downwards, since a definition's members are lower and may get their numbers only here.
    for (let index = variables.count; index > 0; index--)
      if (this.numberOf(index) !== 0) dimacs(this.membersOf(index));
    for (let index = 1; index <= variables.count; index++) {
      const variable = this.numberOf(index);
      if (variable === 0) continue;
      const kind = variables.kind(index);
      const literals = dimacs(this.membersOf(index));
      const proofVariable = variables.nameOf(index) || undefined;
      if (kind === VariableKind.Atom) {
        const atom = variables.ref(index);
        yield { variable, kind: "atom", atom, name: names.given(atom) };
      } else if (kind === VariableKind.Body || kind === VariableKind.Extension) {
        const word = kind === VariableKind.Body ? "body" : "extension";
        yield { variable, kind: word, literals, proofVariable };
      } else {
        const word = kind === VariableKind.Count ? "count" : "weight";
        const { weights, bound } = this.sumOf(index);
        yield { variable, kind: word, literals, weights, bound, proofVariable };
      }
    }
    for (const variable of this.absentAtoms) yield { variable, kind: "absent" };
  }

  claimed(ground: Ground, ref: number): object {
    const { theory } = this;
    if (ground === Ground.Sum) {
      const pairs = [...theory.claimAt(ref).subarray(1)];
      const premises = pairs.filter((_, i) => i % 2 === 0).map((l) => this.literal(l));
      return { premises, multipliers: pairs.filter((_, i) => i % 2 === 1) };
    }
    const set = theory.sets.get(theory.claimAt(ref)[0]);
    return { atoms: Array.from(set, (atom) => theory.variables.ref(atom)) };
  }

  /** The DIMACS variable of an internal one, or 0 if no clause has it. */
  numberOf(variable: number): number {
    return this.numbers.get(variable);
  }

  /** The DIMACS form of an internal literal. */
  literal(literal: number): number {
    const sign = literal >> 31;
    const variable = (literal ^ sign) - sign;
    return ((this.numbers.get(variable) || this.number(variable)) ^ sign) - sign;
  }

  /** Appends the clause of a nogood to a list. */
  pushClause(list: IntList, nogood: Int32Array, start = 0, end: number = nogood.length): void {
    list.reserve(end - start);
    for (let i = start; i < end; i++) list.data[list.length++] = this.literal(-nogood[i]);
  }

  /** Adds the wanted axioms of these pages, and hands on the wanted weight bodies. */
  addAxioms(
    pages: readonly Int32Array[],
    wanted: (id: number) => boolean,
    onWeightBody: (variable: number) => void,
  ): void {
    for (const entry = new TraceCursor(pages); entry.next(); ) {
      const { origin } = entry;
      if (origin === Origin.Lemma || origin === Origin.ByHeads || entry.isDeletion) continue;
      if ((origin === Origin.Extension && !this.definesExtensions) || !wanted(entry.id)) continue;
      if (origin === Origin.WeightBody) onWeightBody(entry.ref);
      else if (origin === Origin.LoopBodies) this.keepLoopBodies(entry);
      else {
        if (origin === Origin.LoopAtom) this.pushLoopFormula(entry);
        else if (origin === Origin.Unfounded)
          this.pushClause(this.literals, this.withoutExtensions(entry));
        else this.pushClause(this.literals, entry.page, entry.start, entry.end);
        const clause = this.endAxiom(entry);
        if (this.forLrat) this.clauseOf.set(entry.id, clause);
      }
    }
  }

  /** Makes false the numbers below the largest atom that the program skips, unless they are many. */
  addAbsentAtoms(): void {
    const { source, program, variables } = this.theory;
    if (source !== program) return;
    const present = new Uint8Array(source.maxAtom + 1);
    source.forEachLiteral((literal) => {
      present[Math.abs(literal)] = 1;
    });
    for (let atom = 1; atom <= source.maxAtom; atom++) {
      if (present[atom]) continue;
      this.literals.push(-atom);
      this.endClause(Ground.Support, atom);
      if (variables.definerOf(atom) !== undefined || !this.numberOf(variables.literalOf(atom)))
        this.absentAtoms.push(atom);
    }
  }

  /**
   * A `u` step may mention extension variables, though its condition never rests on them. They stay
   * out of the CNF, or their definitions would not be RAT.
   */
  withoutExtensions(entry: TraceCursor): Int32Array {
    const { variables } = this.theory;
    if (this.definesExtensions) return entry.literals();
    return entry.literals().filter((l) => variables.kind(Math.abs(l)) !== VariableKind.Extension);
  }

  private endAxiom({ origin, ref, line }: TraceCursor): number {
    const { theory } = this;
    if (origin === Origin.Assumption) return this.endClause(Ground.Assumption, 0, line);
    if (origin === Origin.BodyDefinition || origin === Origin.Extension)
      return this.endClause(Ground.Body, this.literal(ref), line);
    if (origin === Origin.Rule) return this.endClause(Ground.Rule, theory.claimAt(ref)[0], line);
    if (origin === Origin.Support)
      return this.endClause(Ground.Support, theory.variables.ref(theory.claimAt(ref)[0]), line);
    if (origin === Origin.Sum) return this.endClause(Ground.Sum, ref, line);
    return this.endClause(origin === Origin.Unfounded ? Ground.Unfounded : Ground.Loop, ref, line);
  }

  /** The literals that a variable is defined over. */
  private membersOf(variable: number): Ints {
    const { variables, bodies } = this.theory;
    const kind = variables.kind(variable);
    if (kind === VariableKind.Atom) return [];
    const isConjunction = kind === VariableKind.Body || kind === VariableKind.Extension;
    return isConjunction
      ? bodies.table.get(variables.ref(variable))
      : this.sumOf(variable).literals;
  }

  private sumOf(variable: number): WeightBody {
    return this.theory.counting.inequalityOf(variable) ?? this.theory.bodies.weightsOf(variable);
  }

  private keepLoopBodies(entry: TraceCursor): void {
    this.loopBodies.set(
      entry.ref,
      entry
        .literals()
        .slice(1)
        .map((l) => this.literal(-l)),
    );
    this.setVariableOf.set(entry.id, -entry.page[entry.start]);
  }

  /** The set's variable is the kernel's own, so each atom gets the whole loop formula. */
  private pushLoopFormula(entry: TraceCursor): void {
    const { literals } = this;
    const atom = this.literal(-entry.page[entry.start]);
    const bodies = this.loopBodies.get(entry.ref) as Int32Array;
    if (!bodies.includes(atom)) literals.push(atom);
    literals.pushAll(bodies);
    this.setVariableOf.set(entry.id, -entry.page[entry.start + 1]);
  }

  private number(variable: number): number {
    const { variables, source } = this.theory;
    const name = variables.nameOf(variable);
    const isAtom = variables.kind(variable) === VariableKind.Atom;
    const keepsName = name > source.maxAtom ? this.keepsNames : isAtom;
    const number = keepsName ? name : this.freshVariable();
    this.numbers.set(variable, number);
    return number;
  }
}
