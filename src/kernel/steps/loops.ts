// Loop nogoods (`l` steps).

import { distinct } from "../../base/distinct.js";
import { LimitError } from "../../base/errors.js";
import { positionIn } from "../../base/int-list.js";
import { IntMap } from "../../base/int-map.js";
import { DEFAULT_SUBSET_LIMIT } from "../../base/limits.js";
import { componentsAmong } from "../../model/dependency-graph.js";
import { Flag, Origin } from "../trace.js";
import type { Theory } from "./theory.js";
import { VariableKind } from "./variables.js";

/** The paper's form of a loop nogood is added unasked while it has no more bodies than this. */
const FEW_SUBSETS = 64;

/** The atom's share of the set's nogood is in the trace. */
const ADDED = 1;
/** `not atom` stands for an external body, so two literals of the atom's loop nogood coincide. */
const KEPT_WHOLE = 2;

export class Loops {
  /** Whether a step has named a subset-minimal body, so that the paper's form may be relied on. */
  subsetsNamed = false;
  /** The ids of the nogoods that `addByHeads` has added. */
  readonly byHeads: number[] = [];
  private readonly theory: Theory;
  /** For each set: its claim plus one, and the variable that stands for it. */
  private readonly claims = new IntMap();
  private readonly setVariables = new IntMap();
  /** ADDED, KEPT_WHOLE or 0 for each atom of each set, by its position in the table of sets. */
  private readonly members = new IntMap();
  /** For each atom, the latest set that was asked about and holds it. */
  private readonly owner = new IntMap();
  /** 1 for the rules that `rulesOf` has listed so far, and all 0 between its calls. */
  private isListed: Uint8Array | undefined;

  constructor(theory: Theory) {
    this.theory = theory;
  }

  /** Tests whether a literal is an atom of the set, until the next call. */
  membership(set: number): (literal: number) => boolean {
    const { owner } = this;
    for (const atom of this.theory.sets.get(set)) owner.set(atom, set);
    return (literal) => literal > 0 && owner.get(literal) === set;
  }

  /** EB(P, U), under the weight propagator. */
  private externalBodies(set: number): number[] {
    const { theory } = this;
    const inSet = this.membership(set);
    const external: number[] = [];
    for (const rule of this.rulesOf(set)) {
      const body = theory.bodies.externalBody(rule, inSet);
      if (body !== 0) external.push(body);
    }
    return distinct(external);
  }

  /** EB(P, U) in the paper's form, or undefined if weight rules give more than `limit` bodies. */
  externalSubsets(set: number, limit: number): number[] | undefined {
    const { program, bodies } = this.theory;
    const inSet = this.membership(set);
    const external = new Set<number>();
    for (const rule of this.rulesOf(set)) {
      if (!program.isWeight(rule)) external.add(bodies.externalBody(rule, inSet));
      else {
        let count = 0;
        for (const body of bodies.externalSubsets(rule, inSet)) {
          if (++count > limit) return undefined;
          external.add(body);
        }
      }
    }
    external.delete(0);
    return [...external];
  }

  /** The rules for the atoms of the set, each once. */
  rulesOf(set: number): number[] {
    const { program, sets, byHead } = this.theory;
    const { starts, items } = byHead;
    this.isListed ??= new Uint8Array(program.ruleCount);
    const { isListed } = this;
    const rules: number[] = [];
    for (const atom of sets.get(set)) {
      if (atom > program.maxAtom) continue;
      for (let at = starts[atom]; at < starts[atom + 1]; at++) {
        if (!isListed[items[at]]) rules.push(items[at]);
        isListed[items[at]] = 1;
      }
    }
    for (const rule of rules) isListed[rule] = 0;
    return rules;
  }

  /** The strongly connected parts of the set, each after those that it depends on. */
  components(set: number): number[][] {
    const { theory } = this;
    return componentsAmong(theory.program, (atom) => theory.rulesFor(atom), theory.sets.get(set));
  }

  /** Adds the loop nogood λ(atom, set): {T atom} and F of each external body. */
  addLoopNogood(atom: number, set: number, flags = 0): void {
    const { theory, members } = this;
    const { semantics, sets } = theory;
    const position = this.positionOf(atom, set);
    if (sets.members.data[position] !== atom) throw new Error("a loop lacks its own first atom");
    if (semantics.strict) {
      this.addPaperForm(atom, set, true);
      return;
    }
    if (this.claims.get(set) === 0) this.prepare(set, flags);
    const claim = this.claims.get(set) - 1;
    const variable = this.setVariables.get(set);
    if (variable === 0 || members.get(position) === KEPT_WHOLE) this.addWhole(atom, claim, flags);
    else if (members.get(position) !== ADDED) {
      members.set(position, ADDED);
      theory.addPair(Origin.LoopAtom | flags, claim, atom, -variable);
    }
    if (semantics.dialect === "full" || this.subsetsNamed) {
      const weighted = theory
        .claimAt(claim)
        .some((body, i) => i > 0 && theory.bodies.isWeighted(body));
      if (weighted) this.addPaperForm(atom, set, this.subsetsNamed);
    }
  }

  /**
   * Adds a stronger nogood for each atom of the set, in which `{h} :- p.` is a support only if h
   * holds as well as p. docs/trust.md has the argument.
   */
  addByHeads(set: number): void {
    const { theory } = this;
    const { program, bodies } = theory;
    const inSet = this.membership(set);
    const supports = this.rulesOf(set).flatMap((rule) => {
      const body = bodies.externalBody(rule, inSet);
      if (body === 0) return [];
      const literal = bodies.literal(body, Flag.Implicit);
      if (!program.isChoice(rule)) return [literal];
      return [...program.head(rule)].filter(inSet).map((h) => bodies.extension([literal, h]));
    });
    const unsupported = bodies.extension(supports.map((literal) => -literal));
    const claim = theory.claim(set, []);
    for (const atom of theory.sets.get(set)) {
      this.byHeads.push(theory.addPair(Origin.ByHeads | Flag.Implicit, claim, atom, unsupported));
    }
  }

  /**
   * Works out the external bodies once. The n loop nogoods of a set differ only in their atom, so
   * they share one long nogood through a variable, which propagates just as they would.
   */
  private prepare(set: number, flags: number): void {
    const { theory } = this;
    const { bodies, variables } = theory;
    const external = this.externalBodies(set);
    const claim = theory.claim(set, external);
    this.claims.set(set, claim + 1);
    let literals = external.map((body) => bodies.literal(body, flags));
    // Where literals coincide the whole nogood is stronger. It has to be restated, which takes a
    // name for each variable, so with a partial weight body the literals are kept apart instead.
    const coincide = new Set(literals).size < literals.length;
    const isPartial = (body: number): boolean =>
      variables.kind(bodies.weightVariableIn(body)) === VariableKind.PartialWeight;
    if (external.some(isPartial)) {
      if (coincide) literals = external.map((body) => bodies.newVariable(body, flags));
    } else if (coincide || theory.sets.sizeOf(set) === 1) return;
    else {
      const inSet = this.membership(set);
      for (const l of literals)
        if (inSet(-l)) this.members.set(this.positionOf(-l, set), KEPT_WHOLE);
    }
    const variable = variables.create(VariableKind.LoopSet, set);
    this.setVariables.set(set, variable);
    const nogood = [variable].concat(literals.map((literal) => -literal));
    theory.addNogood(Origin.LoopBodies | flags, claim, nogood);
  }

  private addWhole(atom: number, claim: number, flags: number): void {
    const { theory } = this;
    const external = Array.from(theory.claimAt(claim).subarray(1));
    const literals = external.map((body) => -theory.bodies.literal(body, flags & Flag.Implicit));
    theory.addNogood(Origin.Loop | flags, claim, [atom].concat(literals));
  }

  private addPaperForm(atom: number, set: number, required: boolean): void {
    const external = this.externalSubsets(set, required ? DEFAULT_SUBSET_LIMIT : FEW_SUBSETS);
    if (external) {
      const weighted = this.rulesOf(set).some((rule) => this.theory.program.isWeight(rule));
      this.addWhole(atom, this.theory.claim(set, external), weighted ? Flag.Subsets : 0);
    } else if (this.theory.semantics.strict) {
      throw new LimitError(
        `a weight rule has more than ${DEFAULT_SUBSET_LIMIT} external bodies in the loop on line ${this.theory.line}`,
      );
    }
  }

  private positionOf(atom: number, set: number): number {
    const { members, starts } = this.theory.sets;
    return positionIn(members.data, starts.data[set], starts.data[set + 1], atom);
  }
}
