// Shrinks a set of demands that no answer set meets to a minimal one, on one incremental solver.
// A demand is a literal of the program.
import { DrupeError } from "../base/errors.js";
import { pace, type WorkOptions } from "../base/work.js";
import { Program } from "../model/program.js";
import { type Answer, IncrementalSolver } from "../solve/incremental.js";
import { solve } from "../solve/prove.js";
import type { PassOptions } from "../transforms/passes/pass.js";
import { Rotation } from "./rotation.js";

export interface SearchOptions extends WorkOptions, PassOptions {
  readonly seed?: number;
  /** On the clock of `performance.now`. */
  readonly deadline: number;
}

export interface Shrunk {
  /** In the order in which they were given. */
  readonly demands: number[];
  /** False if the deadline came first. They clash all the same. */
  readonly minimal: boolean;
}

/**
 * What gets fixed on the way, which speeds up the search but leaves the solver fit for nothing else:
 * the demands that are needed, or for switches, which are best off, also the opposites of the rest.
 * With `none` the result need not be minimal, so there is only one turn.
 */
export type Settle = "none" | "needed" | "all";

/** The demands were said to clash, but an answer set meets them all. */
export class NoClash extends DrupeError {
  constructor() {
    super("what was taken for the cause turned out to have an answer set");
  }
}

/** Without one demand a search can be far harder than with it, so such a test waits for its turn. */
const FIRST_CONFLICTS = 2000;
/** The budget of the second turn. */
const CONFLICTS_BEFORE_COUNTING = 4 * FIRST_CONFLICTS;
const MILLISECONDS_FOR_COUNTING = 1000;
/** Minimal clashes differ much in size, so where cores come cheap, the smallest of several is taken. */
const OTHER_ORDERS = 8;
const CHEAP_CONFLICTS = 200;

/** A solver for a dense program, with some literals fixed and one deadline for all calls. */
export class Shrinker {
  readonly solver: IncrementalSolver;
  private readonly program: Program;
  private readonly fixed: number[] = [];
  private readonly options: SearchOptions;

  private constructor(solver: IncrementalSolver, program: Program, options: SearchOptions) {
    this.solver = solver;
    this.program = program;
    this.options = options;
  }

  static async create(program: Program, options: SearchOptions): Promise<Shrinker> {
    return new Shrinker(await IncrementalSolver.create(program, options), program, options);
  }

  get isLate(): boolean {
    return performance.now() >= this.options.deadline;
  }

  /** Makes the literals hold from now on. */
  fix(literals: Iterable<number>): void {
    for (const literal of literals) {
      this.fixed.push(literal);
      this.solver.addConstraint([-literal]);
    }
  }

  async solve(demands: readonly number[], conflicts?: number): Promise<Answer> {
    const { deadline, signal } = this.options;
    const timeLimit = (deadline - performance.now()) / 1000;
    const answer = await this.solver.solve(demands, { signal, timeLimit, conflicts });
    signal?.throwIfAborted();
    return answer;
  }

  /**
   * The same for a question that may be a pigeonhole problem, as "too few rooms" is. The incremental
   * solver cannot count, so a fresh one that can gets a short turn. It gives no smaller core.
   */
  async solveOrCount(demands: readonly number[], conflicts?: number): Promise<Answer> {
    const start = performance.now();
    const answer = await this.solve(demands, CONFLICTS_BEFORE_COUNTING);
    if (answer.status !== "unknown" || this.isLate) return answer;
    const { program, options } = this;
    const now = performance.now();
    const turn = Math.max(MILLISECONDS_FOR_COUNTING, now - start);
    const timeLimit = Math.min(turn, options.deadline - now) / 1000;
    const assumptions = Int32Array.from([...program.assumptions, ...this.fixed, ...demands]);
    const assuming = new Program({ ...program, assumptions });
    const { status, answerSet } = await solve(assuming, { ...options, timeLimit, counting: true });
    if (answerSet) return { status: "consistent", answerSet };
    if (status === "inconsistent") return { status, core: [...demands] };
    return conflicts === CONFLICTS_BEFORE_COUNTING ? answer : this.solve(demands, conflicts);
  }

  /** A part of the demands that clashes too, unless the budget or the deadline comes first. */
  async core(demands: readonly number[], conflicts?: number): Promise<number[] | undefined> {
    const before = this.solver.conflicts;
    const answer = await (conflicts ? this.solve(demands, conflicts) : this.solveOrCount(demands));
    if (answer.status === "consistent") throw new NoClash();
    if (answer.status === "unknown") return undefined;
    let { core } = answer;
    const isCheap = this.solver.conflicts - before <= CHEAP_CONFLICTS;
    for (let turn = 1; isCheap && turn <= OTHER_ORDERS && core.length > 1; turn++) {
      const at = Math.floor((demands.length * (turn - 1)) / OTHER_ORDERS);
      const order = [...demands.slice(at), ...demands.slice(0, at)];
      const other = await this.solve(turn % 2 ? order.reverse() : order, CHEAP_CONFLICTS);
      if (other.status === "inconsistent" && other.core.length < core.length) core = other.core;
    }
    const kept = new Set(core);
    return demands.filter((demand) => kept.has(demand));
  }

  /** Tries to do without each demand in turn. */
  async shrink(given: readonly number[], phase: string, settle: Settle): Promise<Shrunk> {
    const demands = new Set(given);
    const needed = new Set<number>();
    const settled = new Set<number>();
    const fixedBefore = [...this.fixed];
    let rotation: Rotation | undefined;
    for (let budget = FIRST_CONFLICTS; needed.size < demands.size && !this.isLate; budget *= 4) {
      const counts = budget === CONFLICTS_BEFORE_COUNTING;
      if (counts && settle === "none") break;
      // A demand that is needed mostly shows it at once, so the rest may well all be spare.
      if (counts && demands.size > needed.size + 1) {
        const open = [...needed].filter((each) => !settled.has(each));
        if ((await this.solveOrCount(open, budget)).status === "inconsistent") {
          return { demands: given.filter((each) => needed.has(each)), minimal: true };
        }
      }
      // A set's iterator skips the members that are deleted on the way.
      for (const demand of demands) {
        if (needed.has(demand)) continue;
        if (this.isLate) break;
        const done = given.length - demands.size + needed.size;
        this.options.onProgress?.({ phase, unit: "steps", done, total: given.length });
        const others = [...demands].filter((each) => each !== demand && !settled.has(each));
        // An answer set of the others has to break this demand, and is found sooner for knowing so.
        const trial = [...others, -demand];
        const answer = await (counts
          ? this.solveOrCount(trial, budget)
          : this.solve(trial, budget));
        if (answer.status === "inconsistent") {
          const core = new Set(answer.core.includes(-demand) ? others : answer.core);
          const dropped = [demand, ...others].filter((each) => !core.has(each));
          for (const each of dropped) demands.delete(each);
          if (settle === "all") this.fix(dropped.map((each) => -each));
        } else if (answer.status === "consistent") {
          needed.add(demand);
          if (needed.size === demands.size) break;
          rotation ??= new Rotation(this.program, fixedBefore);
          await pace(rotation.explore(answer.answerSet, demands, needed), this.options.signal);
          const fresh = settle === "none" ? [] : [...needed].filter((each) => !settled.has(each));
          for (const each of fresh) settled.add(each);
          this.fix(fresh);
        }
      }
    }
    return { demands: [...demands], minimal: needed.size === demands.size };
  }
}
