// Logs what a lemma rests on and the proof still lacks. Nothing enters the proof when it is made or
// propagates, only when a conflict is traced back through it, so unused nogoods never appear.
import { IntList } from "../../base/int-list.js";
import { StepCode } from "../../model/steps.js";
import type { LoopNogood } from "../loops/loop-reasons.js";
import { isLoopReason, NO_REASON, reasonIndex } from "../search/assignment.js";
import { FLAGS, Flag, HEADER, learnedFlags, SIZE, TAG } from "../search/clauses.js";
import { NO_LITERAL } from "../search/literals.js";
import type { Propagator } from "../search/propagator.js";
import type { ProofLog } from "./proof-log.js";

export class Justification {
  /** By variable: 1 if it is assigned at level 0 and a checker can tell. */
  readonly justified: Uint8Array;
  /** The loop nogoods just used, to be learned: each as its flags, its size and its literals. */
  readonly usedLoops = new IntList();
  /** The decisions that the latest conflict or value rests on. */
  readonly decisions: number[] = [];
  private readonly propagator: Propagator;
  private readonly log: ProofLog;
  private readonly visited: Uint8Array;
  /** The trail positions of the literals that the conflict rests on. */
  private readonly cone = new IntList();
  private readonly clause = new IntList();
  private readonly stated = new IntList();
  private readonly marks: Uint8Array;

  constructor(propagator: Propagator, log: ProofLog) {
    const variables = propagator.assignment.levels.length;
    this.propagator = propagator;
    this.log = log;
    this.justified = new Uint8Array(variables);
    this.visited = new Uint8Array(variables);
    this.marks = new Uint8Array(2 * variables);
  }

  /** Lets a checker reach the conflict from the decisions and the complements of `lemma`. */
  justifyConflict(conflict: number, lemma: IntList): void {
    for (let i = 0; i < lemma.length; i++) this.visited[lemma.data[i] >> 1] = 1;
    this.visitReason(conflict, NO_LITERAL);
    this.logCone();
    this.logReason(conflict);
    for (let i = 0; i < lemma.length; i++) this.visited[lemma.data[i] >> 1] = 0;
  }

  /** Lets a checker reach the variable's value from the decisions. */
  justifyValue(variable: number): void {
    this.visit(variable);
    this.logCone();
  }

  private visit(variable: number): void {
    if (this.visited[variable] || this.justified[variable]) return;
    this.visited[variable] = 1;
    this.cone.push(this.propagator.assignment.positions[variable]);
  }

  private visitReason(reason: number, implied: number): void {
    const { clauses, completion, representative } = this.propagator;
    const { arena } = clauses;
    const { length } = arena;
    const clause = this.propagator.explain(reason, implied);
    const { data } = arena;
    if (reason > 0 && data[clause + FLAGS] & Flag.Pending) {
      // The checker's clause still has the literals that level 0 took out of ours.
      const index = data[clause + TAG];
      for (let i = completion.starts.data[index]; i < completion.starts.data[index + 1]; i++) {
        this.visit(representative[completion.literals.data[i]] >> 1);
      }
    } else for (let i = 0; i < data[clause + SIZE]; i++) this.visit(data[clause + HEADER + i] >> 1);
    arena.length = length;
  }

  /** In trail order, because a restated clause leans on the values before it at level 0. */
  private logCone(): void {
    const { cone } = this;
    const { trail, reasons, levels } = this.propagator.assignment;
    for (let next = 0; next < cone.length; next++) {
      const literal = trail[cone.data[next]];
      if (reasons[literal >> 1] !== NO_REASON) this.visitReason(reasons[literal >> 1], literal);
    }
    cone.view().sort();
    this.decisions.length = 0;
    for (let next = 0; next < cone.length; next++) {
      const variable = trail[cone.data[next]] >> 1;
      if (reasons[variable] !== NO_REASON) this.logReason(reasons[variable]);
      else this.decisions.push(trail[cone.data[next]]);
      if (levels[variable] === 0) this.justified[variable] = 1;
      this.visited[variable] = 0;
    }
    cone.clear();
  }

  private logReason(reason: number): void {
    const { clauses, loops, linked, completion } = this.propagator;
    if (reason > 0) {
      const { data } = clauses.arena;
      if (data[reason + FLAGS] & Flag.Pending) this.logCompletion(data[reason + TAG]);
      data[reason + FLAGS] &= ~Flag.Pending;
    } else if (isLoopReason(reason)) {
      if (!loops.isLogged(reason)) this.logLoop(loops.takeNogood(reason));
    } else if (!linked[reasonIndex(reason)]) {
      linked[reasonIndex(reason)] = 1;
      for (const literal of completion.inequalities[reasonIndex(reason)].literals) {
        this.log.link(literal);
      }
    }
  }

  private logCompletion(index: number): void {
    const { clause } = this;
    const { starts, literals } = this.propagator.completion;
    this.log.axiom(index);
    clause.clear();
    for (let i = starts.data[index]; i < starts.data[index + 1]; i++) this.adopt(literals.data[i]);
    if (this.isNameable() && this.merge(clause)) this.logClause(StepCode.Add, clause);
  }

  private logLoop(nogood: LoopNogood): void {
    const { clause, stated, log } = this;
    const { atom, set, blockers, exact } = nogood;
    clause.clear();
    this.adopt(2 * atom + 1);
    for (let i = 0; i < blockers.length; i++) this.adopt(blockers[i]);
    const unfounded = !exact && log.full && this.stateInAtoms(nogood);
    if (unfounded) log.unfounded(set, stated);
    else log.loop(nogood);
    if (clause.length < 2) return;
    if (exact) this.learnLoop(false);
    else if (this.isNameable()) {
      this.merge(clause);
      if (!unfounded || !equal(clause, stated)) {
        this.logClause(StepCode.Add, clause);
        if (unfounded) this.logClause(StepCode.Delete, stated);
      }
      this.learnLoop(true);
    }
  }

  /** Puts the nogood in `stated` with atom literals only, if no longer body is among its blockers. */
  private stateInAtoms({ atom, blockers }: LoopNogood): boolean {
    const { stated } = this;
    const { completion, representative } = this.propagator;
    const { bodies } = completion;
    stated.clear();
    stated.push(2 * atom + 1);
    for (let i = 0; i < blockers.length; i++) {
      const variable = blockers[i] >> 1;
      let literal = blockers[i];
      if (!bodies.isAtom(variable)) {
        if (bodies.size(variable) !== 1) return false;
        literal = bodies.literals[bodies.start(variable)];
        if (representative[literal] !== representative[blockers[i]]) return false;
      }
      stated.push(literal);
    }
    for (let i = 0; i < stated.length; i++) this.log.link(stated.data[i]);
    this.merge(stated);
    return true;
  }

  private learnLoop(logged: boolean): void {
    const { clause, usedLoops } = this;
    usedLoops.push(learnedFlags(clause.length, logged));
    usedLoops.push(clause.length);
    usedLoops.pushAll(clause.data, 0, clause.length);
  }

  /** Links a literal of the proof, and adds its representative to `clause` unless that is moot. */
  private adopt(literal: number): void {
    const { representative, assignment } = this.propagator;
    this.log.link(literal);
    if (!assignment.isRuledOut(representative[literal])) this.clause.push(representative[literal]);
  }

  private isNameable(): boolean {
    const { hidden } = this.propagator.completion;
    for (let i = 0; i < this.clause.length; i++) if (hidden[this.clause.data[i] >> 1]) return false;
    return true;
  }

  /** Removes repeated literals, and says whether there were any. */
  private merge(literals: IntList): boolean {
    const { data, length } = literals;
    let kept = 0;
    for (let i = 0; i < length; i++) {
      if (!this.marks[data[i]]) data[kept++] = data[i];
      this.marks[data[i]] = 1;
    }
    for (let i = 0; i < kept; i++) this.marks[data[i]] = 0;
    literals.length = kept;
    return kept < length;
  }

  private logClause(code: StepCode, literals: IntList): void {
    this.log.clause(code, literals.data, 0, literals.length);
  }
}

function equal(a: IntList, b: IntList): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a.data[i] !== b.data[i]) return false;
  return true;
}
