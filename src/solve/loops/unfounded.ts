// The loop part of the paper's NogoodPropagation. Of the atoms that have lost their source it takes
// a small unfounded set, and falsifies one atom at a time, as unit propagation often does the rest.
import { IntList } from "../../base/int-list.js";
import { type Assignment, NO_REASON } from "../search/assignment.js";
import type { LoopReasons } from "./loop-reasons.js";
import { Sources } from "./sources.js";
import { SubsetGuess } from "./subset-guess.js";
import { SupportKind, type Supports } from "./supports.js";

export class UnfoundedSets {
  private readonly supports: Supports;
  private readonly representative: Int32Array;
  private readonly assignment: Assignment;
  private readonly reasons: LoopReasons;
  private readonly sources: Sources;
  private subsetGuess: SubsetGuess | undefined;
  /** The paper's U, and how much of it is false. */
  private readonly set = new IntList();
  private falsified = 0;
  /** How many of `sources.unfounded` are false. */
  private settled = 0;
  /** By literal, while a set is being built: 1 for T a if a is in it. */
  private readonly inSet: Uint8Array;
  private readonly blockers = new IntList();
  private readonly isBlocker: Uint8Array;

  constructor(
    supports: Supports,
    representative: Int32Array,
    assignment: Assignment,
    reasons: LoopReasons,
  ) {
    this.supports = supports;
    this.representative = representative;
    this.assignment = assignment;
    this.reasons = reasons;
    this.sources = new Sources(supports, representative, assignment);
    this.inSet = new Uint8Array(2 * supports.components.length);
    this.isBlocker = new Uint8Array(representative.length);
  }

  /** Falsifies one unfounded atom if there is any, or returns a conflict if it is true. */
  propagate(): number {
    const { set } = this;
    while (this.falsified < set.length && this.valueOf(2 * set.data[this.falsified]) < 0) {
      this.falsified++;
    }
    if (this.falsified === set.length) {
      const seed = this.nextUnfounded();
      if (seed === 0) return NO_REASON;
      this.growSet(seed, this.sources.lost);
      this.recordSet();
    }
    const atom = set.data[this.falsified];
    const reason = this.reasons.addReason(atom);
    if (this.valueOf(2 * atom) > 0) return reason;
    this.assignment.assign(this.representative[2 * atom + 1], reason);
    return NO_REASON;
  }

  /** A conflict of a total assignment with an unfounded set, if a few cheap tries find one. */
  guessConflict(): number {
    this.subsetGuess ??= new SubsetGuess(
      this.supports,
      this.representative,
      this.assignment.values,
    );
    const seed = this.subsetGuess.guess();
    if (seed === 0) return NO_REASON;
    this.growSet(seed, this.subsetGuess.lost);
    this.recordSet();
    return this.reasons.addReason(seed);
  }

  /** The conflict between a total assignment and an unfounded set of its true atoms. */
  conflictWith(atoms: readonly number[]): number {
    const { components } = this.supports;
    // No atom depends on a higher component, so the part in the lowest is unfounded by itself.
    const lowest = atoms.reduce((least, atom) => Math.min(least, components[atom]), Infinity);
    this.set.clear();
    for (const atom of atoms) if (components[atom] === lowest) this.include(atom);
    this.recordSet();
    return this.reasons.addReason(this.set.data[0]);
  }

  backtrack(size: number): void {
    this.sources.backtrack(size);
    this.set.clear();
    this.falsified = 0;
    this.settled = 0;
  }

  private valueOf(literal: number): number {
    return this.assignment.values[this.representative[literal]];
  }

  /** An unfounded atom that is not false, or 0. A true one ends the round soonest. */
  private nextUnfounded(): number {
    const { unfounded } = this.sources;
    for (; this.settled < unfounded.length; this.settled++) {
      if (this.valueOf(2 * unfounded.data[this.settled]) >= 0) return unfounded.data[this.settled];
    }
    this.settled = 0;
    this.sources.release();
    this.sources.update();
    for (let i = 0; i < unfounded.length; i++) {
      if (this.valueOf(2 * unfounded.data[i]) > 0) return unfounded.data[i];
    }
    return unfounded.length > 0 ? unfounded.data[0] : 0;
  }

  private include(atom: number): void {
    this.inSet[2 * atom] = 1;
    this.set.push(atom);
  }

  /** Adds lost atoms to the seed until every support of the set is blocked or needs the set. */
  private growSet(seed: number, lost: Uint8Array): void {
    const { set, inSet, sources } = this;
    const { byHead, terms, weights, components } = this.supports;
    set.clear();
    this.include(seed);
    for (let next = 0; next < set.length; next++) {
      const atom = set.data[next];
      for (let i = byHead.starts[atom]; i < byHead.starts[atom + 1]; i++) {
        const support = byHead.items[i];
        if (sources.falseGuard(support) >= 0 || this.trueHeadOutside(support, lost) >= 0) continue;
        const end = terms.starts[support + 1];
        let slack = this.supports.slacks[support];
        for (let term = terms.starts[support]; term < end; term++) {
          const literal = terms.items[term];
          if (inSet[literal] || this.valueOf(literal) < 0) slack -= weights[term];
        }
        for (let term = terms.starts[support]; term < end && slack >= 0; term++) {
          const literal = terms.items[term];
          if (!lost[literal] || inSet[literal] || this.valueOf(literal) < 0) continue;
          if (components[literal >> 1] !== components[atom]) continue;
          this.include(literal >> 1);
          slack -= weights[term];
        }
      }
    }
  }

  /** Finds the set's blockers and stores both. */
  private recordSet(): void {
    const { set, blockers } = this;
    const { byHead, kinds } = this.supports;
    let exact = true;
    for (let next = 0; next < set.length; next++) {
      const atom = set.data[next];
      for (let i = byHead.starts[atom]; i < byHead.starts[atom + 1]; i++) {
        const support = byHead.items[i];
        if (this.blockIfExternal(support) && kinds[support] !== SupportKind.Plain) exact = false;
      }
    }
    this.reasons.addSet(set, blockers, exact, this.assignment.size);
    this.falsified = 0;
    for (let i = 0; i < set.length; i++) this.inSet[2 * set.data[i]] = 0;
    while (blockers.length > 0) this.isBlocker[blockers.pop()] = 0;
  }

  /** Whether the support could do without the set. If so, notes what keeps it from that. */
  private blockIfExternal(support: number): boolean {
    const { inSet } = this;
    const { terms, weights } = this.supports;
    const start = terms.starts[support];
    const end = terms.starts[support + 1];
    let slack = this.supports.slacks[support];
    for (let term = start; term < end; term++) if (inSet[terms.items[term]]) slack -= weights[term];
    if (slack < 0) return false;
    const guard = this.sources.falseGuard(support);
    const head = guard < 0 ? this.trueHeadOutside(support, inSet) : -1;
    if (guard >= 0 || head >= 0) {
      this.block(guard >= 0 ? guard : head ^ 1);
      return true;
    }
    for (let term = start; term < end && slack >= 0; term++) {
      if (this.valueOf(terms.items[term]) >= 0) continue;
      this.block(terms.items[term]);
      slack -= weights[term];
    }
    if (slack >= 0) throw new Error("a set taken for unfounded has external support");
    return true;
  }

  /** T a for a true atom of a disjunctive head that is not among the marked ones, or -1. */
  private trueHeadOutside(support: number, marked: Uint8Array): number {
    const { heads, disjunctive } = this.supports;
    if (!disjunctive[support]) return -1;
    for (let i = heads.starts[support]; i < heads.starts[support + 1]; i++) {
      const literal = 2 * heads.items[i];
      if (!marked[literal] && this.valueOf(literal) > 0) return literal;
    }
    return -1;
  }

  private block(literal: number): void {
    if (!this.isBlocker[literal]) this.blockers.push(literal);
    this.isBlocker[literal] = 1;
  }
}
