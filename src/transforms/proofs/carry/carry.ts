// Carries a refutation over to another program.
//
// It drafts a proof for the target in the wasp dialect: the source's variables in the target's terms,
// its loops over the matching sets, its axioms as lemmas, and its lemmas. The kernel then checks the
// draft, so nothing here is trusted. A loop through a weight rule that the target has
// expanded has no direct image; a search closes the gap that it leaves, and says so.

import type { Ints } from "../../../base/int-list.js";
import { IntMap } from "../../../base/int-map.js";
import { pace, type Work } from "../../../base/work.js";
import { FINAL_CONFLICT } from "../../../check/hints.js";
import type { Refutation } from "../../../check/refute.js";
import { Origin, TraceCursor, VariableKind } from "../../../kernel/index.js";
import type { Program } from "../../../model/program.js";
import { ProofBuilder } from "../../../model/proof.js";
import { StepCode } from "../../../model/steps.js";
import { closeGaps, type SearchingOptions } from "../close-gaps.js";
import { DeletionPlan } from "../spell/deletions.js";
import { LoopSteps, ProofNames } from "../spell/proof-names.js";
import { guardOf, WeightReasons } from "../spell/weight-reasons.js";

/** The part of a draft that depends on how the two programs are related. */
export abstract class Draft extends ProofNames {
  readonly target: Program;
  readonly steps: ProofBuilder;
  /** The lines of the lemmas that the source did not have. */
  readonly helpers = new IntMap();
  protected readonly refutation: Refutation;
  protected readonly loopSteps: LoopSteps;
  private falsehood = 0;

  constructor(refutation: Refutation, target: Program) {
    const steps = new ProofBuilder();
    const { theory } = refutation;
    super(theory, steps, Math.max(target.maxAtom, theory.source.maxAtom));
    this.refutation = refutation;
    this.target = target;
    this.steps = steps;
    this.loopSteps = new LoopSteps(steps);
  }

  /** Writes `l` steps from which the loop nogood of the atom and the set follows. */
  protected abstract loop(atom: number, set: number): void;

  /** Writes `l` steps from which the nogood of a `u` step follows. */
  protected abstract unfounded(nogood: Int32Array, set: number): void;

  /** A literal that is always false. */
  protected false(): number {
    this.falsehood ||= -this.conjunction(StepCode.Extend, this.fresh(), []);
    return this.falsehood;
  }

  /** The conjunction of target literals. */
  protected and(members: readonly number[]): number {
    const distinct = [...new Set(members)];
    if (distinct.length === 1) return distinct[0];
    return this.conjunction(StepCode.Extend, this.fresh(), distinct);
  }

  *write(): Work {
    const { refutation, theory } = this;
    const reasons = new WeightReasons(refutation.hints);
    const plan = new DeletionPlan(refutation, "original");
    const giveReason = (reason: Int32Array): void => {
      const guard = Math.abs(guardOf(theory, reason));
      if (theory.variables.kind(guard) === VariableKind.Weight) this.helper(reason);
    };
    const remove = (page: Int32Array, start: number, end: number): void =>
      this.nogood(StepCode.Delete, page, start, end);
    for (const entry = new TraceCursor(refutation.pages); entry.next(); plan.after(entry, remove)) {
      if (entry.id % 256 === 0) yield;
      if (entry.isDeletion) continue;
      if (entry.id === refutation.conflictId + 1) reasons.forEachNew(FINAL_CONFLICT, giveReason);
      if (!refutation.needs(entry)) continue;
      if (entry.origin !== Origin.Lemma) this.axiom(entry);
      else {
        reasons.forEachNew(entry.id, giveReason);
        if (entry.end > entry.start) plan.written(entry);
        if (entry.end > entry.start) this.nogood(StepCode.Add, entry.page, entry.start, entry.end);
      }
    }
    this.steps.step(StepCode.Add, []);
  }

  private axiom(entry: TraceCursor): void {
    const { theory } = this;
    const { origin } = entry;
    if (origin === Origin.WeightBody || origin === Origin.LoopBodies) return;
    let nogood: Ints = entry.literals();
    if (origin === Origin.Unfounded) this.unfounded(entry.literals(), theory.claimAt(entry.ref)[0]);
    else if (origin === Origin.Loop || origin === Origin.LoopAtom) {
      const [set, ...external] = theory.claimAt(entry.ref);
      this.loop(nogood[0], set);
      nogood = [nogood[0]].concat(external.map((body) => -theory.bodies.existingLiteral(body)));
    }
    const isNameable = (literal: number): boolean => {
      const variable = Math.abs(literal);
      const isBody = theory.variables.kind(variable) === VariableKind.Body;
      const weights = isBody
        ? theory.bodies.weightVariableIn(theory.variables.ref(variable))
        : variable;
      return theory.variables.kind(weights) !== VariableKind.PartialWeight;
    };
    if (Array.from(nogood).every(isNameable)) this.helper(Int32Array.from(nogood));
  }

  private helper(nogood: Int32Array): void {
    // The empty nogood would end the draft; the target finds that conflict by itself.
    if (nogood.length === 0) return;
    this.nogood(StepCode.Add, nogood);
    this.helpers.set(this.steps.length, 1);
  }
}

/** Checks a draft against its target, and gives the refutation of the target. */
export async function carry(draft: Draft, options: SearchingOptions): Promise<Refutation> {
  await pace(draft.write(), options.signal);
  const { target } = draft;
  const proof = draft.steps.build("wasp", `the proof as translated for ${target.file}`);
  return closeGaps(target, proof, { ...options, optionalLemmas: draft.helpers });
}
