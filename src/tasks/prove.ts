import { writeModelTo } from "../io/answers/model-file.js";
import type { Destination } from "../io/bytes/outputs.js";
import { ProofWriter } from "../io/proofs/write-proof.js";
import { costLevels } from "../model/cost.js";
import { type Proof, ProofBuilder } from "../model/proof.js";
import { shownStrings } from "../model/shown.js";
import type { Dialect, StepCounts, StepSink } from "../model/steps.js";
import { type OptimizeOptions, optimize } from "../solve/optimize.js";
import { solve } from "../solve/prove.js";
import type { Job, ReadOptions } from "./job.js";

export interface ProveOptions<Place>
  extends ReadOptions,
    Pick<OptimizeOptions, "seed" | "timeLimit" | "counting" | "strategy" | "onBounds"> {
  /** Write the proof here rather than keep it in memory. */
  readonly output?: Place;
  /** Write the answer set here, if there is one, as a model file. */
  readonly model?: Place;
  /** The dialect of the proof, by default `full`. */
  readonly to?: Dialect;
  /** Find a cheapest answer set, and prove that `bound(program, cost)` is inconsistent. */
  readonly optimize?: boolean;
  /** Stops the search as the time limit does. */
  readonly signal?: AbortSignal;
}

export interface ProveResult {
  /** A search that was stopped is `unknown`, or with `optimize` perhaps merely `consistent`. */
  readonly status: "inconsistent" | "consistent" | "optimum" | "unknown";
  /**
   * A refutation, the proof of an optimum, or for a consistent program a derivation. Absent with
   * `output`, and after a search that was stopped, which leaves no file either.
   */
  readonly proof?: Proof;
  /** The steps of that proof by kind, also with `output`. */
  readonly steps?: StepCounts;
  /** The true atoms of the answer set, in rising order. */
  readonly answerSet?: readonly number[];
  /** The strings that the answer set shows. */
  readonly shown?: readonly string[];
  /** With `optimize`: one number for each priority, the highest first. */
  readonly cost?: readonly number[];
  /** The effort of the search. */
  readonly conflicts?: number;
  readonly decisions?: number;
}

export async function prove(job: Job, options: ProveOptions<Destination>): Promise<ProveResult> {
  const { output, model, to: dialect = "full", signal } = options;
  let found: ProveResult = { status: "unknown" };
  // Failing is the one way to have a file taken back.
  const stopped = new Error("the search was stopped");
  job.idle(options.strategy && !options.optimize, "--strategy needs --optimize");
  try {
    const program = await job.program();
    if (options.optimize && costLevels(program).length === 0) {
      job.warn(`${program.file} has no minimize statement, so every answer set is optimal`);
    }
    return await job.write(async (open) => {
      const sink: StepSink =
        output === undefined ? new ProofBuilder() : new ProofWriter(open(output));
      const onWarning = (message: string): void => job.warn(message);
      const settings = { ...options, dialect, sink, trims: true, onWarning };
      found = await (options.optimize ? optimize : solve)(program, settings);
      const { status, answerSet } = found;
      if (answerSet) found = { ...found, shown: shownStrings(program, answerSet) };
      if (status === "unknown" || (options.optimize && status === "consistent")) throw stopped;
      if (model !== undefined && answerSet) writeModelTo(open(model), answerSet);
      if (sink instanceof ProofWriter) return { ...found, steps: sink.counts };
      const proof = (sink as ProofBuilder).build(dialect, `the proof for ${program.file}`);
      return { ...found, proof, steps: proof.counts() };
    });
  } catch (error) {
    if (error === stopped || signal?.aborted) return found;
    throw error;
  }
}
