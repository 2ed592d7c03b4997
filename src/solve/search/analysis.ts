// The paper's ConflictAnalysis: resolution to the first unique implication point, and then removal of
// the literals that the others imply. Hidden variables are resolved away on every level.
import { IntList } from "../../base/int-list.js";
import type { Justification } from "../log/justification.js";
import { NO_REASON } from "./assignment.js";
import { FLAGS, Flag, HEADER, SIZE, TAG } from "./clauses.js";
import { NO_LITERAL } from "./literals.js";
import type { DecisionOrder } from "./order.js";
import type { Propagator } from "./propagator.js";

const Mark = { None: 0, Implied: 1, NotImplied: 2 } as const;

export class ConflictAnalysis {
  /** The result, with the asserted literal first. */
  readonly lemma = new IntList();
  /** The number of levels in the lemma, and the highest but for that of its first literal. */
  glue = 0;
  backjumpLevel = 0;
  conflicts = 0;
  private readonly propagator: Propagator;
  private readonly order: DecisionOrder;
  private readonly justification: Justification;
  /** By variable: whether the lemma's assignment is known to imply its value. */
  private readonly marks: Uint8Array;
  private readonly marked = new IntList();
  /** By level: the latest `stamp` at which the lemma had a literal on it. */
  private readonly levelStamps: Int32Array;
  private stamp = 0;
  private readonly stack = new IntList();
  /** Whether the proof may lack something that was used. */
  private incomplete = false;

  constructor(propagator: Propagator, order: DecisionOrder, justification: Justification) {
    const variables = propagator.assignment.levels.length;
    this.propagator = propagator;
    this.order = order;
    this.justification = justification;
    this.marks = new Uint8Array(variables);
    this.levelStamps = new Int32Array(variables + 2);
  }

  /**
   * Finds a lemma and logs what makes it RUP. False, with no lemma, if the conflict needs no
   * decision above the root level.
   */
  analyze(conflict: number, rootLevel: number): boolean {
    const { arena } = this.propagator.clauses;
    const { length } = arena;
    this.incomplete = false;
    this.conflicts++;
    const learned = this.resolve(conflict, rootLevel);
    if (learned) {
      this.resolveHidden();
      this.minimize();
      this.measure();
    } else this.lemma.clear();
    arena.length = length;
    while (this.marked.length > 0) this.marks[this.marked.pop()] = Mark.None;
    if (this.incomplete || !learned) this.justification.justifyConflict(conflict, this.lemma);
    return learned;
  }

  private resolve(conflict: number, rootLevel: number): boolean {
    const { lemma, marks, propagator } = this;
    const { trail, reasons, levels } = propagator.assignment;
    const { hidden } = propagator.completion;
    let { level, size: position } = propagator.assignment;
    if (level <= rootLevel) return false;
    lemma.clear();
    lemma.push(NO_LITERAL);
    let open = this.addLiterals(propagator.explain(conflict, NO_LITERAL), level);
    for (;;) {
      if (open === 0) {
        // A nogood that is not watched can be violated well below the current level.
        this.measure();
        level = this.backjumpLevel;
        if (level <= rootLevel) return false;
        const { data, length } = lemma;
        lemma.length = 1;
        for (let i = 1; i < length; i++) if (levels[data[i] >> 1] < level) lemma.push(data[i]);
        open = length - lemma.length;
        position = propagator.assignment.sizeAt(level);
      }
      do position--;
      while (marks[trail[position] >> 1] === Mark.None);
      const literal = trail[position];
      if (--open === 0 && !hidden[literal >> 1]) {
        lemma.data[0] = literal ^ 1;
        return true;
      }
      open += this.addLiterals(propagator.explain(reasons[literal >> 1], literal), level);
    }
  }

  /** Takes in the new literals of a clause, and counts those on the conflict level. */
  private addLiterals(clause: number, conflictLevel: number): number {
    const { marks, propagator } = this;
    const { levels } = propagator.assignment;
    const { data } = propagator.clauses.arena;
    const flags = data[clause + FLAGS];
    if (flags & Flag.Pending) this.incomplete = true;
    else if (flags & Flag.Learned) data[clause + TAG] = this.conflicts;
    let open = 0;
    for (let i = clause + HEADER, end = i + data[clause + SIZE]; i < end; i++) {
      const variable = data[i] >> 1;
      if (marks[variable] !== Mark.None) continue;
      const level = levels[variable];
      if (level === 0) {
        if (!this.justification.justified[variable]) this.incomplete = true;
        continue;
      }
      this.mark(variable, Mark.Implied);
      this.order.bump(variable);
      if (level === conflictLevel) open++;
      else this.lemma.push(data[i]);
    }
    return open;
  }

  private resolveHidden(): void {
    const { lemma, propagator } = this;
    const { hidden } = propagator.completion;
    const { reasons } = propagator.assignment;
    let kept = 1;
    for (let i = 1; i < lemma.length; i++) {
      const literal = lemma.data[i];
      if (!hidden[literal >> 1]) lemma.data[kept++] = literal;
      else this.addLiterals(propagator.explain(reasons[literal >> 1], literal ^ 1), -1);
    }
    lemma.length = kept;
  }

  private minimize(): void {
    const { lemma, levelStamps } = this;
    const { levels, reasons } = this.propagator.assignment;
    const { data, length } = lemma;
    const stamp = ++this.stamp;
    for (let i = 1; i < length; i++) levelStamps[levels[data[i] >> 1]] = stamp;
    let kept = 1;
    for (let i = 1; i < length; i++) {
      if (reasons[data[i] >> 1] === NO_REASON || !this.isImplied(data[i])) data[kept++] = data[i];
    }
    lemma.length = kept;
  }

  /** Whether the reason for a false literal rests, at any depth, on the lemma alone. */
  private isImplied(root: number): boolean {
    const { marks, stack, levelStamps, stamp, propagator } = this;
    const { levels, reasons } = propagator.assignment;
    const { arena } = propagator.clauses;
    let incomplete = false;
    let variable = root >> 1;
    let clause = propagator.explain(reasons[variable], root ^ 1);
    let at = clause + HEADER;
    for (;;) {
      const { data } = arena;
      if (at === clause + HEADER + data[clause + SIZE]) {
        if (incomplete || data[clause + FLAGS] & Flag.Pending) this.incomplete = true;
        if (stack.length === 0) return true;
        this.mark(variable, Mark.Implied);
        at = stack.pop();
        clause = stack.pop();
        variable = stack.pop();
        continue;
      }
      const literal = data[at++];
      const next = literal >> 1;
      if (next === variable || marks[next] === Mark.Implied) continue;
      if (levels[next] === 0) {
        if (!this.justification.justified[next]) incomplete = true;
        continue;
      }
      const reason = reasons[next];
      const hopeless = reason === NO_REASON || levelStamps[levels[next]] !== stamp;
      if (hopeless || marks[next] === Mark.NotImplied) break;
      stack.push(variable);
      stack.push(clause);
      stack.push(at);
      variable = next;
      clause = propagator.explain(reason, literal ^ 1);
      at = clause + HEADER;
    }
    if (stack.length > 0) this.mark(variable, Mark.NotImplied);
    for (let i = 3; i < stack.length; i += 3) this.mark(stack.data[i], Mark.NotImplied);
    stack.clear();
    return false;
  }

  private measure(): void {
    const { lemma, levelStamps } = this;
    const { levels } = this.propagator.assignment;
    const stamp = ++this.stamp;
    this.glue = 1;
    this.backjumpLevel = 0;
    for (let i = 1; i < lemma.length; i++) {
      const level = levels[lemma.data[i] >> 1];
      if (levelStamps[level] !== stamp) this.glue++;
      levelStamps[level] = stamp;
      if (level > this.backjumpLevel) this.backjumpLevel = level;
    }
  }

  private mark(variable: number, mark: number): void {
    this.marks[variable] = mark;
    this.marked.push(variable);
  }
}
