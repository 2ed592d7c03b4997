// Source pointers. Each cyclic atom points to a support, and the pointers have no cycle. After
// `update`, the source of every atom that is not false can derive it, or the atom is unfounded.
//
// An atom that is false or unfounded keeps the source it had. That source was good before the
// current level, which is undone whenever the atom is freed, so backtracking needs no repair.
// A weight support that loses any term is judged afresh: what remains may rest on its own head.
import { type Adjacency, adjacency } from "../../base/graph.js";
import { IntList } from "../../base/int-list.js";
import type { Assignment } from "../search/assignment.js";
import { SupportKind, type Supports } from "./supports.js";

const NO_SOURCE = -1;

export class Sources {
  /** After `update`, the atoms left without a source. `lost` marks them until `release`. */
  readonly unfounded = new IntList();
  /** By literal, so that any term can be looked up: 1 for T a if atom a has lost its source. */
  readonly lost: Uint8Array;
  private readonly supports: Supports;
  private readonly assignment: Assignment;
  private readonly representative: Int32Array;
  private readonly sources: Int32Array;
  /** Each support's slack, less the weight of its terms that are lost. */
  private readonly slacks: Float64Array;
  /** For a plain support the representative of its guard, and otherwise -1. */
  private readonly plainGuards: Int32Array;
  /** For each representative, the supports that suffer when it is false. */
  private readonly watchers: Adjacency;
  private readonly regained = new IntList();
  private head = -1;

  constructor(supports: Supports, representative: Int32Array, assignment: Assignment) {
    const { kinds, guards, terms, components } = supports;
    this.supports = supports;
    this.assignment = assignment;
    this.representative = representative;
    this.lost = new Uint8Array(2 * components.length);
    this.sources = new Int32Array(components.length).fill(NO_SOURCE);
    this.slacks = supports.slacks.slice();
    this.plainGuards = kinds.map((kind, support) =>
      kind === SupportKind.Plain ? representative[guards.items[guards.starts[support]]] : -1,
    );
    this.watchers = adjacency(representative.length, (add) => {
      for (let support = 0; support < kinds.length; support++) {
        for (let i = guards.starts[support]; i < guards.starts[support + 1]; i++) {
          add(representative[guards.items[i]], support);
        }
        if (kinds[support] !== SupportKind.Weight) continue;
        for (let i = terms.starts[support]; i < terms.starts[support + 1]; i++) {
          add(representative[terms.items[i]], support);
        }
      }
    });
  }

  /** Catches up with the trail, which must be closed under unit propagation. */
  update(): void {
    const { trail, size } = this.assignment;
    const { starts, items } = this.watchers;
    if (this.head < 0) {
      this.supports.components.forEach((component, atom) => {
        if (component !== 0) this.lose(atom);
      });
    } else {
      for (let next = this.head; next < size; next++) {
        const falsified = trail[next] ^ 1;
        for (let i = starts[falsified]; i < starts[falsified + 1]; i++) this.withdraw(items[i]);
      }
    }
    this.head = size;
    if (this.unfounded.length === 0) return;
    this.spreadLoss();
    this.findSources();
  }

  release(): void {
    while (this.unfounded.length > 0) this.lost[2 * this.unfounded.pop()] = 0;
  }

  backtrack(size: number): void {
    this.head = Math.min(this.head, size);
    this.release();
  }

  /** The first guard of the support that is false, or -1. */
  falseGuard(support: number): number {
    const { starts, items } = this.supports.guards;
    for (let i = starts[support]; i < starts[support + 1]; i++) {
      if (this.assignment.values[this.representative[items[i]]] < 0) return items[i];
    }
    return -1;
  }

  private lose(atom: number): void {
    if (this.lost[2 * atom] || this.assignment.values[this.representative[2 * atom]] < 0) return;
    this.lost[2 * atom] = 1;
    this.unfounded.push(atom);
  }

  private withdraw(support: number): void {
    const { starts, items } = this.supports.heads;
    for (let i = starts[support]; i < starts[support + 1]; i++) {
      if (this.sources[items[i]] === support) this.lose(items[i]);
    }
  }

  private spreadLoss(): void {
    const { unfounded, slacks } = this;
    const { starts, items } = this.supports.dependents;
    for (let next = 0; next < unfounded.length; next++) {
      const atom = unfounded.data[next];
      for (let i = starts[atom]; i < starts[atom + 1]; i += 2) {
        slacks[items[i]] -= items[i + 1];
        this.withdraw(items[i]);
      }
    }
  }

  private findSources(): void {
    const { unfounded, lost, slacks } = this;
    const { byHead, dependents } = this.supports;
    const atoms = unfounded.data;
    for (let next = 0; next < unfounded.length; next++) {
      const atom = atoms[next];
      for (let i = byHead.starts[atom]; i < byHead.starts[atom + 1] && lost[2 * atom]; i++) {
        if (this.canDerive(byHead.items[i])) this.offer(byHead.items[i]);
      }
    }
    this.spreadGain();
    let kept = 0;
    for (let next = 0; next < unfounded.length; next++) {
      const atom = atoms[next];
      if (!lost[2 * atom]) continue;
      atoms[kept++] = atom;
      for (let i = dependents.starts[atom]; i < dependents.starts[atom + 1]; i += 2) {
        slacks[dependents.items[i]] += dependents.items[i + 1];
      }
    }
    unfounded.length = kept;
  }

  /** Breadth first, which keeps the chains of sources short and so later losses small. */
  private spreadGain(): void {
    const { regained, slacks } = this;
    const { starts, items } = this.supports.dependents;
    for (let next = 0; next < regained.length; next++) {
      const atom = regained.data[next];
      for (let i = starts[atom]; i < starts[atom + 1]; i += 2) {
        slacks[items[i]] += items[i + 1];
        if (this.canDerive(items[i])) this.offer(items[i]);
      }
    }
    regained.clear();
  }

  private offer(support: number): void {
    const { starts, items } = this.supports.heads;
    for (let i = starts[support]; i < starts[support + 1]; i++) {
      const atom = items[i];
      if (!this.lost[2 * atom]) continue;
      this.lost[2 * atom] = 0;
      this.sources[atom] = support;
      this.regained.push(atom);
    }
  }

  private canDerive(support: number): boolean {
    if (this.slacks[support] < 0) return false;
    const { values } = this.assignment;
    const guard = this.plainGuards[support];
    if (guard >= 0) return values[guard] >= 0;
    if (this.falseGuard(support) >= 0) return false;
    const { terms, weights } = this.supports;
    let slack = this.slacks[support];
    for (let i = terms.starts[support]; i < terms.starts[support + 1] && slack >= 0; i++) {
      if (values[this.representative[terms.items[i]]] < 0) slack -= weights[i];
    }
    return slack >= 0;
  }
}
