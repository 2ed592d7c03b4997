import { UsageError } from "../base/errors.js";
import type { Model } from "../model/shown.js";
import type { CheckModelResult } from "../tasks/check-model.js";
import type { CommonOptions } from "../tasks/job.js";
import {
  optional,
  type ProgramInput,
  type ProofInput,
  perform,
  type Source,
  toInput,
} from "./inputs.js";
import { COMMON, optionsOf, satisfying } from "./options.js";

export interface CheckModelOptions extends CommonOptions {
  /** A proof that no answer set costs less. */
  readonly optimal?: ProofInput;
}

const checkModelOptions = optionsOf<CheckModelOptions>("checkModel", {
  ...COMMON,
  optimal: satisfying<ProofInput>("a proof", (value) => typeof value !== "boolean"),
});

/**
 * Checks that a model is an answer set, and with `optimal` that it is a cheapest one. A source holds
 * a model file, or what clasp or clingo printed. A false model is a result here, not an error.
 */
export async function checkModel(
  program: ProgramInput,
  model: Model | Source,
  options?: CheckModelOptions,
): Promise<CheckModelResult> {
  const { optimal, ...settled } = checkModelOptions(options);
  const task = (await import("../tasks/check-model.js")).checkModel;
  return perform(task, { program, ...optional(optimal) }, { ...settled, model: toModel(model) });
}

function toModel(model: Model | Source): Model | ReturnType<typeof toInput> {
  const { atoms, shown } = Object(model);
  if (atoms === undefined && shown === undefined) {
    if (!Array.isArray(model)) return toInput(model, "model");
  } else if (isArrayOf(atoms, "number")) return { atoms };
  else if (atoms === undefined && isArrayOf(shown, "string")) return { shown };
  throw new UsageError("checkModel: a model is { atoms: number[] } or { shown: string[] }");
}

function isArrayOf(value: unknown, type: "number" | "string"): boolean {
  return Array.isArray(value) && value.every((entry) => typeof entry === type);
}
