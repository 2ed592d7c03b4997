import { UsageError } from "../base/errors.js";
import type { CertifyResult, CertifyOptions as InnerOptions } from "../tasks/certify.js";
import type { CheckEvidenceOptions, CheckEvidenceResult } from "../tasks/check-evidence.js";
import type { Job } from "../tasks/job.js";
import { type ProgramInput, pathOf, perform, type Source, toInput } from "./inputs.js";
import { COMMON, flag, oneOf, optionsOf, READ, SEARCH, satisfying } from "./options.js";

export type CertifyOptions = InnerOptions<Source, string | URL>;

const isPath = (value: unknown): boolean =>
  value instanceof URL || (typeof value === "string" && value !== "");
const toPath = (path: string | URL): string => (path instanceof URL ? pathOf(path) : path);
const { threads, onProgress, onWarning, signal } = COMMON;

const certifyOptions = optionsOf<CertifyOptions>("certify", {
  ...READ,
  ...SEARCH,
  threads,
  claim: satisfying<Source>("a source", (value) => typeof value !== "boolean"),
  output: satisfying<string | URL>("the path of a folder", isPath),
  project: flag,
  all: flag,
  optMode: oneOf("opt", "optN", "enum", "ignore"),
  enumMode: oneOf("brave", "cautious"),
});
const checkOptions = optionsOf<CheckEvidenceOptions>("checkEvidence", {
  threads,
  onProgress,
  onWarning,
  signal,
});

/**
 * Judges all that a solver's output claims about a program. Without a claim it solves, and checks
 * the result. A false claim is a result here, not an error.
 */
export async function certify(
  program: ProgramInput,
  options?: CertifyOptions,
): Promise<CertifyResult> {
  const { claim, output, ...rest } = certifyOptions(options);
  const settled = {
    ...rest,
    claim: claim === undefined ? claim : toInput(claim, "claim"),
    output: output && toPath(output),
  };
  const task = async (job: Job, given: typeof settled): Promise<CertifyResult> =>
    (await import("../tasks/certify.js")).certify(job, given);
  return perform(task, { program }, settled);
}

/** Judges the folder that `certify` wrote, without a search or a grounder. */
export async function checkEvidence(
  folder: string | URL,
  options?: CheckEvidenceOptions,
): Promise<CheckEvidenceResult> {
  if (!isPath(folder)) throw new UsageError("checkEvidence: expected the path of a folder");
  const settled = { ...checkOptions(options), folder: toPath(folder) };
  const task = async (job: Job, given: typeof settled): Promise<CheckEvidenceResult> =>
    (await import("../tasks/check-evidence.js")).checkEvidence(job, given);
  return perform(task, {}, settled);
}
