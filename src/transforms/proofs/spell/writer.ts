// Writes the needed entries of a refutation as a proof for the same program, in either dialect.
//
// The kernel takes shortcuts in the wasp dialect: an atom with one rule stands for that rule's body,
// a body of one literal is that literal. The steps written here assume none of that, so where an entry
// is stronger than its paper form under propagation it is restated as a lemma.

import type { Ints } from "../../../base/int-list.js";
import { IntMap } from "../../../base/int-map.js";
import { SetTable } from "../../../base/set-table.js";
import type { Work } from "../../../base/work.js";
import type { Refutation } from "../../../check/refute.js";
import { Flag, Origin, TraceCursor, VariableKind } from "../../../kernel/index.js";
import { type Dialect, StepCode, type StepSink } from "../../../model/steps.js";
import { type DeletionPlacement, DeletionPlan } from "./deletions.js";
import { LoopSteps, ProofNames } from "./proof-names.js";

export interface WriterOptions {
  readonly dialect: Dialect;
  readonly deletions: DeletionPlacement;
  /**
   * Suit the paper's checker. It misses the conflict if a loop nogood arrives violated, and counts a
   * literal that a body repeats as two.
   */
  readonly forPaperChecker?: boolean;
}

export class RefutationWriter extends ProofNames {
  protected readonly refutation: Refutation;
  protected readonly loopSteps: LoopSteps;
  private readonly options: WriterOptions;
  private readonly isFull: boolean;
  /** Whether the source spelled out its completion, so that each entry is a step of its own. */
  private readonly isVerbatim: boolean;
  private readonly plan: DeletionPlan;
  private readonly bodyNames = new IntMap();
  /** The `c` and `s` steps written for implicit entries, as sets of their numbers. */
  private readonly ruleSteps = new SetTable();
  private readonly supportSteps = new SetTable();
  private readonly loopsPrepared = new IntMap();
  private readonly weightHeads = new IntMap();
  private latestLoop = "";

  constructor(refutation: Refutation, sink: StepSink, options: WriterOptions) {
    const { theory } = refutation;
    super(theory, sink, Math.max(theory.variables.maxNumber, theory.source.maxAtom));
    this.refutation = refutation;
    this.options = options;
    this.isFull = options.dialect === "full";
    this.isVerbatim = this.isFull && theory.semantics.dialect === "full";
    this.plan = new DeletionPlan(refutation, options.deletions);
    this.loopSteps = new LoopSteps(sink);
    const { program } = theory;
    for (
      let rule = 0;
      rule < program.ruleCount && this.isFull && !theory.semantics.strict;
      rule++
    ) {
      if (!program.isWeight(rule)) continue;
      for (const atom of program.head(rule)) this.weightHeads.set(atom, 1);
    }
  }

  *write(): Work {
    const entry = new TraceCursor(this.refutation.pages);
    if (this.options.forPaperChecker) this.closingLoopFirst();
    while (this.writeSome(entry)) yield;
    this.finish();
  }

  /** Returns whether entries are left. V8 compiles a plain function sooner than a generator. */
  private writeSome(entry: TraceCursor): boolean {
    for (let count = 0; count < 256; count++) {
      if (!entry.next()) return false;
      if (!entry.isDeletion && this.refutation.needs(entry)) this.entry(entry);
      this.plan.after(entry, this.remove);
    }
    return true;
  }

  private readonly remove = (page: Int32Array, start: number, end: number): void =>
    this.nogood(StepCode.Delete, page, start, end);

  private closingLoopFirst(): void {
    const { theory, refutation } = this;
    const entry = new TraceCursor(refutation.pages);
    while (entry.next() && (entry.isDeletion || entry.id !== this.refutation.conflictId));
    if (entry.origin !== Origin.Loop && entry.origin !== Origin.LoopAtom) return;
    this.loop(entry, theory.claimAt(entry.ref)[0], new Int32Array(0), false);
  }

  protected finish(): void {
    this.sink.step(StepCode.Add, []);
  }

  protected lemma(entry: TraceCursor): void {
    this.nogood(StepCode.Add, entry.page, entry.start, entry.end);
  }

  private entry(entry: TraceCursor): void {
    const { origin } = entry;
    if (origin === Origin.Lemma) {
      if (entry.end === entry.start) return;
      this.lemma(entry);
      this.plan.written(entry);
      return;
    }
    if (origin === Origin.WeightBody || origin === Origin.Assumption) return;
    if (origin === Origin.LoopBodies) return;
    if (origin === Origin.Extension) {
      this.literal(entry.ref);
      return;
    }
    // No step gives a ByHeads nogood, so as a lemma it is a gap for `closeGaps`.
    const isWhole =
      origin === Origin.BodyDefinition || (origin !== Origin.ByHeads && this.axiom(entry));
    if (!isWhole || entry.flags & Flag.Shortcut) this.restate(entry);
  }

  /** Writes the steps behind an entry. Returns whether they propagate as it does. */
  private axiom(entry: TraceCursor): boolean {
    if (entry.origin === Origin.Support && !this.isFull) return true;
    const claim = this.theory.claimAt(entry.ref);
    const rest = claim.subarray(1);
    if (entry.origin === Origin.Sum) return this.sum(entry, rest);
    if (entry.origin === Origin.Rule) {
      if (!(entry.flags & Flag.Direct)) this.standIn(rest[0], Origin.Support);
      return this.rule(entry, claim[0], rest[0], rest.subarray(1));
    }
    const isFirst = entry.origin === Origin.Support || this.loopsPrepared.get(entry.ref) === 0;
    if (isFirst && !(entry.flags & Flag.Direct)) {
      for (const body of rest) this.standIn(body, Origin.Rule);
    }
    if (entry.origin === Origin.Support) return this.support(entry, claim[0], rest);
    if (entry.origin === Origin.Unfounded) return this.unfounded(entry, claim[0], rest);
    this.loopsPrepared.set(entry.ref, 1);
    return this.loop(entry, claim[0], rest, isFirst);
  }

  protected rule(entry: TraceCursor, rule: number, body: number, head: Int32Array): boolean {
    const isCompletion = head.length <= 1 && !(entry.flags & Flag.Subsets);
    if (this.options.forPaperChecker && entry.flags & Flag.Direct) {
      const written = this.theory.program.body(rule);
      return new Set(written).size === written.length || this.theory.program.isWeight(rule);
    }
    if (!this.isFull) return isCompletion;
    const byWeights =
      head.length === 0 ? this.theory.program.isWeight(rule) : this.isImplicit(head[0]);
    if (isCompletion && byWeights && !this.theory.semantics.strict) return true;
    this.ruleStep(body, head, entry);
    return true;
  }

  protected support(entry: TraceCursor, atom: number, bodies: Int32Array): boolean {
    const isImplicit = this.isImplicit(atom) && !(entry.flags & Flag.Subsets);
    if (this.isFull && !isImplicit) this.supportStep(atom, bodies, entry);
    return true;
  }

  protected loop(entry: TraceCursor, set: number, external: Int32Array, isFirst: boolean): boolean {
    const { bodies, sets } = this.theory;
    if (isFirst && (this.isFull || entry.flags & Flag.Subsets)) {
      for (const body of external) {
        const isNamed = this.theory.variables.nameOf(Math.abs(bodies.existingLiteral(body))) !== 0;
        const wanted = !this.isVerbatim || isNamed || entry.flags & Flag.Subsets;
        if (wanted && !bodies.isWeighted(body)) this.bodyName(body);
      }
    }
    const atom = entry.page[entry.start];
    // One step may have added its loop nogood in both forms.
    const key = entry.origin === Origin.Loop ? `${entry.line} ${set} ${atom}` : "";
    if (key === "" || key !== this.latestLoop) {
      this.loopSteps.write(this.literal(atom), set, () => this.literals(sets.get(set)));
    }
    this.latestLoop = key;
    return true;
  }

  protected unfounded(entry: TraceCursor, set: number, blocking: Ints): boolean {
    const atoms = this.literals(this.theory.sets.get(set));
    const own = this.literals(entry.literals());
    const nogood = [...new Set(own.concat(Array.from(blocking, (body) => -this.bodyName(body))))];
    this.sink.step(StepCode.Unfounded, [atoms.length].concat(atoms, nogood));
    if (nogood.length > own.length) return false;
    this.plan.written(entry);
    return true;
  }

  private sum(entry: TraceCursor, pairs: Int32Array): boolean {
    const premises = new Set(pairs.filter((_, i) => i % 2 === 0));
    const others = this.literals(entry.literals().filter((literal) => !premises.has(literal)));
    const terms = Array.from(pairs, (each, i) => (i % 2 === 0 ? this.literal(each) : each));
    this.sink.step(StepCode.Sum, [pairs.length / 2].concat(terms, others));
    this.plan.written(entry);
    return true;
  }

  /** Whether the output has the atom's completion from the start. */
  protected isImplicit(atom: number): boolean {
    return !this.isFull || this.weightHeads.get(atom) !== 0;
  }

  protected ruleStep(body: number, head: Ints, entry?: TraceCursor): void {
    const numbers = [this.bodyName(body)].concat(this.literals(head));
    this.completionStep(StepCode.Rule, numbers, this.ruleSteps, entry);
  }

  protected supportStep(atom: number, bodies: Ints, entry?: TraceCursor): void {
    const numbers = [this.literal(atom)].concat(Array.from(bodies, (body) => this.bodyName(body)));
    this.completionStep(StepCode.Support, numbers, this.supportSteps, entry);
  }

  private completionStep(
    code: StepCode,
    numbers: number[],
    known: SetTable,
    entry?: TraceCursor,
  ): void {
    if (entry && this.isVerbatim && !(entry.flags & Flag.Implicit)) this.plan.written(entry);
    else if (known.size >= known.intern(numbers)) return;
    this.sink.step(code, numbers);
  }

  /** If an atom stands for the body, writes the half of that atom's completion that is relied on. */
  private standIn(body: number, half: Origin): void {
    const atom = this.theory.bodies.standInOf(body);
    if (atom === 0 || !this.isFull) return;
    if (half === Origin.Rule) this.ruleStep(body, [atom]);
    else this.supportStep(atom, [body]);
  }

  private restate(entry: TraceCursor): void {
    if (entry.origin !== Origin.LoopAtom) {
      this.nogood(StepCode.Add, entry.page, entry.start, entry.end);
      return;
    }
    const external = this.theory.claimAt(entry.ref).subarray(1);
    const bodies = Array.from(external, (body) => -this.theory.bodies.existingLiteral(body));
    this.nogood(StepCode.Add, Int32Array.from([entry.page[entry.start]].concat(bodies)));
  }

  /** The number of a body's own variable, whether or not the kernel gave it one. */
  protected bodyName(body: number): number {
    const { bodies, variables } = this.theory;
    const literal = bodies.existingLiteral(body);
    const isOwn =
      literal > 0 &&
      variables.kind(literal) === VariableKind.Body &&
      variables.ref(literal) === body;
    if (isOwn || (literal !== 0 && bodies.isWeighted(body))) return this.literal(literal);
    if (this.bodyNames.get(body) === 0) this.bodyNames.set(body, this.bodyStep(this.fresh(), body));
    return this.bodyNames.get(body);
  }

  private bodyStep(name: number, body: number): number {
    const { bodies } = this.theory;
    const flat = bodies.flat(body);
    const code = this.isFull && !bodies.isWeighted(flat) ? StepCode.Body : StepCode.Extend;
    return this.conjunction(code, name, this.literals(bodies.table.get(flat)));
  }

  protected define(variable: number): number {
    const { variables, bodies, counting } = this.theory;
    const kind = variables.kind(variable);
    const ref = variables.ref(variable);
    if (kind === VariableKind.Atom) return ref;
    const name = variables.nameOf(variable) || this.fresh();
    const sum = counting.inequalityOf(variable);
    if (sum)
      return this.weightStep(
        name,
        sum,
        kind === VariableKind.Count ? StepCode.Count : StepCode.Weight,
      );
    if (kind === VariableKind.Extension) {
      return this.conjunction(StepCode.Extend, name, this.literals(bodies.table.get(ref)));
    }
    if (kind !== VariableKind.Body) throw new Error("a step mentions a variable that has no name");
    if (this.bodyNames.get(ref) === 0) this.bodyNames.set(ref, this.bodyStep(name, ref));
    return this.bodyNames.get(ref);
  }
}
