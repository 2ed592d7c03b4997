import { type Adjacency, itemsOf } from "../../base/graph.js";
import { IntList, type Ints } from "../../base/int-list.js";
import { SetTable } from "../../base/set-table.js";
import { type DenseProgram, denseProgram } from "../../model/dense.js";
import { rulesByHead } from "../../model/dependency-graph.js";
import type { Program } from "../../model/program.js";
import type { Dialect } from "../../model/steps.js";
import { Flag, ORIGIN_MASK, Origin, type TraceWriter } from "../trace.js";
import { Bodies } from "./bodies.js";
import { DeletionIndex } from "./deletion-index.js";
import { Variables } from "./variables.js";

export interface Semantics {
  readonly dialect: Dialect;
  /** The paper's format alone: no weight propagator, nothing implicit, every deletion honoured. */
  readonly strict: boolean;
}

export function semanticsOf(dialect: Dialect, strict = false): Semantics {
  return { dialect: strict ? "full" : dialect, strict };
}

const NO_RULES = new Int32Array(0);

/** A program with the variables and nogoods that its proof has brought in so far. */
export class Theory {
  /** The program as it was given. */
  readonly source: Program;
  readonly dense: DenseProgram;
  /** The dense program, whose atoms are variables. */
  readonly program: Program;
  readonly semantics: Semantics;
  readonly trace: TraceWriter;
  readonly variables: Variables;
  readonly bodies: Bodies;
  /** The sets of atoms of `l` and `u` steps. */
  readonly sets = new SetTable();
  /** The line of the step being checked, or 0 before the first. */
  line = 0;
  /** The literals of the nogood being put together for `add` or `delete`. */
  readonly nogood = new IntList();
  private readonly byHead: Adjacency;
  private readonly assumedFalse: Uint8Array;
  /** What the entries claim (see `Origin`), each as its length and its numbers. */
  private readonly claims = new IntList();
  private readonly deletions = new DeletionIndex();
  /** Two slots a variable, which hold `stamp` for the literals of the nogood at hand. */
  private stamps = new Int32Array(0);
  private stamp = 0;

  constructor(program: Program, semantics: Semantics, trace: TraceWriter) {
    this.source = program;
    this.dense = denseProgram(program);
    this.program = this.dense.program;
    this.semantics = semantics;
    this.trace = trace;
    this.variables = new Variables(this.dense);
    this.bodies = new Bodies(this);
    this.byHead = rulesByHead(this.program);
    this.assumedFalse = new Uint8Array(this.program.maxAtom + 1);
    for (const literal of this.program.assumptions) {
      if (literal < 0) this.assumedFalse[-literal] = 1;
      this.addNogood(Origin.Assumption, 0, [-literal]);
    }
  }

  /** The rules that have the atom in their head. */
  rulesFor(atom: number): Int32Array {
    return atom <= this.program.maxAtom ? itemsOf(this.byHead, atom) : NO_RULES;
  }

  isAssumedFalse(atom: number): boolean {
    return this.assumedFalse[atom] === 1;
  }

  /** Whether the rule is a constraint: no head, or as smodels has it, one atom assumed false. */
  isConstraint(rule: number): boolean {
    const { program } = this;
    const size = program.bodyStart(rule) - program.headStart(rule);
    if (program.isChoice(rule) || size > 1) return false;
    return size === 0 || this.isAssumedFalse(program.data[program.headStart(rule)]);
  }

  /** Stores a claim, and returns the `ref` for its entries. */
  claim(first: number, rest: Ints): number {
    const ref = this.claims.length;
    this.claims.push(rest.length + 1);
    this.claims.push(first);
    this.claims.pushAll(rest);
    return ref;
  }

  claimAt(ref: number): Int32Array {
    return this.claims.data.subarray(ref + 1, ref + 1 + this.claims.data[ref]);
  }

  addNogood(kind: number, ref: number, literals: Ints): void {
    this.nogood.clear();
    this.nogood.pushAll(literals);
    this.add(kind, ref);
  }

  /** Adds `nogood` to the trace. Only an implicit one is safe from deletion. */
  add(kind: number, ref: number): void {
    const { nogood } = this;
    // Two literals of an axiom coincide only where a literal stands in for a body's variable.
    const shortcut =
      this.dropRepeats() && (kind & ORIGIN_MASK) !== Origin.Lemma ? Flag.Shortcut : 0;
    const id = this.trace.add(kind | shortcut, this.line, ref, nogood.data, nogood.length);
    if (!(kind & Flag.Implicit)) this.deletions.add(nogood.data, nogood.length, id);
  }

  /** Removes one copy of `nogood`, and returns whether there was one. */
  delete(): boolean {
    this.dropRepeats();
    const id = this.deletions.take(this.nogood.data, this.nogood.length);
    if (id !== 0) this.trace.delete(id, this.line);
    return id !== 0;
  }

  /** Keeps the first of each literal in `nogood`, and returns whether any was dropped. */
  private dropRepeats(): boolean {
    const slots = 2 * this.variables.count + 2;
    if (this.stamps.length < slots || this.stamp === 0x7fffffff) {
      this.stamps = new Int32Array(2 * slots);
      this.stamp = 0;
    }
    const { stamps, nogood } = this;
    const { data, length } = nogood;
    const stamp = ++this.stamp;
    let kept = 0;
    for (let i = 0; i < length; i++) {
      const literal = data[i];
      const slot = (literal << 1) ^ (literal >> 31);
      if (stamps[slot] === stamp) continue;
      stamps[slot] = stamp;
      data[kept++] = literal;
    }
    nogood.length = kept;
    return kept < length;
  }
}
