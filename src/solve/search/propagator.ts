import { IntList } from "../../base/int-list.js";
import { IntMap, mix } from "../../base/int-map.js";
import type { Completion } from "../encode/completion.js";
import { LoopReasons } from "../loops/loop-reasons.js";
import { findSupports } from "../loops/supports.js";
import { UnfoundedSets } from "../loops/unfounded.js";
import { Assignment, isLoopReason, NO_REASON, reasonIndex } from "./assignment.js";
import { Clauses, Flag, HEADER, SIZE } from "./clauses.js";
import { Inequalities } from "./inequalities.js";

/** The paper's NogoodPropagation, over representatives: clauses, then weights, then loops. */
export class Propagator {
  readonly completion: Completion;
  readonly representative: Int32Array;
  readonly assignment: Assignment;
  readonly clauses: Clauses;
  readonly inequalities: Inequalities;
  readonly loops: LoopReasons;
  /** Absent for a tight program. */
  readonly unfounded: UnfoundedSets | undefined;
  /** By inequality: 1 once the links of its literals are in the proof. */
  readonly linked: Uint8Array;
  /** A clause that was false at level 0 when it was added. */
  private violated = NO_REASON;

  constructor(completion: Completion, representative: Int32Array, components: Int32Array) {
    const assignment = new Assignment(completion.bodies.variables);
    this.completion = completion;
    this.representative = representative;
    this.assignment = assignment;
    this.clauses = new Clauses(assignment);
    this.inequalities = new Inequalities(completion.inequalities, representative, assignment);
    this.linked = new Uint8Array(completion.inequalities.length);
    this.loops = new LoopReasons(representative);
    if (components.some((component) => component !== 0)) {
      const supports = findSupports(completion.bodies, components);
      this.unfounded = new UnfoundedSets(supports, representative, assignment, this.loops);
    }
    this.load();
    this.violated = this.propagate();
    if (this.violated === NO_REASON) this.simplify();
  }

  /** Whether a conflict at level 0 waits to be reported. Clauses must then stay where they are. */
  get stuck(): boolean {
    return this.violated !== NO_REASON;
  }

  /** Propagates to a fixpoint, or returns a conflict. */
  propagate(): number {
    const { assignment, clauses, inequalities, unfounded } = this;
    let conflict = this.violated;
    while (conflict === NO_REASON) {
      conflict = clauses.propagate();
      if (conflict !== NO_REASON) break;
      const { size } = assignment;
      conflict = inequalities.propagate();
      if (conflict !== NO_REASON || assignment.size > size) continue;
      if (unfounded) conflict = unfounded.propagate();
      if (assignment.size === size) break;
    }
    return conflict;
  }

  backtrack(level: number): void {
    const size = this.assignment.sizeAt(level);
    this.clauses.backtrack(size);
    this.inequalities.backtrack(size);
    this.unfounded?.backtrack(size);
    this.loops.backtrack(size);
    this.assignment.backtrack(level);
  }

  /** At level 0, adds the clause that is open in the arena. */
  add(clause: number): void {
    if (!this.clauses.attachAndAssert(clause) && !this.stuck) this.violated = clause;
  }

  /**
   * The reason for a literal, or with `NO_LITERAL` a conflict, as a clause. That may be a temporary
   * one, which can move the arena and need not hold the literal itself.
   */
  explain(reason: number, implied: number): number {
    if (reason > 0) return reason;
    const { clauses } = this;
    if (isLoopReason(reason)) {
      const clause = clauses.open(this.loops.isLogged(reason) ? 0 : Flag.Pending);
      this.loops.explain(reason, clauses.arena);
      return clauses.close(clause);
    }
    const clause = clauses.open(this.linked[reasonIndex(reason)] ? 0 : Flag.Pending);
    this.inequalities.explain(reasonIndex(reason), implied, clauses.arena);
    return clauses.close(clause);
  }

  private load(): void {
    const { completion, clauses } = this;
    const marks = new Uint8Array(this.representative.length);
    const literals = new IntList();
    // Shifting a disjunction yields the same clause once for each head atom.
    const byHash = new IntMap();
    for (let index = 0; index < completion.clauses && !this.stuck; index++) {
      if (this.substitute(index, literals, marks)) {
        let hash = 0;
        for (let i = 0; i < literals.length; i++) hash = (hash + mix(literals.data[i])) | 0;
        const key = hash & 0x3fffffff;
        if (literals.length < 2 || !this.hasJust(byHash.get(key), marks, literals.length)) {
          const clause = clauses.open(Flag.Pending, index);
          clauses.arena.pushAll(literals.data, 0, literals.length);
          this.add(clause);
          if (literals.length >= 2) byHash.set(key, clause);
        }
      }
      while (literals.length > 0) marks[literals.pop()] = 0;
    }
  }

  /** Collects and marks the open representatives of a completion clause, unless it always holds. */
  private substitute(index: number, out: IntList, marks: Uint8Array): boolean {
    const { representative } = this;
    const { starts, literals, hidden } = this.completion;
    const { values } = this.assignment;
    const start = starts.data[index];
    const end = starts.data[index + 1];
    // Literals may merge only if the proof can restate the clause, and so name them all.
    let merge = true;
    for (let i = start; i < end; i++) {
      const literal = representative[literals.data[i]];
      if (values[literal] > 0) return false;
      if (values[literal] === 0 && hidden[literal >> 1]) merge = false;
    }
    for (let i = start; i < end; i++) {
      const literal = representative[literals.data[i]];
      if (marks[literal ^ 1]) return false;
      if (values[literal] < 0 || (merge && marks[literal])) continue;
      marks[literal] = 1;
      out.push(literal);
    }
    return true;
  }

  private hasJust(clause: number, marks: Uint8Array, size: number): boolean {
    const { data } = this.clauses.arena;
    if (data[clause + SIZE] !== size) return false;
    for (let i = 0; i < size; i++) if (!marks[data[clause + HEADER + i]]) return false;
    return true;
  }

  /** Takes what level 0 has settled out of the completion, while all of that is still pending. */
  private simplify(): void {
    const { clauses } = this;
    const { values } = this.assignment;
    const { data, length } = clauses.arena;
    for (let clause = HEADER; clause < length; clause += HEADER + data[clause + SIZE]) {
      let satisfied = false;
      for (let i = 0; i < data[clause + SIZE]; i++) {
        satisfied ||= values[data[clause + HEADER + i]] > 0;
      }
      if (satisfied && clauses.implied(clause) === 0) clauses.discard(clause);
    }
    clauses.collect(true);
    this.inequalities.dropSatisfied();
  }
}
