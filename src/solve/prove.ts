import type { Work } from "../base/work.js";
import type { Program } from "../model/program.js";
import { type Dialect, StepCode, type StepSink } from "../model/steps.js";
import { Counting } from "./counting/counting.js";
import { type Limits, Search, type Status } from "./search.js";
import { Spool } from "./spool.js";

export interface SolveOptions extends Limits {
  /** Receives the proof. The search is the same with or without it. */
  readonly sink?: StepSink;
  /** Holds the proof back, in order to leave out the lemmas that turn out not to be needed. */
  readonly trims?: boolean;
  /** Told if the proof has to be held in memory, for want of a temporary file. */
  readonly onWarning?: (message: string) => void;
  /** By default `full`. */
  readonly dialect?: Dialect;
  /** A 32-bit integer, by default 0. The same program and seed give the same proof. */
  readonly seed?: number;
  /** Lets the search count and add up inequalities, with `k` and `p` steps in the proof. */
  readonly counting?: boolean;
}

export interface SolveResult {
  /** Unless it is `inconsistent`, the steps logged are a valid derivation without `a 0`. */
  readonly status: "inconsistent" | "consistent" | "unknown";
  /** The true atoms, in rising order. */
  readonly answerSet?: number[];
  readonly conflicts: number;
  readonly decisions: number;
}

/** This bounds the spool, at the price of the lemmas that outlive a part and are never needed. */
const CONFLICTS_IN_A_PART = 1 << 18;

/** Finds an answer set of the program, or proves that it has none. */
export async function solve(program: Program, options: SolveOptions = {}): Promise<SolveResult> {
  const { sink, dialect = "full", seed } = options;
  const search = new Search(program);
  const spool = sink && options.trims ? new Spool(options.onWarning) : undefined;
  function* work(): Work<Status> {
    const log = sink && { sink: spool ?? sink, dialect, lastNumber: program.maxAtom };
    yield* search.start(seed, log);
    search.allowElimination();
    if (options.counting) search.aid = new Counting(search, log?.sink);
    for (;;) {
      const conflicts = search.isHasty ? 3 + search.conflicts : CONFLICTS_IN_A_PART;
      const status = yield* search.solve([], conflicts);
      if (sink && spool) yield* search.engine.sendNeeded(spool, status === "inconsistent", sink);
      if (status !== "unknown") return status;
    }
  }
  const status = (await search.within(options, work()).finally(() => spool?.clear())) ?? "unknown";
  if (status === "consistent") return { status, answerSet: search.answerSet(), ...search.effort };
  if (status === "inconsistent") sink?.step(StepCode.Add, []);
  return { status, ...search.effort };
}
