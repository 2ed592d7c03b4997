// The draft for a program that a pass has rewritten by adding auxiliary atoms.

import { IntMap } from "../../../base/int-map.js";
import type { Refutation } from "../../../check/refute.js";
import { NO_RULE, VariableKind } from "../../../kernel/index.js";
import type { Program } from "../../../model/program.js";
import { StepCode } from "../../../model/steps.js";
import { weightBody, weightBodyKey, weightBodyOf } from "../../../model/weight-body.js";
import { Draft } from "./carry.js";

/** What a pass did to a program. New atoms lie above the old ones, and depend only on lower ones. */
export interface Rewriting {
  readonly program: Program;
  /** Where an ordinary atom 1 went. */
  readonly movedAtom?: number;
  /** An atom that is equivalent to a weight body, by `weightBodyKey`. */
  readonly standIns?: ReadonlyMap<string, number>;
  /**
   * For a disjunctive rule of the source: the literals that replace its body with the given head
   * atoms negated, if that is not just those literals.
   */
  readonly disjunctiveBody?: (
    rule: number,
    negated: readonly number[],
  ) => readonly number[] | undefined;
}

export class RewritingDraft extends Draft {
  private readonly rewriting: Rewriting;
  private readonly present = new IntMap();
  private readonly ruleCounts = new IntMap();
  /** The rules of each new atom. */
  private readonly definitions = new Map<number, number[]>();
  /** The new atoms that the rules of an old atom mention positively. */
  private readonly uses = new Map<number, number[]>();
  private readonly standIns = new Map<string, number>();
  private latest = { set: 0, atoms: [] as number[] };

  constructor(refutation: Refutation, rewriting: Rewriting) {
    super(refutation, rewriting.program);
    this.rewriting = rewriting;
    const { target } = this;
    target.forEachLiteral((literal) => this.present.set(Math.abs(literal), 1));
    const { ruleCounts } = this;
    for (let rule = 0; rule < target.ruleCount; rule++) {
      const used = [...target.body(rule)].filter((literal) => this.isNew(literal));
      for (const atom of target.head(rule)) {
        ruleCounts.set(atom, ruleCounts.get(atom) + 1);
        if (this.isNew(atom)) append(this.definitions, atom, [rule]);
        if (used.length > 0) append(this.uses, atom, used);
      }
    }
    for (let rule = 0; rule < target.ruleCount; rule++) {
      const head = target.isWeight(rule) && !target.isChoice(rule) ? target.head(rule) : [];
      if (head.length !== 1 || ruleCounts.get(head[0]) !== 1) continue;
      const key = weightBodyKey(weightBodyOf(target, rule));
      if (this.isNew(head[0]) || !this.standIns.has(key)) this.standIns.set(key, head[0]);
    }
    for (const [key, atom] of rewriting.standIns ?? []) this.standIns.set(key, atom);
  }

  private isNew(literal: number): boolean {
    return (
      literal > Math.max(1, this.theory.source.maxAtom) && literal !== this.rewriting.movedAtom
    );
  }

  protected define(variable: number): number {
    const { variables, bodies, source } = this.theory;
    const kind = variables.kind(variable);
    const ref = variables.ref(variable);
    if (kind === VariableKind.Atom) {
      const atom = ref === 1 ? (this.rewriting.movedAtom ?? 1) : ref;
      return ref <= source.maxAtom && this.present.get(atom) ? atom : this.false();
    }
    if (kind === VariableKind.Weight) {
      const body = bodies.weightsOf(variable);
      const image = weightBody(this.literals(body.literals), body.weights, body.bound);
      return this.standIns.get(weightBodyKey(image)) ?? this.weightStep(this.fresh(), body);
    }
    const members = this.literals(this.operands(variable));
    if (kind === VariableKind.Body)
      return this.and(this.asDisjunctive(bodies.flat(ref)) ?? members);
    return this.conjunction(StepCode.Extend, this.fresh(), members);
  }

  private asDisjunctive(body: number): readonly number[] | undefined {
    const { bodies, program } = this.theory;
    if (!this.rewriting.disjunctiveBody) return undefined;
    const rule = this.refutation.theory.rules.ruleWithBody(body);
    if (rule === NO_RULE || !program.isDisjunctive(rule)) return undefined;
    if (this.theory.program.isWeight(rule) && !bodies.isWeighted(body)) return undefined;
    const plain = new Set(bodies.table.get(bodies.plainBody(rule)));
    const negated = [...bodies.table.get(body)].filter((literal) => !plain.has(literal));
    return this.rewriting.disjunctiveBody(
      rule,
      negated.map((literal) => -this.literal(literal)),
    );
  }

  protected loop(atom: number, set: number): void {
    // An atom without rules is false already, and the paper's checker fails on its loop.
    if (this.ruleCounts.get(Math.abs(this.literal(atom))) === 0) return;
    if (this.latest.set !== set) this.latest = { set, atoms: this.extended(set) };
    this.loopSteps.write(this.literal(atom), this.latest, () => this.latest.atoms);
  }

  protected unfounded(nogood: Int32Array, set: number): void {
    const inSet = this.refutation.theory.loops.membership(set);
    const first = this.literal(nogood.find(inSet) ?? 0);
    if (first < 0) return;
    const isAtom = (l: number): boolean =>
      this.theory.variables.kind(Math.abs(l)) === VariableKind.Atom;
    const atoms = this.extended(set, new Set(this.literals(nogood.filter(isAtom))));
    this.loopSteps.write(first, atoms, () => atoms);
  }

  /**
   * The set with the new atoms that are unfounded along with it, under the nogood if there is one.
   * Without one, a weight rule joins as soon as it mentions the set, which keeps its external body.
   */
  private extended(set: number, nogood?: ReadonlySet<number>): number[] {
    const { target } = this;
    const members = this.literals(this.theory.sets.get(set));
    const atoms = new Set(members.filter((atom) => atom > 0));
    const reached = new Set(atoms);
    for (const atom of reached) for (const used of this.uses.get(atom) ?? []) reached.add(used);
    const isLost = (literal: number): boolean =>
      atoms.has(literal) || nogood?.has(-literal) === true;
    const isBlocked = (rule: number): boolean => {
      const body = target.body(rule);
      if (!target.isWeight(rule) || !nogood) return body.some(isLost);
      const left = target.weights(rule).reduce((sum, w, i) => (isLost(body[i]) ? sum : sum + w), 0);
      return left < target.bound(rule);
    };
    for (const atom of Int32Array.from(reached).sort()) {
      if (this.isNew(atom) && (this.definitions.get(atom) ?? []).every(isBlocked)) atoms.add(atom);
    }
    return [...atoms];
  }
}

function append(lists: Map<number, number[]>, key: number, items: readonly number[]): void {
  const list = lists.get(key);
  if (!list) lists.set(key, [...items]);
  else for (const item of items) list.push(item);
}
