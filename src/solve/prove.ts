import type { Work } from "../base/work.js";
import type { Program } from "../model/program.js";
import { type Dialect, StepCode, type StepSink } from "../model/steps.js";
import { Counting } from "./counting/counting.js";
import { type Limits, Search, type Status } from "./search.js";

export interface SolveOptions extends Limits {
  /** Receives the proof as it is found. The search is the same with or without it. */
  readonly sink?: StepSink;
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

/** Finds an answer set of the program, or proves that it has none. */
export async function solve(program: Program, options: SolveOptions = {}): Promise<SolveResult> {
  const { sink, dialect = "full", seed } = options;
  const search = new Search(program);
  function* work(): Work<Status> {
    yield* search.start(seed, sink && { sink, dialect, lastNumber: program.maxAtom });
    search.allowElimination();
    if (options.counting) search.aid = new Counting(search, sink);
    return yield* search.solve();
  }
  const status = (await search.within(options, work())) ?? "unknown";
  if (status === "consistent") return { status, answerSet: search.answerSet(), ...search.effort };
  if (status === "inconsistent") sink?.step(StepCode.Add, []);
  return { status, ...search.effort };
}
