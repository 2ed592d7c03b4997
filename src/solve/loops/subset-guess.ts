// A cheap first try at the minimality test. It derives the atoms of a total assignment anew, taking
// one true head atom at random from each disjunction; what it never reaches is an unfounded set.
// In saturation encodings a few tries often find one, at a fraction of the cost of a SAT call.
import { IntList } from "../../base/int-list.js";
import { mix } from "../../base/int-map.js";
import type { Supports } from "./supports.js";

const TRIES = 8;

export class SubsetGuess {
  /** By literal, after `guess`: 1 for T a if a is true and was not derived. */
  readonly lost: Uint8Array;
  private readonly supports: Supports;
  private readonly representative: Int32Array;
  private readonly values: Int8Array;
  /** The atoms of the components with head cycles, and their supports. */
  private readonly atoms: number[] = [];
  private readonly members: number[] = [];
  /** Each support's slack without its false and lost terms: it applies from 0 upwards. */
  private readonly slacks: Float64Array;
  private readonly startingSlacks: Float64Array;
  private readonly derived = new IntList();
  /** Disjunctions that apply. They wait until nothing else does, as they may be satisfied by then. */
  private readonly deferred = new IntList();
  private draws = 0;

  constructor(supports: Supports, representative: Int32Array, values: Int8Array) {
    const { components, heads, disjunctive } = supports;
    this.supports = supports;
    this.representative = representative;
    this.values = values;
    this.lost = new Uint8Array(2 * components.length);
    this.slacks = new Float64Array(disjunctive.length);
    this.startingSlacks = new Float64Array(disjunctive.length);
    const componentOf = (support: number): number => components[heads.items[heads.starts[support]]];
    const cyclic = new Set<number>();
    disjunctive.forEach((flag, support) => {
      if (flag) cyclic.add(componentOf(support));
    });
    for (let atom = 1; atom < components.length; atom++) {
      if (cyclic.has(components[atom])) this.atoms.push(atom);
    }
    for (let support = 0; support < disjunctive.length; support++) {
      if (cyclic.has(componentOf(support))) this.members.push(support);
    }
  }

  /** An unfounded true atom, or 0 if every try derived them all. */
  guess(): number {
    const { atoms, lost, startingSlacks } = this;
    const { starts, items } = this.supports.dependents;
    for (const support of this.members) startingSlacks[support] = this.slackInModel(support);
    for (const atom of atoms) {
      if (!this.holds(2 * atom)) continue;
      for (let i = starts[atom]; i < starts[atom + 1]; i += 2) {
        startingSlacks[items[i]] -= items[i + 1];
      }
    }
    for (let tries = 0; tries < TRIES; tries++) {
      for (const atom of atoms) lost[2 * atom] = this.holds(2 * atom) ? 1 : 0;
      this.slacks.set(startingSlacks);
      this.deriveAll();
      for (const atom of atoms) if (lost[2 * atom]) return atom;
    }
    return 0;
  }

  private holds(literal: number): boolean {
    return this.values[this.representative[literal]] > 0;
  }

  private deriveAll(): void {
    const { slacks, derived, deferred } = this;
    const { starts, items } = this.supports.dependents;
    for (const support of this.members) if (slacks[support] >= 0) this.apply(support);
    while (derived.length > 0 || deferred.length > 0) {
      if (derived.length === 0) {
        this.choose(deferred.pop());
        continue;
      }
      const atom = derived.pop();
      for (let i = starts[atom]; i < starts[atom + 1]; i += 2) {
        const before = slacks[items[i]];
        slacks[items[i]] += items[i + 1];
        if (before < 0 && slacks[items[i]] >= 0) this.apply(items[i]);
      }
    }
  }

  private slackInModel(support: number): number {
    const { guards, terms, weights } = this.supports;
    for (let i = guards.starts[support]; i < guards.starts[support + 1]; i++) {
      if (!this.holds(guards.items[i])) return -Infinity;
    }
    let slack = this.supports.slacks[support];
    for (let i = terms.starts[support]; i < terms.starts[support + 1]; i++) {
      if (!this.holds(terms.items[i])) slack -= weights[i];
    }
    return slack;
  }

  private apply(support: number): void {
    const { heads, disjunctive } = this.supports;
    if (disjunctive[support]) this.deferred.push(support);
    else {
      for (let i = heads.starts[support]; i < heads.starts[support + 1]; i++) {
        this.derive(heads.items[i]);
      }
    }
  }

  private choose(support: number): void {
    const { starts, items } = this.supports.heads;
    let chosen = 0;
    let candidates = 0;
    for (let i = starts[support]; i < starts[support + 1]; i++) {
      if (!this.holds(2 * items[i])) continue;
      if (!this.lost[2 * items[i]]) return;
      if ((mix(++this.draws) >>> 0) % ++candidates === 0) chosen = items[i];
    }
    this.derive(chosen);
  }

  private derive(atom: number): void {
    if (this.lost[2 * atom]) this.derived.push(atom);
    this.lost[2 * atom] = 0;
  }
}
