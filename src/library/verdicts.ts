// The functions that judge. To them an invalid proof or model is a result, not an error.

import { type Rejection, UsageError } from "../base/errors.js";
import * as checking from "../check/check.js";
import { readModel } from "../io/answers/model-file.js";
import type { Program } from "../model/program.js";
import type { Dialect, StepCounts } from "../model/steps.js";
import { holdErrors, toInput, withInputs, withOptionalProof } from "./inputs.js";
import { COMMON, flag, optionsOf, satisfying } from "./options.js";
import type { CommonOptions, ProgramInput, ProofInput, Source } from "./types.js";

export interface CheckOptions extends CommonOptions {
  /** Check only the steps that the refutation needs. */
  readonly backward?: boolean;
  /** Accept the paper's format alone: no weight propagator, nothing implicit. */
  readonly strict?: boolean;
  /** Accept valid steps that end without the empty nogood, as a consistent program's log does. */
  readonly derivation?: boolean;
}

export interface CheckResult {
  readonly verdict: "verified" | "not-verified" | "valid-derivation";
  /** Present when the verdict is `not-verified`. */
  readonly rejection?: Rejection;
  readonly dialect: Dialect;
  /** The steps that were read, by kind. */
  readonly steps: StepCounts;
  /** The `d` steps whose nogood was not there. */
  readonly absentDeletions: number;
}

/** A claimed answer set: all its true atoms, or just the strings that it shows. */
export type Model = { readonly atoms: readonly number[] } | { readonly shown: readonly string[] };

export interface CheckModelOptions extends CommonOptions {
  /** A proof that no answer set costs less. */
  readonly optimal?: ProofInput;
}

export interface CheckModelResult {
  readonly verdict: "verified" | "not-verified";
  /** Present when the verdict is `not-verified`. */
  readonly reason?: string;
  /** Present when the model is an answer set: one number for each priority, the highest first. */
  readonly cost?: readonly number[];
  /** Present when the model is an answer set, but the proof of its optimality fails. */
  readonly rejection?: Rejection;
}

const checkOptions = optionsOf<CheckOptions>("check", {
  ...COMMON,
  backward: flag,
  strict: flag,
  derivation: flag,
});
const checkModelOptions = optionsOf<CheckModelOptions>("checkModel", {
  ...COMMON,
  optimal: satisfying<ProofInput>("a proof", (value) => typeof value !== "boolean"),
});

/** Checks that a proof refutes a program. Going forward, memory follows the live nogoods alone. */
export async function check(
  program: ProgramInput,
  proof: ProofInput,
  options?: CheckOptions,
): Promise<CheckResult> {
  const settled = checkOptions(options);
  return withInputs(program, proof, settled, (read, opened) =>
    checking.check(read, opened, settled),
  );
}

/**
 * Checks that a model is an answer set, and with `optimal` that it is a cheapest one. A source holds
 * a model file, or what clasp or clingo printed.
 */
export async function checkModel(
  program: ProgramInput,
  model: Model | Source,
  options?: CheckModelOptions,
): Promise<CheckModelResult> {
  const { optimal, ...settled } = checkModelOptions(options);
  holdErrors(model);
  return withOptionalProof(program, optimal, settled, async (read, opened) => {
    const solver = await import("../tasks/answers/judge-model.js");
    return solver.checkModel(read, await loadModel(model, read), { ...settled, optimal: opened });
  });
}

async function loadModel(model: Model | Source, program: Program): Promise<Model> {
  const { atoms, shown } = Object(model);
  if (atoms === undefined && shown === undefined) {
    if (!Array.isArray(model)) return readModel(toInput(model, "model"), program);
  } else if (isArrayOf(atoms, "number")) return { atoms };
  else if (atoms === undefined && isArrayOf(shown, "string")) return { shown };
  throw new UsageError("checkModel: a model is { atoms: number[] } or { shown: string[] }");
}

function isArrayOf(value: unknown, type: "number" | "string"): boolean {
  return Array.isArray(value) && value.every((entry) => typeof entry === type);
}
