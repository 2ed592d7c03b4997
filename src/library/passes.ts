// The passes that map a program, with or without a proof, to a program with a valid proof.
import { UsageError } from "../base/errors.js";
import type { Program, ProgramFormat } from "../model/program.js";
import type { Proof } from "../model/proof.js";
import * as expanding from "../transforms/passes/expand.js";
import { fitFormat } from "../transforms/passes/fit-format.js";
import * as normalizing from "../transforms/passes/normalize.js";
import type { Pass, PassResult } from "../transforms/passes/pass.js";
import * as piping from "../transforms/passes/pipe.js";
import * as bounding from "../transforms/programs/bound.js";
import { loadProgram, withOptionalProof } from "./inputs.js";
import { COMMON, ENCODING_LIMITS, format, limit, optionsOf, weights } from "./options.js";
import type { Repairs } from "./proofs.js";
import type {
  CommonOptions,
  EncodingLimits,
  ProgramInput,
  ProofInput,
  WeightEncoding,
} from "./types.js";

export interface NormalizeOptions extends CommonOptions {
  /** The format that the result will be written in; by default the program's. */
  readonly format?: ProgramFormat;
}

export interface PipeOptions extends NormalizeOptions, EncodingLimits {
  /** With the encoding `propagator`: still expand a body that takes at most this many rules. */
  readonly threshold?: number;
}

export interface ExpandOptions extends PipeOptions {
  /** By default `auto`, the smallest encoding rule by rule. */
  readonly weights?: WeightEncoding;
}

export interface PipeResult extends PassResult {
  /** What the first `repair` pass did, if there was one. */
  readonly repairs?: Repairs;
}

/** A list such as "expand:bdd,normalize,trim", or an array of such lists and of functions. */
export type Passes = string | readonly (string | Pass)[];

const normalizeOptions = optionsOf<NormalizeOptions>("normalize", { ...COMMON, format });
const PIPE = { ...COMMON, ...ENCODING_LIMITS, format, threshold: limit };
const pipeOptions = optionsOf<PipeOptions>("pipe", PIPE);
const expandOptions = optionsOf<ExpandOptions>("expandWeights", { ...PIPE, weights });

/** Brings a program into short-body form, with the same answer sets one for one. */
export function normalize(
  program: ProgramInput,
  proof: ProofInput,
  options?: NormalizeOptions,
): Promise<PassResult & { readonly proof: Proof }>;
export function normalize(
  program: ProgramInput,
  proof?: ProofInput,
  options?: NormalizeOptions,
): Promise<PassResult>;
export async function normalize(
  program: ProgramInput,
  proof?: ProofInput,
  options?: NormalizeOptions,
): Promise<PassResult> {
  const settled = normalizeOptions(options);
  return withOptionalProof(program, proof, settled, (read, opened) =>
    normalizing.normalize(read, opened, settled),
  );
}

/** Replaces weight and cardinality rules by normal ones, with the same answer sets one for one. */
export function expandWeights(
  program: ProgramInput,
  proof: ProofInput,
  options?: ExpandOptions,
): Promise<PassResult & { readonly proof: Proof }>;
export function expandWeights(
  program: ProgramInput,
  proof?: ProofInput,
  options?: ExpandOptions,
): Promise<PassResult>;
export async function expandWeights(
  program: ProgramInput,
  proof?: ProofInput,
  options?: ExpandOptions,
): Promise<PassResult> {
  const settled = expandOptions(options);
  const expanded = await withOptionalProof(program, proof, settled, (read, opened) =>
    expanding.expandWeights(read, opened, settled),
  );
  return fitFormat(expanded, settled);
}

/**
 * The program with only those answer sets that cost less than `cost`, which has one number for each
 * priority, the highest first. The proof of an optimum is a proof for this program.
 */
export async function bound(program: ProgramInput, cost: readonly number[]): Promise<Program> {
  if (!Array.isArray(cost)) throw new UsageError("bound: a cost is an array, such as [5]");
  return bounding.bound(await loadProgram(program), cost);
}

/**
 * Runs passes in turn, in memory. The list is validated before anything is read, and a proof that
 * comes out is valid whatever the passes did.
 */
export function pipe(
  program: ProgramInput,
  proof: ProofInput,
  passes: Passes,
  options?: PipeOptions,
): Promise<PipeResult & { readonly proof: Proof }>;
export function pipe(
  program: ProgramInput,
  proof: ProofInput | undefined,
  passes: Passes,
  options?: PipeOptions,
): Promise<PipeResult>;
export async function pipe(
  program: ProgramInput,
  proof: ProofInput | undefined,
  passes: Passes,
  options?: PipeOptions,
): Promise<PipeResult> {
  const settled = pipeOptions(options);
  if (passes === undefined) {
    throw new UsageError("pipe: the passes come third, after the proof or undefined");
  }
  piping.plan(passes, proof !== undefined);
  return withOptionalProof(program, proof, settled, (read, opened) =>
    piping.pipe(read, opened, passes, settled),
  );
}
