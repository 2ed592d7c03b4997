import { z } from "zod";
import { type Destination as Output, writeOutputs } from "../io/bytes/outputs.js";
import { ProofWriter } from "../io/proofs/write-proof.js";
import type { Program } from "../model/program.js";
import { type Proof, ProofBuilder } from "../model/proof.js";
import { shownStrings } from "../model/shown.js";
import type { Dialect, StepSink } from "../model/steps.js";
import { loadProgram, pathsOf, toOutput } from "./inputs.js";
import { dialect, flag, optionsOf, READ, SEARCH } from "./options.js";
import type { Destination, ProgramInput, ReadOptions } from "./types.js";

export interface ProveOptions extends ReadOptions {
  /** Write the proof here as it is found, rather than keep it in memory. */
  readonly output?: Destination;
  /** The dialect of the proof, by default `full`. */
  readonly to?: Dialect;
  /** Find a cheapest answer set, and prove that `bound(program, cost)` is inconsistent. */
  readonly optimize?: boolean;
  /** By default 0. The same program and seed give the same proof. */
  readonly seed?: number;
  /** In seconds of search. */
  readonly timeLimit?: number;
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
  /** The true atoms of the answer set, in rising order. */
  readonly answerSet?: readonly number[];
  /** The strings that the answer set shows. */
  readonly shown?: readonly string[];
  /** With `optimize`: one number for each priority, the highest first. */
  readonly cost?: readonly number[];
}

const proveOptions = optionsOf<ProveOptions>("prove", {
  ...READ,
  ...SEARCH,
  output: z.custom<Destination>(),
  to: dialect,
  optimize: flag,
});

/** Finds an answer set of the program, or proves that it has none. */
export async function prove(program: ProgramInput, options?: ProveOptions): Promise<ProveResult> {
  const settled = proveOptions(options);
  const output = settled.output === undefined ? undefined : toOutput(settled.output);
  const read = await loadProgram(program, settled);
  if (output !== undefined) return searchInto(output, pathsOf(program), read, settled);
  const builder = new ProofBuilder();
  const result = await search(read, builder, settled);
  if (wasStopped(result, settled)) return result;
  return { ...result, proof: builder.build(settled.to ?? "full", `the proof for ${read.file}`) };
}

async function searchInto(
  output: Output,
  inputs: readonly string[],
  program: Program,
  options: ProveOptions,
): Promise<ProveResult> {
  let stopped: ProveResult | undefined;
  const discard = new Error("the search was stopped");
  try {
    return await writeOutputs(
      async (open) => {
        const result = await search(program, new ProofWriter(open(output)), options);
        if (!wasStopped(result, options)) return result;
        stopped = result;
        // Failing is the one way to have a file taken back.
        throw discard;
      },
      { inputs },
    );
  } catch (error) {
    if (stopped && error === discard) return stopped;
    throw error;
  }
}

async function search(
  program: Program,
  sink: StepSink,
  { to, optimize, seed, timeLimit, signal, onProgress }: ProveOptions,
): Promise<ProveResult> {
  const options = { sink, dialect: to, seed, timeLimit, signal, onProgress };
  const { status, answerSet, cost }: ProveResult = optimize
    ? await (await import("../solve/optimize.js")).optimize(program, options)
    : await (await import("../solve/prove.js")).solve(program, options);
  if (!answerSet) return { status };
  return { status, answerSet, shown: shownStrings(program, answerSet), ...(cost && { cost }) };
}

function wasStopped({ status }: ProveResult, { optimize }: ProveOptions): boolean {
  return status === "unknown" || (optimize === true && status === "consistent");
}
