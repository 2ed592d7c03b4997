// The search for answer sets: the engine, and for head cycles the minimality test.
import type { Ints } from "../base/int-list.js";
import type { ProgressListener } from "../base/progress.js";
import { breathe, isBreakDue, now, type Work } from "../base/work.js";
import { type DenseProgram, denseProgram } from "../model/dense.js";
import type { Program } from "../model/program.js";
import { Engine, FALSE, type LogOptions, Outcome, toArray } from "./engine.js";
import { MinimalityTest } from "./minimality.js";

export type Status = "consistent" | "inconsistent" | "unknown";

/** When a search stops, with the status `unknown`. */
export interface Limits {
  /** In seconds. When it has passed, the status is `unknown`. */
  readonly timeLimit?: number;
  /** Once it is aborted, the status is `unknown`. */
  readonly signal?: AbortSignal;
  readonly onProgress?: ProgressListener;
}

/** Adds to a search from time to time. It may start searches of its own. */
export interface Aid {
  /** The number of conflicts after which it is next to help. */
  readonly due: number;
  help(): Work;
}

const NEVER = 2 ** 31 - 1;
const MOST_MISSES = 16;

export class Search {
  readonly engine = new Engine();
  readonly dense: DenseProgram;
  aid: Aid | undefined;
  private minimality: MinimalityTest | undefined;
  private testLevel = NEVER;
  /** Early tests in vain in a row, and finds since the latest early test. */
  private misses = 0;
  private finds = 0;

  constructor(program: Program) {
    this.dense = denseProgram(program);
  }

  /** `define` is called when the engine has the rules, but has not yet simplified them. */
  *start(seed?: number, log?: LogOptions, define?: () => void): Work {
    const { engine, dense } = this;
    yield* engine.load(dense);
    define?.();
    yield* engine.prepare(seed, log);
    const at = engine.calls.cyclicComponents() >>> 2;
    if (at === 0) return;
    const components = engine.words.slice(at, at + dense.program.maxAtom + 1);
    const settled = this.settled(components.map((_, atom) => 2 * atom));
    this.minimality = yield* MinimalityTest.create(dense.program, components, settled);
  }

  /** Lets the search eliminate variables. Later calls may use only those given to `keep`. */
  allowElimination(): void {
    this.engine.calls.allowElimination();
    this.keep(this.minimality?.questions ?? []);
  }

  keep(literals: Ints): void {
    this.engine.given(literals).keep();
  }

  get conflicts(): number {
    return this.engine.calls.conflictCount();
  }

  /** With an odd seed, the build that asserts does early what small tests would never come to. */
  get isHasty(): boolean {
    return Boolean(this.engine.calls.hurries());
  }

  get ticks(): number {
    return this.engine.calls.tickCount();
  }

  get effort(): { conflicts: number; decisions: number } {
    return { conflicts: this.conflicts, decisions: this.engine.calls.decisionCount() };
  }

  /** The engine's literal for one of the program. A number that it lacks is a false atom. */
  readonly literal = (number: number): number =>
    (2 * this.dense.atomOf(Math.abs(number)) || FALSE) ^ (number < 0 ? 1 : 0);

  /** For each literal 1 if it is true for good, -1 if it is false for good, and otherwise 0. */
  settled(literals: Ints): Int32Array {
    const { engine } = this;
    engine.calls.goToRoot();
    return engine.read(engine.given(literals).valueList()).slice();
  }

  /** After `consistent`: the true atoms, in rising order. */
  answerSet(): number[] {
    return toArray(this.engine.read(this.engine.calls.answerList()));
  }

  /** After `inconsistent`: the assumptions that it took. As a nogood they are RUP. */
  core(): number[] {
    return Array.from(this.engine.read(this.engine.calls.coreList()));
  }

  /** Looks for an answer set with these literals of the engine, for so many conflicts. */
  *solve(assumptions: Ints = [], conflicts = Infinity): Work<Status> {
    const { engine, minimality, aid } = this;
    const last = this.conflicts + conflicts;
    engine.given(assumptions).setAssumptions();
    for (;;) {
      const outcome = engine.run(Math.min(last, aid?.due ?? last));
      if (outcome === Outcome.Refuted) return "inconsistent";
      if (outcome !== Outcome.Paused) {
        const passed = !minimality || (yield* this.test(minimality));
        if (passed && outcome === Outcome.Total) return "consistent";
      } else if (this.conflicts > last) return "unknown";
      else if (aid && this.conflicts > aid.due) {
        yield* aid.help();
        engine.given(assumptions).setAssumptions();
      } else yield;
    }
  }

  /**
   * Whether the assignment has no unfounded set. One that is found with fewer decisions rules out
   * more, so after a find the next test comes sooner, unless such early tests have been in vain.
   */
  private *test(minimality: MinimalityTest): Work<boolean> {
    const { engine } = this;
    const level = engine.calls.currentLevel();
    const truths = engine.read(engine.given(minimality.questions).valueList());
    const set = yield* minimality.findUnfoundedSet(truths);
    if (set) engine.given(set).reportUnfounded();
    if (level >= this.testLevel) {
      this.misses = set ? 0 : this.misses + 1;
      this.finds = 0;
    }
    if (!set) this.testLevel = Math.min(NEVER, 2 * level + 1);
    else if (++this.finds > Math.min(this.misses, MOST_MISSES))
      this.testLevel = Math.ceil(level * 0.75);
    engine.calls.setTestLevel(this.testLevel);
    return !set;
  }

  /** Runs work on this search with breaks. Gives undefined if a limit ends it first. */
  async within<Result>(limits: Limits, work: Work<Result>): Promise<Result | undefined> {
    const { timeLimit = Infinity, signal, onProgress } = limits;
    const deadline = now() + 1000 * timeLimit;
    for (;;) {
      if (isBreakDue()) {
        onProgress?.({ phase: "solving", unit: "conflicts", done: this.conflicts });
        await breathe();
      }
      if (signal?.aborted || now() >= deadline) return undefined;
      const step = work.next();
      if (step.done) return step.value;
    }
  }
}
