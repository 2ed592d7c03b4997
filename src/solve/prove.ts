import { Pacer } from "../base/pacer.js";
import type { ProgressListener } from "../base/progress.js";
import { type DenseProgram, denseProgram } from "../model/dense.js";
import type { Program } from "../model/program.js";
import { type Dialect, StepCode, type StepSink } from "../model/steps.js";
import { Bodies } from "./encode/bodies.js";
import { Completion } from "./encode/completion.js";
import { findCycles } from "./loops/cycles.js";
import { type Outcome, Search } from "./search/search.js";

export interface SolveOptions {
  /** Receives the proof as it is found. The search is the same with or without it. */
  readonly sink?: StepSink;
  /** By default `full`. */
  readonly dialect?: Dialect;
  /** A 32-bit integer, by default 0. The same program and seed give the same proof. */
  readonly seed?: number;
  /** In seconds. When it has passed, the status is `unknown`. */
  readonly timeLimit?: number;
  /** Once it is aborted, the status is `unknown`. */
  readonly signal?: AbortSignal;
  readonly onProgress?: ProgressListener;
}

export interface SolveResult {
  /** Unless it is `inconsistent`, the steps logged are a valid derivation without `a 0`. */
  readonly status: "inconsistent" | "consistent" | "unknown";
  /** The true atoms, in rising order. */
  readonly answerSet?: number[];
  readonly conflicts: number;
  readonly decisions: number;
}

const NO_SINK: StepSink = { step() {} };

/** Ends a minimality test that runs past the time limit. */
class OutOfTime extends Error {}

/** Finds an answer set of the program, or proves that it has none. */
export async function solve(program: Program, options: SolveOptions = {}): Promise<SolveResult> {
  const { sink = NO_SINK, dialect = "full", seed = 0, timeLimit = Infinity } = options;
  const deadline = performance.now() + 1000 * timeLimit;
  const pacer = new Pacer();
  const dense = denseProgram(program);
  const cycles = await findCycles(dense.program, () => {
    if (performance.now() >= deadline) throw new OutOfTime();
  });
  const completion = new Completion(new Bodies(dense.program));
  const log = { sink, dialect, dense, lastNumber: program.maxAtom };
  const search = new Search(completion, cycles, log, seed);

  let outcome: Outcome = "paused";
  try {
    while (outcome === "paused" && !options.signal?.aborted && performance.now() < deadline) {
      outcome = search.run();
      if (!pacer.breakIsDue) continue;
      options.onProgress?.({ phase: "solving", unit: "conflicts", done: search.conflicts });
      await pacer.takeBreak();
    }
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
  } finally {
    cycles.minimality?.dispose();
  }

  const counts = { conflicts: search.conflicts, decisions: search.decisions };
  if (outcome === "paused") return { status: "unknown", ...counts };
  if (outcome === "answer-set") {
    return { status: "consistent", answerSet: trueAtoms(search, dense), ...counts };
  }
  sink.step(StepCode.Add, []);
  return { status: "inconsistent", ...counts };
}

function trueAtoms(search: Search, dense: DenseProgram): number[] {
  const atoms: number[] = [];
  for (let atom = 1; atom <= dense.program.maxAtom; atom++) {
    if (search.isTrue(atom)) atoms.push(dense.numberOf(atom));
  }
  return atoms;
}
