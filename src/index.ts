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
export type { Explanation } from "./explain/explanation.js";
export {
  type BuildProgramOptions,
  type BuildProofOptions,
  buildProgram,
  buildProof,
} from "./library/build.js";
export { type Dimacs, type DimacsFiles, type DimacsOptions, toDimacs } from "./library/dimacs.js";
export { type ExplainOptions, type ExplainResult, explain } from "./library/explain.js";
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
export { type AtomNames, atomNames, type Stats, stats } from "./library/inspect.js";
export {
  bound,
  type ExpandOptions,
  expandWeights,
  type NormalizeOptions,
  normalize,
  type PipeOptions,
  type PipeResult,
  pipe,
} from "./library/passes.js";
export {
  type ConvertOptions,
  type ConvertResult,
  convert,
  type Repairs,
  type TrimOptions,
  type TrimResult,
  trim,
} from "./library/proofs.js";
export { type ProveOptions, type ProveResult, prove } from "./library/prove.js";
export type {
  Destination,
  ProgramInput,
  ProofInput,
  ReadOptions,
  ReadProofOptions,
  Source,
  WeightEncoding,
} from "./library/types.js";
export {
  type CheckModelOptions,
  type CheckModelResult,
  type CheckOptions,
  type CheckResult,
  check,
  checkModel,
  type Model,
} from "./library/verdicts.js";
export type { Program, ProgramFormat, Rule } from "./model/program.js";
export type { Proof } from "./model/proof.js";
export type { Dialect, Step, StepCounts, StepKind } from "./model/steps.js";
export type { Pass, PassResult } from "./transforms/passes/pass.js";
