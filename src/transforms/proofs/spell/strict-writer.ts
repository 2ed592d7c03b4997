// Writes a refutation in the paper's format alone: weight bodies as their subset-minimal sets, and
// unfounded sets as true loops. It writes every step that might be needed; a trim drops the rest.

import { LimitError } from "../../../base/errors.js";
import type { Ints } from "../../../base/int-list.js";
import { IntMap } from "../../../base/int-map.js";
import { FINAL_CONFLICT } from "../../../check/hints.js";
import type { Refutation } from "../../../check/refute.js";
import { Wording } from "../../../check/wording.js";
import { Flag, type TraceCursor, VariableKind } from "../../../kernel/index.js";
import { forEachPositiveAtom } from "../../../model/dependency-graph.js";
import { StepCode, type StepSink } from "../../../model/steps.js";
import { countMinimalSubsets, minimalSubsets } from "../../../model/weight-body.js";
import { WeightReasons } from "./weight-reasons.js";
import { RefutationWriter } from "./writer.js";

export class StrictWriter extends RefutationWriter {
  private readonly subsetLimit: number;
  private readonly reasons: WeightReasons;
  private readonly paperForms = new Map<number, number[]>();
  /** For each set: whether it is a loop as it stands (1), or its parts have been written (2). */
  private readonly setStates = new IntMap();
  private readonly afterSourceLemma: () => void;

  /** `afterSourceLemma` tells the source's own lemmas from those that are added here. */
  constructor(
    refutation: Refutation,
    sink: StepSink,
    subsetLimit: number,
    afterSourceLemma: () => void,
  ) {
    super(refutation, sink, { dialect: "full", deletions: "original" });
    this.subsetLimit = subsetLimit;
    this.reasons = new WeightReasons(refutation.hints);
    this.afterSourceLemma = afterSourceLemma;
  }

  protected override lemma(entry: TraceCursor): void {
    this.reasons.forEachNew(entry.id, (reason) => this.nogood(StepCode.Add, reason));
    if (entry.id > this.refutation.conflictId) this.finalReasons();
    super.lemma(entry);
    this.afterSourceLemma();
  }

  protected override finish(): void {
    this.finalReasons();
    super.finish();
  }

  private finalReasons(): void {
    this.reasons.forEachNew(FINAL_CONFLICT, (reason) => this.nogood(StepCode.Add, reason));
  }

  protected override isImplicit(): boolean {
    return false;
  }

  protected override rule(
    entry: TraceCursor,
    rule: number,
    body: number,
    head: Int32Array,
  ): boolean {
    const { bodies, program } = this.theory;
    if (!bodies.isWeighted(bodies.flat(body))) {
      this.ruleStep(body, head, entry);
      return true;
    }
    const wholeHead = program.isDisjunctive(rule) ? new Set(program.head(rule)) : head;
    for (const subset of this.subsetsOf(bodies.weightVariableIn(bodies.flat(body)))) {
      this.ruleStep(subset, [...wholeHead]);
    }
    return false;
  }

  protected override support(entry: TraceCursor, atom: number, bodies: Int32Array): boolean {
    const isPlain = this.isPlain(bodies);
    this.supportStep(
      atom,
      isPlain ? bodies : this.allPaperBodies(bodies),
      isPlain ? entry : undefined,
    );
    return isPlain;
  }

  protected override unfounded(entry: TraceCursor, set: number, blocking: Ints): boolean {
    return super.unfounded(entry, set, this.allPaperBodies(blocking));
  }

  protected override loop(
    entry: TraceCursor,
    set: number,
    external: Int32Array,
    isFirst: boolean,
  ): boolean {
    const { loops } = this.theory;
    if (isFirst) {
      for (const body of this.allPaperBodies(external)) this.bodyName(body);
      const parts = loops.components(set);
      const isLoop = parts.length === 1 && this.isCyclic(parts[0]);
      this.setStates.set(set, isLoop ? 1 : 2);
      if (!isLoop)
        for (const part of parts) this.part(part, set, (entry.flags & Flag.Subsets) !== 0);
    }
    if (this.setStates.get(set) === 2) return false;
    return super.loop(entry, set, external, false) && this.isPlain(external);
  }

  /** The loop nogoods of a strongly connected part of a set, tied to the set's external bodies. */
  private part(atoms: number[], set: number, bySubsets: boolean): void {
    const { bodies, sets, program } = this.theory;
    const { loops } = this.theory;
    const inner = new Set(atoms);
    const part = sets.intern(atoms);
    const external = loops.externalSubsets(part, this.subsetLimit);
    if (!external) throw this.tooManySubsets();
    for (const body of external) this.bodyName(body);
    const inSet = loops.membership(set);
    for (const rule of loops.rulesOf(part)) {
      if (!program.isDisjunctive(rule)) continue;
      // The part's external body also negates the head atoms that lie in the rest of the set.
      const negated = [...program.head(rule)]
        .filter((atom) => !inner.has(atom))
        .map((atom) => -atom);
      const outer =
        bySubsets && program.isWeight(rule)
          ? [...bodies.externalSubsets(rule, inSet)]
          : this.allPaperBodies([bodies.externalBody(rule, inSet)].filter((body) => body !== 0));
      for (const body of outer) {
        this.implies(bodies.table.intern([...bodies.table.get(body), ...negated]), body);
      }
    }
    if (!this.isCyclic(atoms)) this.supportStep(atoms[0], external);
    else
      for (const atom of atoms)
        this.loopSteps.write(this.literal(atom), part, () => this.literals(atoms));
  }

  private isCyclic(part: readonly number[]): boolean {
    let cyclic = part.length > 1;
    for (const rule of cyclic ? [] : this.theory.rulesFor(part[0])) {
      forEachPositiveAtom(this.theory.program, rule, (atom) => {
        cyclic ||= atom === part[0];
      });
    }
    return cyclic;
  }

  private isPlain(bodies: Int32Array): boolean {
    return !bodies.some((body) => this.theory.bodies.isWeighted(this.theory.bodies.flat(body)));
  }

  private allPaperBodies(bodies: Ints): number[] {
    return [...new Set(Array.from(bodies).flatMap((body) => this.paperBodies(body)))];
  }

  /** The bodies that the paper has in place of this one, each false once this one is. */
  private paperBodies(body: number): number[] {
    const { bodies } = this.theory;
    const variable = bodies.weightVariableIn(bodies.flat(body));
    if (variable === 0) return [body];
    let forms = this.paperForms.get(body);
    if (!forms) {
      const negated = [...bodies.table.get(bodies.flat(body))].filter(
        (literal) => literal !== variable,
      );
      this.literal(variable);
      forms = this.subsetsOf(variable).map((subset) =>
        bodies.table.intern([...bodies.table.get(subset), ...negated]),
      );
      this.paperForms.set(body, forms);
      if (negated.length > 0) for (const form of forms) this.implies(form, body);
    }
    return forms;
  }

  private implies(stronger: number, weaker: number): void {
    if (stronger === weaker) return;
    this.sink.step(StepCode.Add, [this.bodyName(stronger), -this.bodyName(weaker)]);
  }

  private subsetsOf(variable: number): number[] {
    const { bodies } = this.theory;
    const weights = bodies.weightsOf(variable);
    if (countMinimalSubsets(weights, this.subsetLimit) > this.subsetLimit) {
      throw this.tooManySubsets(variable);
    }
    return Array.from(minimalSubsets(weights), (subset) => bodies.table.intern(subset));
  }

  private tooManySubsets(variable = 0): LimitError {
    const rule = variable === 0 ? -1 : this.theory.bodies.ruleOfWeights(variable);
    const subject =
      rule < 0
        ? "a weight rule"
        : `the rule ${new Wording(this.theory, this.refutation.file).rule(rule)}`;
    return new LimitError(
      `${subject} has more than ${this.subsetLimit} subset-minimal bodies, too many for a strict ` +
        "proof; raise the subset limit, or expand the program with bdd or network first",
    );
  }

  /** A weight body is the negation of "none of its minimal subsets holds". */
  protected override define(variable: number): number {
    const kind = this.theory.variables.kind(variable);
    if (kind !== VariableKind.Weight && kind !== VariableKind.PartialWeight) {
      return super.define(variable);
    }
    const noSubset = this.subsetsOf(variable).map((subset) => -this.bodyName(subset));
    return -this.conjunction(StepCode.Extend, this.fresh(), noSubset);
  }
}
