// The functions that check a proof, make one, or turn it into another.
import { z } from "zod";
import type { CheckResult } from "../check/check.js";
import type { Proof } from "../model/proof.js";
import { STEP_KINDS } from "../model/steps.js";
import type { CheckOptions } from "../tasks/check.js";
import * as checking from "../tasks/check.js";
import type { ConvertOptions as InnerConvertOptions } from "../tasks/convert.js";
import * as converting from "../tasks/convert.js";
import type { Job, Task } from "../tasks/job.js";
import type { ProveOptions as InnerProveOptions, ProveResult } from "../tasks/prove.js";
import type { TrimOptions } from "../tasks/trim.js";
import * as trimming from "../tasks/trim.js";
import type { ConvertResult } from "../transforms/proofs/convert.js";
import { collect, type PendingProof } from "../transforms/proofs/spell/pending-proof.js";
import type { TrimResult } from "../transforms/proofs/trim.js";
import {
  type Destination,
  type ProgramInput,
  type ProofInput,
  perform,
  type Source,
  toProgram,
} from "./inputs.js";
import {
  COMMON,
  destination,
  dialect,
  flag,
  format,
  limit,
  listener,
  oneOf,
  optionsOf,
  READ,
  SEARCH,
  source,
} from "./options.js";

export type ConvertOptions = InnerConvertOptions<ProgramInput, Source>;
export type ProveOptions = InnerProveOptions<Destination>;

const checkOptions = optionsOf<CheckOptions>("check", {
  ...COMMON,
  backward: flag,
  strict: flag,
  derivation: flag,
});
const trimOptions = optionsOf<TrimOptions>("trim", {
  ...COMMON,
  only: z.array(oneOf(...STEP_KINDS), 'an array such as ["c", "s"]'),
  fixpoint: flag,
  strict: flag,
  core: flag,
});
const convertOptions = optionsOf<InnerConvertOptions<ReturnType<typeof toProgram>>>("convert", {
  ...COMMON,
  from: oneOf("full", "wasp", "drat"),
  cnf: source("CNF"),
  map: source("map"),
  to: dialect,
  strict: flag,
  subsetLimit: limit,
  trim: flag,
  original: z.unknown().transform(toProgram),
  repair: flag,
  conflicts: limit,
  format,
});
const proveOptions = optionsOf<InnerProveOptions<z.output<typeof destination>>>("prove", {
  ...READ,
  ...SEARCH,
  output: destination,
  model: destination,
  to: dialect,
  optimize: flag,
  counting: flag,
  strategy: oneOf("bound", "cores", "auto"),
  onBounds: listener,
});

/** Checks that a proof refutes a program. An invalid proof is a result here, not an error. */
export async function check(
  program: ProgramInput,
  proof: ProofInput,
  options?: CheckOptions,
): Promise<CheckResult> {
  return perform(checking.check, { program, proof }, checkOptions(options));
}

/** Checks a proof backwards and keeps what the refutation uses, in the same dialect. */
export async function trim(
  program: ProgramInput,
  proof: ProofInput,
  options?: TrimOptions,
): Promise<TrimResult> {
  return perform(inMemory(trimming.trim), { program, proof }, trimOptions(options));
}

/** Writes a proof in another dialect, or for the program before normalization, or repairs it. */
export async function convert(
  program: ProgramInput,
  proof: ProofInput,
  options?: ConvertOptions,
): Promise<ConvertResult> {
  return perform(inMemory(converting.convert), { program, proof }, convertOptions(options));
}

/** Finds an answer set of the program, or proves that it has none. */
export async function prove(program: ProgramInput, options?: ProveOptions): Promise<ProveResult> {
  const settled = proveOptions(options);
  return perform((await import("../tasks/prove.js")).prove, { program }, settled);
}

/** The same task, with its proof spelled out. */
function inMemory<
  Options extends { readonly signal?: AbortSignal },
  Result extends { readonly proof: PendingProof },
>(task: Task<Options, Result>) {
  return async (job: Job, options: Options): Promise<Omit<Result, "proof"> & { proof: Proof }> => {
    const result = await task(job, options);
    return { ...result, proof: await collect(result.proof, job.opened.file, options.signal) };
  };
}
