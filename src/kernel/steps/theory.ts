import { type Adjacency, itemsOf } from "../../base/graph.js";
import { IntList, type Ints } from "../../base/int-list.js";
import { MultisetIndex } from "../../base/multiset-index.js";
import { SetFilter } from "../../base/set-filter.js";
import { SetTable } from "../../base/set-table.js";
import { denseProgram } from "../../model/dense.js";
import { rulesByHead } from "../../model/dependency-graph.js";
import type { Program } from "../../model/program.js";
import type { Dialect } from "../../model/steps.js";
import { Flag, ORIGIN_MASK, Origin, type TraceWriter } from "../trace.js";
import { Bodies } from "./bodies.js";
import { Counting } from "./counting.js";
import { Loops } from "./loops.js";
import { RuleIndex } from "./rule-index.js";
import { Variables } from "./variables.js";

export interface Semantics {
  readonly dialect: Dialect;
  /** The paper's format alone: no weight propagator, nothing implicit, every deletion honoured. */
  readonly strict: boolean;
}

/** What code outside the kernel sees of a theory: it can look things up, and add no nogood. */
export interface TheoryView
  extends Pick<
    Theory,
    "source" | "program" | "semantics" | "sets" | "rules" | "rulesFor" | "claimAt"
  > {
  readonly variables: Readonly<Omit<Variables, "create" | "define" | "adopt">>;
  readonly bodies: Omit<
    Bodies,
    "literal" | "setLiteral" | "forbid" | "newVariable" | "extension" | "define"
  >;
  readonly loops: Readonly<Omit<Loops, "addLoopNogood" | "addByHeads">>;
  readonly counting: Pick<Counting, "inequalityOf">;
}

const NO_RULES = new Int32Array(0);
const SHORT = 8;
const NONE: readonly number[] = [];

/** A program with the variables and nogoods that its proof has brought in so far. */
export class Theory {
  /** The program as it was given, and the dense one whose atoms are variables. */
  readonly source: Program;
  readonly program: Program;
  readonly semantics: Semantics;
  readonly trace: TraceWriter;
  readonly variables: Variables;
  readonly bodies: Bodies;
  readonly loops = new Loops(this);
  readonly counting = new Counting(this);
  /** The sets of atoms of `l` and `u` steps. */
  readonly sets = new SetTable();
  /** The line of the step being checked, or 0 before the first. */
  line = 0;
  /** The literals of the nogood being put together for `add` or `delete`. */
  readonly nogood = new IntList();
  /** What `rulesFor` looks up, for loops that should make no view. */
  readonly byHead: Adjacency;
  private ruleIndex: RuleIndex | undefined;
  /** What the entries claim (see `Origin`), each as its length and its numbers. */
  private readonly claims = new IntList();
  /**
   * What a step can delete. They may confuse two nogoods, which is sound: what is deleted has no
   * bearing on what is true. Most proofs delete only new lemmas, and then the rest is never indexed.
   */
  private readonly lemmas = new MultisetIndex();
  private readonly axioms = new MultisetIndex();
  /** The SHORT nogoods before the first step of a wasp log. wasp states most again, as lemmas. */
  private readonly given: SetFilter | undefined;

  constructor(program: Program, semantics: Semantics, trace: TraceWriter) {
    const dense = denseProgram(program);
    this.source = program;
    this.program = dense.program;
    this.semantics = semantics;
    this.trace = trace;
    if (semantics.dialect === "wasp") this.given = new SetFilter(program.data.length);
    this.variables = new Variables(dense);
    this.bodies = new Bodies(this);
    this.byHead = rulesByHead(this.program);
    for (const l of this.program.assumptions) this.addNogood(Origin.Assumption, 0, [-l]);
  }

  get rules(): RuleIndex {
    this.ruleIndex ??= new RuleIndex(this);
    return this.ruleIndex;
  }

  /** The rules that have the atom in their head. */
  rulesFor(atom: number): Int32Array {
    return atom <= this.program.maxAtom ? itemsOf(this.byHead, atom) : NO_RULES;
  }

  /** Stores a claim, and returns the `ref` for its entries. */
  claim(first: number, rest: readonly number[], more: readonly number[] = NONE): number {
    const { claims } = this;
    const ref = claims.length;
    claims.push(1 + rest.length + more.length);
    claims.push(first);
    for (let i = 0; i < rest.length; i++) claims.push(rest[i]);
    for (let i = 0; i < more.length; i++) claims.push(more[i]);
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

  /** Adds a nogood of two literals, as most are. */
  addPair(kind: number, ref: number, first: number, second: number): number {
    this.nogood.clear();
    this.nogood.push(first);
    this.nogood.push(second);
    return this.add(kind, ref);
  }

  /** The support nogood of an atom without rules. It leaves `nogood` as it is. */
  addUnsupported(atom: number): void {
    const kind = Origin.Support | Flag.Implicit;
    this.trace.add(kind, this.line, this.claim(atom, []), { data: [atom], length: 1 });
  }

  /** Adds `nogood` to the trace, and returns its id. Only an implicit one is safe from deletion. */
  add(kind: number, ref: number): number {
    const { nogood } = this;
    const isLemma = (kind & ORIGIN_MASK) === Origin.Lemma;
    const isImplicit = (kind & Flag.Implicit) !== 0;
    // Two literals of an axiom coincide only where a literal stands in for a body's variable.
    let flags = this.lemmas.dropRepeats(nogood) && !isLemma ? Flag.Shortcut : 0;
    if (this.given && nogood.length <= SHORT) {
      if (isLemma) flags = this.given.has(nogood) ? Flag.Repeat : 0;
      else if (isImplicit && this.line === 0) this.given.add(nogood);
    }
    const id = this.trace.add(kind | flags, this.line, ref, nogood);
    if (!isImplicit) (isLemma && !flags ? this.lemmas : this.axioms).add(nogood, id);
    return id;
  }

  /** Removes one copy of `nogood`, and returns whether there was one. */
  delete(): boolean {
    this.lemmas.dropRepeats(this.nogood);
    const id = this.lemmas.take(this.nogood) || this.axioms.take(this.nogood);
    if (id !== 0) this.trace.delete(id, this.line);
    return id !== 0;
  }
}
