// Turns the kernel's antecedents into LRAT hints.
//
// Two things differ. A top-level literal needs a unit clause, derived before its first use. And the
// kernel splits a loop formula at a variable for the set, while the CNF has it whole: the first
// antecedent over that variable only assigns it and is left out, and a later one is the whole formula.

import { IntList } from "../../base/int-list.js";
import type { IntMap } from "../../base/int-map.js";
import { FINAL_CONFLICT, Hint, unitLiteral } from "../../check/hints.js";
import type { ByteWriter } from "../../io/bytes/byte-writer.js";
import { writeLratAddition, writeLratDeletion } from "../../io/proofs/write-clauses.js";
import type { TraceCursor } from "../../kernel/index.js";
import { VariableKind } from "../../kernel/index.js";
import { guardOf } from "../proofs/spell/weight-reasons.js";
import type { ClausalSink, ClausalSource } from "./clausal-proof.js";

const NO_LITERALS = new Int32Array(0);

export class LratSink implements ClausalSink {
  readonly takesLateLemmas = false;
  private readonly source: ClausalSource;
  private readonly out: ByteWriter;
  private readonly binary: boolean;
  private latestId: number;
  /** The clause for each entry of the trace, weight reason, and Unit hint. */
  private readonly ofEntry: Int32Array;
  private readonly ofReason: Int32Array;
  private readonly ofUnit: Int32Array;
  private readonly setVariableOf: Int32Array;
  /** By variable: the derivation that last assigned it, and for a set's the formula that did. */
  private readonly assignedIn: Int32Array;
  private readonly cause: Int32Array;
  private derivation = 0;
  /** The binary clauses of the extension being written. */
  private definition = { variable: 0, binaries: [] as number[] };
  private readonly clause = new IntList();
  private readonly hints = new IntList();
  private readonly deleted = new IntList();

  constructor(source: ClausalSource, out: ByteWriter, binary: boolean) {
    this.source = source;
    this.out = out;
    this.binary = binary;
    const { cnf, refutation, firstReason } = source;
    const byId = (map: IntMap): Int32Array =>
      new Int32Array(refutation.lastUse.length).map((_, id) => map.get(id));
    const variables = cnf.theory.variables.count + 1;
    this.latestId = cnf.clauseCount;
    this.ofEntry = byId(cnf.clauseOf);
    this.setVariableOf = byId(cnf.setVariableOf);
    this.ofReason = new Int32Array(refutation.hints.reasonCount + 1).map(
      (_, reason) => firstReason + reason - 1,
    );
    this.ofUnit = new Int32Array(2 * variables);
    this.assignedIn = new Int32Array(variables);
    this.cause = new Int32Array(variables);
  }

  weightReason(nogood: Int32Array, reason: number): void {
    const { cnf, circuits } = this.source;
    const circuit = circuits?.get(Math.abs(guardOf(cnf.theory, nogood)));
    this.hints.clear();
    this.hints.pushAll(circuit?.hintsFor(nogood) ?? []);
    this.ofReason[reason] = this.add(nogood);
  }

  lemma(entry: TraceCursor): boolean {
    const words = this.source.refutation.hints.of(entry.id);
    // A nogood with a literal and its complement has no hints, and nothing can use it.
    if (words.length > 0) this.ofEntry[entry.id] = this.derive(entry.literals(), words);
    return words.length > 0;
  }

  /** The binary clauses come first, with nothing to resolve with; the long one lists them. */
  extension(entry: TraceCursor): void {
    if (this.definition.variable !== entry.ref)
      this.definition = { variable: entry.ref, binaries: [] };
    // Over a literal and its complement the long clause is a tautology, which nothing can use.
    const literals = new Set(entry.literals());
    if ([...literals].some((literal) => literals.has(-literal))) return;
    const isBinary = entry.page[entry.start] > 0;
    this.hints.clear();
    if (!isBinary) this.hints.pushAll(this.definition.binaries.map((id) => -id));
    this.ofEntry[entry.id] = this.add(entry.literals());
    if (isBinary) this.definition.binaries.push(this.latestId);
  }

  weakening(entry: TraceCursor): void {
    this.hints.clear();
    this.hints.push(this.ofEntry[entry.id]);
    this.ofEntry[entry.id] = this.add(entry.literals());
  }

  delete(_page: Int32Array, _start: number, _end: number, id: number): void {
    this.deleted.push(this.ofEntry[id]);
  }

  emptyClause(): void {
    this.derive(NO_LITERALS, this.source.refutation.hints.of(FINAL_CONFLICT));
  }

  private derive(nogood: Int32Array, words: Int32Array): number {
    const waiting: number[] = [];
    this.findMissingUnits(words, waiting);
    while (waiting.length > 0) {
      const before = waiting.length;
      const unit = waiting[before - 1];
      const own = this.source.refutation.hints.of(-unit);
      if (this.ofUnit[unit] === 0) this.findMissingUnits(own, waiting);
      if (waiting.length > before) continue;
      waiting.pop();
      this.ofUnit[unit] ||= this.deriveUnit(unit, own);
    }
    this.collectHints(nogood, words);
    return this.add(nogood);
  }

  private deriveUnit(unit: number, words: Int32Array): number {
    const nogood = Int32Array.of(-unitLiteral(unit));
    this.collectHints(nogood, words);
    // With one hint, that clause is the unit already.
    return this.hints.length === 1 ? this.hints.data[0] : this.add(nogood);
  }

  private findMissingUnits(words: Int32Array, missing: number[]): void {
    for (let i = 0; i < words.length; i++) {
      const unit = words[i] >>> 2;
      if ((words[i] & 3) !== Hint.Unit || this.ofUnit[unit] !== 0) continue;
      if (this.isSetVariable(unit))
        this.findMissingUnits(this.source.refutation.hints.of(-unit), missing);
      else missing.push(unit);
    }
  }

  private isSetVariable(unit: number): boolean {
    return this.source.cnf.theory.variables.kind(unit >> 1) === VariableKind.LoopSet;
  }

  private collectHints(nogood: Int32Array, words: Int32Array): void {
    const derivation = ++this.derivation;
    for (let i = 0; i < nogood.length; i++) this.assignedIn[Math.abs(nogood[i])] = derivation;
    this.hints.clear();
    this.pushHints(words, nogood.length > 0 && words.length === 1);
  }

  /** `isRefused`: the one hint is a unit against a literal of the nogood. */
  private pushHints(words: Int32Array, isRefused: boolean): void {
    const { hints, assignedIn, derivation, ofUnit, ofEntry, setVariableOf } = this;
    for (let i = 0; i < words.length; i++) {
      if ((words[i] & 3) !== Hint.Unit) continue;
      const unit = words[i] >>> 2;
      if (ofUnit[unit] === 0) this.pushHints(this.source.refutation.hints.of(-unit), false);
      else if (assignedIn[unit >> 1] !== derivation || isRefused) hints.push(ofUnit[unit]);
      assignedIn[unit >> 1] = derivation;
    }
    hints.reserve(words.length);
    const { data } = hints;
    let length = hints.length;
    for (let i = words.length - 1; i >= 0; i--) {
      const tag = words[i] & 3;
      const value = words[i] >>> 2;
      if (tag === Hint.WeightReason) data[length++] = this.ofReason[value];
      if (tag !== Hint.Nogood) continue;
      const set = setVariableOf[value];
      if (set === 0) data[length++] = ofEntry[value];
      else if (assignedIn[Math.abs(set)] === derivation) {
        data[length++] = set > 0 ? ofEntry[value] : this.cause[-set];
      } else {
        assignedIn[Math.abs(set)] = derivation;
        if (set > 0) this.cause[set] = ofEntry[value];
      }
    }
    hints.length = length;
  }

  /** Writes the nogood's clause with the hints at hand, and returns its id. */
  private add(nogood: Int32Array): number {
    const { out, binary, clause, deleted } = this;
    if (deleted.length > 0) writeLratDeletion(out, binary, this.latestId, deleted);
    deleted.clear();
    clause.clear();
    this.source.cnf.pushClause(clause, nogood);
    writeLratAddition(out, binary, ++this.latestId, clause, this.hints);
    return this.latestId;
  }
}
