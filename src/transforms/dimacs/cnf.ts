// The CNF of a theory. Only entries that hold in every answer set get here, never a lemma, so every
// answer set extends to a model whatever the proof says.

import { LimitError } from "../../base/errors.js";
import { IntList } from "../../base/int-list.js";
import { IntMap } from "../../base/int-map.js";
import { MAX_ATOM } from "../../base/limits.js";
import type { TheoryView } from "../../kernel/index.js";
import { Origin, TraceCursor, VariableKind } from "../../kernel/index.js";

/** Origins that clauses have and entries of the trace do not. `ref` is the weight variable. */
export const WEIGHT_REASON = 16;
export const WEIGHT_CIRCUIT = 17;
/** A number in a gap between the atoms, which is false; `ref` is the number. */
export const ABSENT_ATOM = 18;

export class Cnf {
  readonly theory: TheoryView;
  /** Clause c, counted from 1, is `literals` from `ends[c - 1]` to `ends[c]`. */
  readonly literals = new IntList();
  readonly ends = new IntList();
  /** Three numbers a clause: its origin, the `ref` that goes with that, and its proof line or 0. */
  readonly origins = new IntList();
  /** For LRAT: the clause for an entry of the trace, by the entry's id. */
  readonly clauseOf = new IntMap();
  /** For a LoopAtom entry the set's variable, and for a LoopBodies entry its negative. */
  readonly setVariableOf = new IntMap();
  /** The largest DIMACS variable so far. */
  variableCount: number;
  private readonly numbers = new IntMap();
  private readonly keepsNames: boolean;
  private readonly loopBodies = new Map<number, Int32Array>();
  private readonly forLrat: boolean;

  constructor(theory: TheoryView, forLrat: boolean) {
    this.forLrat = forLrat;
    this.theory = theory;
    const { variables, source } = theory;
    // The proof's own numbers make the DRAT easy to compare with it, unless they are far apart.
    this.keepsNames = variables.maxNumber <= source.maxAtom + 2 * variables.count;
    this.variableCount = Math.max(source.maxAtom, this.keepsNames ? variables.maxNumber : 0);
    this.ends.push(0);
  }

  get clauseCount(): number {
    return this.ends.length - 1;
  }

  clause(clause: number): Int32Array {
    return this.literals.data.subarray(this.ends.data[clause - 1], this.ends.data[clause]);
  }

  freshVariable(): number {
    if (this.variableCount === MAX_ATOM) throw new LimitError(`a variable would pass ${MAX_ATOM}`);
    return ++this.variableCount;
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

  /** Ends the clause whose literals were just pushed, and returns its number. */
  endClause(origin: number, ref: number, line = 0): number {
    this.ends.push(this.literals.length);
    this.origins.push(origin);
    this.origins.push(ref);
    this.origins.push(line);
    return this.clauseCount;
  }

  /** Adds the wanted axioms of these pages, and hands on the wanted weight bodies. */
  addAxioms(
    pages: readonly Int32Array[],
    wanted: (id: number) => boolean,
    onWeightBody: (variable: number) => void,
  ): void {
    for (const entry = new TraceCursor(pages); entry.next(); ) {
      const { origin } = entry;
      if (origin === Origin.Lemma || origin === Origin.Extension || entry.isDeletion) continue;
      if (origin === Origin.ByHeads || !wanted(entry.id)) continue;
      if (origin === Origin.WeightBody) onWeightBody(entry.ref);
      else if (origin === Origin.LoopBodies) this.keepLoopBodies(entry);
      else {
        if (origin === Origin.LoopAtom) this.pushLoopFormula(entry);
        else if (origin === Origin.Unfounded)
          this.pushClause(this.literals, this.withoutExtensions(entry));
        else this.pushClause(this.literals, entry.page, entry.start, entry.end);
        const clause = this.endClause(origin, entry.ref, entry.line);
        if (this.forLrat) this.clauseOf.set(entry.id, clause);
      }
    }
  }

  /** Makes false the numbers below the largest atom that the program skips, unless they are many. */
  addAbsentAtoms(): void {
    const { source, program } = this.theory;
    if (source !== program) return;
    const present = new Uint8Array(source.maxAtom + 1);
    source.forEachLiteral((literal) => {
      present[Math.abs(literal)] = 1;
    });
    for (let atom = 1; atom <= source.maxAtom; atom++) {
      if (present[atom]) continue;
      this.literals.push(-atom);
      this.endClause(ABSENT_ATOM, atom);
    }
  }

  /**
   * A `u` step may mention extension variables, though its condition never rests on them. They stay
   * out of the CNF, or their definitions would not be RAT.
   */
  withoutExtensions(entry: TraceCursor): Int32Array {
    const { variables } = this.theory;
    return entry.literals().filter((l) => variables.kind(Math.abs(l)) !== VariableKind.Extension);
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
