// The walk that DRAT and LRAT share: lemmas, extensions and deletions in the order of the proof.

import { IntList } from "../../base/int-list.js";
import type { Work } from "../../base/work.js";
import { FINAL_CONFLICT } from "../../check/hints.js";
import type { Transcript } from "../../check/refute.js";
import type { ByteWriter } from "../../io/bytes/byte-writer.js";
import { writeDratStep } from "../../io/proofs/write-clauses.js";
import { Flag, Origin, TraceCursor } from "../../kernel/index.js";
import { type DeletionPlacement, DeletionPlan } from "../proofs/spell/deletions.js";
import { WeightReasons } from "../proofs/spell/weight-reasons.js";
import type { Cnf } from "./cnf.js";
import type { TseitinCircuit } from "./tseitin.js";

export interface ClausalSource {
  readonly cnf: Cnf;
  readonly refutation: Transcript;
  readonly deletions: DeletionPlacement;
  /** The circuit of each weight variable. Without circuits, the reasons are in the CNF instead. */
  readonly circuits: ReadonlyMap<number, TseitinCircuit> | undefined;
  /** Without circuits: the clause of the first weight reason, which the others follow in order. */
  readonly firstReason: number;
}

export interface ClausalSink {
  /** Whether to go on past the top-level conflict, where lemmas hold without needing hints. */
  readonly takesLateLemmas: boolean;
  weightReason(nogood: Int32Array, reason: number): void;
  /** Returns whether the lemma was written. */
  lemma(entry: TraceCursor): boolean;
  extension(entry: TraceCursor): void;
  /** A `u` step whose clause in the CNF lacks its extension variables. */
  weakening(entry: TraceCursor): void;
  delete(page: Int32Array, start: number, end: number, id: number): void;
  emptyClause(): void;
}

export function* walkClausalProof(source: ClausalSource, sink: ClausalSink): Work {
  const { cnf, refutation } = source;
  const plan = new DeletionPlan(refutation, source.deletions);
  const reasons = new WeightReasons(refutation.hints);
  const addReasons = (subject: number): void => {
    if (source.circuits)
      reasons.forEachNew(subject, (nogood, reason) => sink.weightReason(nogood, reason));
  };
  const remove = sink.delete.bind(sink);
  for (const entry = new TraceCursor(refutation.pages); entry.next(); plan.after(entry, remove)) {
    const { origin } = entry;
    if (entry.id % 256 === 0) yield;
    if (entry.isDeletion) continue;
    if (entry.id === refutation.conflictId + 1) addReasons(FINAL_CONFLICT);
    if (entry.id > refutation.conflictId && !sink.takesLateLemmas) break;
    if (entry.flags & Flag.Implicit && origin !== Origin.Lemma && origin !== Origin.Extension)
      continue;
    // Where nothing was judged, any of our own lemmas may be needed.
    if (!refutation.needs(entry) && (refutation.isValid || origin !== Origin.Lemma)) continue;
    if (origin === Origin.Extension && !cnf.definesExtensions) sink.extension(entry);
    else if (origin === Origin.Lemma) {
      addReasons(entry.id);
      if (entry.end > entry.start && sink.lemma(entry)) plan.written(entry);
    } else if (origin === Origin.Rule || origin === Origin.Support || origin === Origin.Sum)
      plan.written(entry);
    else if (origin === Origin.Unfounded) {
      if (cnf.withoutExtensions(entry).length < entry.end - entry.start) sink.weakening(entry);
      plan.written(entry);
    }
  }
  if (refutation.isFinished) sink.emptyClause();
}

export class DratSink implements ClausalSink {
  readonly takesLateLemmas = true;
  private readonly cnf: Cnf;
  private readonly out: ByteWriter;
  private readonly binary: boolean;
  private readonly clause = new IntList();

  constructor(cnf: Cnf, out: ByteWriter, binary: boolean) {
    this.cnf = cnf;
    this.out = out;
    this.binary = binary;
  }

  weightReason(nogood: Int32Array): void {
    this.write(false, nogood, 0, nogood.length);
  }

  lemma(entry: TraceCursor): boolean {
    this.write(false, entry.page, entry.start, entry.end);
    return true;
  }

  /** Each of these clauses starts with the new variable, on which it is RAT. */
  extension(entry: TraceCursor): void {
    this.lemma(entry);
  }

  weakening(entry: TraceCursor): void {
    this.lemma(entry);
  }

  delete(page: Int32Array, start: number, end: number): void {
    this.write(true, page, start, end);
  }

  emptyClause(): void {
    this.write(false, this.clause.data, 0, 0);
  }

  private write(deletes: boolean, nogood: Int32Array, start: number, end: number): void {
    this.clause.clear();
    this.cnf.pushClause(this.clause, nogood, start, end);
    writeDratStep(this.out, this.binary, deletes, this.clause);
  }
}
