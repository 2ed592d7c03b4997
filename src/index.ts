// The public library. Whatever is named here is promised for good, and a test pins the list.

export {
  DrupeError,
  InputError,
  LimitError,
  OutputError,
  RejectedProofError,
  type Rejection,
  UsageError,
} from "./base/errors.js";
export type { Progress } from "./base/progress.js";
export type { CheckResult } from "./check/check.js";
export type { Explanation } from "./explain/explanation.js";
export type { SourceExplanation } from "./explain/source/explanation.js";
export {
  type BuildProgramOptions,
  type BuildProofOptions,
  buildProgram,
  buildProof,
} from "./library/build.js";
export { type CertifyOptions, certify, checkEvidence } from "./library/certify.js";
export { type CheckExportOptions, checkExport } from "./library/check-export.js";
export { type CheckModelOptions, checkModel } from "./library/check-model.js";
export { type Dimacs, type DimacsFiles, toDimacs } from "./library/dimacs.js";
export { explain } from "./library/explain.js";
export {
  programToString,
  proofToString,
  readProgram,
  readProof,
  type WriteProgramOptions,
  writeModel,
  writeProgram,
  writeProof,
} from "./library/files.js";
export type { Destination, ProgramInput, ProofInput, Source } from "./library/inputs.js";
export { type AtomNames, atomNames, stats } from "./library/inspect.js";
export { bound, expandWeights, normalize, pipe } from "./library/passes.js";
export {
  type ConvertOptions,
  check,
  convert,
  type ProveOptions,
  prove,
  trim,
} from "./library/proofs.js";
export type { Program, ProgramFormat, Rule } from "./model/program.js";
export type { Proof } from "./model/proof.js";
export type { AnswerSet, Model } from "./model/shown.js";
export type { Dialect, Step, StepCounts, StepKind } from "./model/steps.js";
export type { Bounds, Strategy } from "./solve/optimize.js";
export type { CertifyResult } from "./tasks/certify.js";
export type { CheckOptions } from "./tasks/check.js";
export type {
  Certified,
  CheckEvidenceOptions,
  CheckEvidenceResult,
} from "./tasks/check-evidence.js";
export type { CheckExportResult } from "./tasks/check-export.js";
export type { CheckModelResult } from "./tasks/check-model.js";
export type { ExpandOptions } from "./tasks/expand.js";
export type { ExplainOptions, ExplainResult } from "./tasks/explain.js";
export type { ReadOptions, ReadProofOptions } from "./tasks/job.js";
export type { NormalizeOptions } from "./tasks/normalize.js";
export type { ProveResult } from "./tasks/prove.js";
export type { PipeOptions } from "./tasks/run.js";
export type { Stats } from "./tasks/stats.js";
export type { DimacsOptions } from "./tasks/to-dimacs.js";
export type { TrimOptions } from "./tasks/trim.js";
export type { Pass, PassResult } from "./transforms/passes/pass.js";
export type { PipeResult } from "./transforms/passes/pipe.js";
export type { WeightEncoding } from "./transforms/programs/expand-rules.js";
export type { ConvertResult, Repairs } from "./transforms/proofs/convert.js";
export type { TrimResult } from "./transforms/proofs/trim.js";
