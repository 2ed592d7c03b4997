// The passes that map a program, with or without a proof, to a program with a valid proof.
import { UsageError } from "../base/errors.js";
import type { Program } from "../model/program.js";
import type { Proof } from "../model/proof.js";
import * as bounding from "../tasks/bound.js";
import { type ExpandOptions, expand } from "../tasks/expand.js";
import type { ReadOptions } from "../tasks/job.js";
import type { NormalizeOptions } from "../tasks/normalize.js";
import * as normalizing from "../tasks/normalize.js";
import { type PipeOptions, run } from "../tasks/run.js";
import type { PassResult } from "../transforms/passes/pass.js";
import type { Passes, PipeResult } from "../transforms/passes/pipe.js";
import { optional, type ProgramInput, type ProofInput, perform } from "./inputs.js";
import { COMMON, ENCODING_LIMITS, format, limit, optionsOf, READ, weights } from "./options.js";

/** A result has a proof for certain if one went in. */
export type Carrying<Result, Given> = Given extends ProofInput
  ? Result & { readonly proof: Proof }
  : Result;

const PIPE = { ...COMMON, ...ENCODING_LIMITS, format, threshold: limit };
const normalizeOptions = optionsOf<NormalizeOptions>("normalize", {
  ...COMMON,
  format,
});
const expandOptions = optionsOf<ExpandOptions>("expandWeights", { ...PIPE, weights });
const boundOptions = optionsOf<ReadOptions>("bound", READ);
const pipeOptions = optionsOf<PipeOptions>("pipe", PIPE);

/** Brings a program into short-body form, with the same answer sets one for one. */
export async function normalize<Given extends ProofInput | undefined = undefined>(
  program: ProgramInput,
  proof?: Given,
  options?: NormalizeOptions,
): Promise<Carrying<PassResult, Given>> {
  const given = { program, ...optional(proof) };
  return perform(normalizing.normalize, given, normalizeOptions(options)) as never;
}

/** Replaces weight and cardinality rules by normal ones, with the same answer sets one for one. */
export async function expandWeights<Given extends ProofInput | undefined = undefined>(
  program: ProgramInput,
  proof?: Given,
  options?: ExpandOptions,
): Promise<Carrying<PassResult, Given>> {
  return perform(expand, { program, ...optional(proof) }, expandOptions(options)) as never;
}

/**
 * The program with only those answer sets that cost less than `cost`, which has one number for each
 * priority, the highest first. The proof of an optimum is a proof for this program.
 */
export async function bound(
  program: ProgramInput,
  cost: readonly number[],
  options?: ReadOptions,
): Promise<Program> {
  if (!Array.isArray(cost)) throw new UsageError("bound: a cost is an array, such as [5]");
  return (await perform(bounding.bound, { program }, { ...boundOptions(options), cost })).program;
}

/**
 * Runs passes in turn, in memory. The list is validated before anything is read, and a proof that
 * comes out is valid whatever the passes did.
 */
export async function pipe<Given extends ProofInput | undefined>(
  program: ProgramInput,
  proof: Given,
  passes: Passes,
  options?: PipeOptions,
): Promise<Carrying<PipeResult, Given>> {
  const settled = pipeOptions(options);
  if (passes === undefined) {
    throw new UsageError("pipe: the passes come third, after the proof or undefined");
  }
  return perform(run, { program, ...optional(proof) }, { ...settled, passes }) as never;
}
