// The paper's CDNL-ASP-DRUPE. It runs in slices, and where a slice ends has no effect on the search.
import type { Ints } from "../../base/int-list.js";
import { StepCode } from "../../model/steps.js";
import type { Completion } from "../encode/completion.js";
import { findEquivalences } from "../encode/equivalences.js";
import { Justification } from "../log/justification.js";
import { type LogOptions, ProofLog } from "../log/proof-log.js";
import type { Cycles } from "../loops/cycles.js";
import type { MinimalityTest } from "../loops/minimality.js";
import { ConflictAnalysis } from "./analysis.js";
import { NO_REASON } from "./assignment.js";
import { learnedFlags } from "./clauses.js";
import { Forgetting } from "./forgetting.js";
import { NO_LITERAL } from "./literals.js";
import { DecisionOrder } from "./order.js";
import { Propagator } from "./propagator.js";
import { Restarts } from "./restarts.js";

/** After `refuted`, the assumptions are RUP as a nogood, and the caller logs that. */
export type Outcome = "refuted" | "answer-set" | "paused";

const STEPS_PER_SLICE = 64;

export class Search {
  readonly propagator: Propagator;
  decisions = 0;
  /** Whether the empty nogood is RUP. */
  inconsistent = false;
  private readonly log: ProofLog;
  private readonly justification: Justification;
  private readonly order: DecisionOrder;
  private readonly analysis: ConflictAnalysis;
  private readonly restarts = new Restarts();
  private readonly forgetting: Forgetting;
  private readonly minimality: MinimalityTest | undefined;
  /** All on level 1, so that a conflict there ends the search with nothing learned. */
  private assumptions: Ints = [];

  constructor(completion: Completion, cycles: Cycles, log: LogOptions, seed: number) {
    const { representative, links } = findEquivalences(completion);
    this.propagator = new Propagator(completion, representative, cycles.components);
    this.minimality = cycles.minimality;
    this.log = new ProofLog(completion, links, log);
    this.justification = new Justification(this.propagator, this.log);
    const { assignment, clauses } = this.propagator;
    this.forgetting = new Forgetting(clauses, this.log);
    this.order = new DecisionOrder(assignment);
    this.analysis = new ConflictAnalysis(this.propagator, this.order, this.justification);
    for (let variable = 1; variable < completion.bodies.variables; variable++) {
      const literal = 2 * variable;
      if (representative[literal] !== literal || completion.hidden[variable]) continue;
      if (assignment.values[literal] !== 0) continue;
      this.order.addCandidate(completion.bodies.isAtom(variable) ? literal ^ 1 : literal, seed);
    }
  }

  get conflicts(): number {
    return this.analysis.conflicts;
  }

  /** Goes back to level 0, to search next for answer sets with these literals, none hidden. */
  assume(literals: Ints): void {
    this.backjump(0);
    this.assumptions = literals;
  }

  /** Searches for a short while, and not beyond the conflict with the given number. */
  run(lastConflict = Infinity): Outcome {
    const { propagator, order } = this;
    const { assignment } = propagator;
    const rootLevel = this.assumptions.length > 0 ? 1 : 0;
    if (this.inconsistent) return "refuted";
    for (let step = 0; step < STEPS_PER_SLICE; step++) {
      const conflict = propagator.propagate();
      if (conflict !== NO_REASON) {
        if (!this.learn(conflict, rootLevel)) return "refuted";
      } else if (assignment.level < rootLevel) {
        if (!this.assignAssumptions()) return "refuted";
      } else if (this.conflicts > lastConflict) break;
      else if (this.restarts.takeIfDue()) this.backjump(rootLevel);
      else if (this.forgetting.isDue(this.conflicts)) {
        this.forgetting.run(this.conflicts);
        propagator.loops.markAllUnlogged();
      } else {
        const literal = order.select();
        if (literal === NO_LITERAL) return this.judgeModel(rootLevel);
        this.decisions++;
        assignment.openLevel();
        assignment.assign(literal, NO_REASON);
      }
    }
    return "paused";
  }

  /** After `refuted`: the representatives of the assumptions that it took. */
  core(): number[] {
    return this.inconsistent ? [] : this.justification.decisions;
  }

  prefer(literal: number): void {
    this.backjump(0);
    this.order.prefer(this.propagator.representative[literal]);
  }

  /** After `answer-set`: whether an atom is in it. */
  readonly isTrue = (atom: number): boolean =>
    this.propagator.assignment.values[this.propagator.representative[2 * atom]] > 0;

  /** With head cycles, source pointers miss some unfounded sets. */
  private judgeModel(rootLevel: number): Outcome {
    const { unfounded } = this.propagator;
    if (!this.minimality || !unfounded) return "answer-set";
    let conflict = unfounded.guessConflict();
    if (conflict === NO_REASON) {
      const atoms = this.minimality.findUnfoundedSet(this.isTrue);
      if (!atoms) return "answer-set";
      conflict = unfounded.conflictWith(atoms);
    }
    return this.learn(conflict, rootLevel) ? "paused" : "refuted";
  }

  private assignAssumptions(): boolean {
    const { assignment, representative } = this.propagator;
    assignment.openLevel();
    for (const assumption of this.assumptions) {
      const literal = representative[assumption];
      if (assignment.values[literal] === 0) assignment.assign(literal, NO_REASON);
      if (assignment.values[literal] > 0) continue;
      this.justification.justifyValue(literal >> 1);
      this.justification.decisions.push(literal);
      return false;
    }
    return true;
  }

  private learn(conflict: number, rootLevel: number): boolean {
    const { analysis } = this;
    const { assignment, clauses } = this.propagator;
    if (!analysis.analyze(conflict, rootLevel)) {
      this.inconsistent = assignment.level === 0 || rootLevel === 0;
      return false;
    }
    const { lemma, glue } = analysis;
    this.log.clause(StepCode.Add, lemma.data, 0, lemma.length);
    this.backjump(analysis.backjumpLevel);
    const clause = clauses.open(learnedFlags(glue, true), this.conflicts);
    clauses.arena.pushAll(lemma.data, 0, lemma.length);
    clauses.attachAndAssert(clause);
    this.order.decay();
    this.restarts.noteConflict(glue);
    return true;
  }

  private backjump(level: number): void {
    const { assignment, clauses } = this.propagator;
    if (level < assignment.level) {
      this.order.backtrack(assignment.sizeAt(level));
      this.propagator.backtrack(level);
    }
    const { usedLoops } = this.justification;
    for (let at = 0; at < usedLoops.length; at += 2 + usedLoops.data[at + 1]) {
      const size = usedLoops.data[at + 1];
      const clause = clauses.open(usedLoops.data[at], this.conflicts);
      clauses.arena.pushAll(usedLoops.data, at + 2, at + 2 + size);
      clauses.attach(clause);
    }
    usedLoops.clear();
  }
}
