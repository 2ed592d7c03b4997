// From one proof to another: trimmed, in another dialect, lifted or repaired.
import { z } from "zod";
import type { Program, ProgramFormat } from "../model/program.js";
import type { Proof } from "../model/proof.js";
import { type Dialect, STEP_KINDS, type StepCounts, type StepKind } from "../model/steps.js";
import * as converting from "../transforms/proofs/convert.js";
import * as trimming from "../transforms/proofs/trim.js";
import { holdErrors, loadProgram, withInputs } from "./inputs.js";
import { COMMON, dialect, flag, format, limit, oneOf, optionsOf } from "./options.js";
import type { CommonOptions, ProgramInput, ProofInput } from "./types.js";

export interface TrimOptions extends CommonOptions {
  /** Drop unused steps of these kinds alone, and leave the others as they are. */
  readonly only?: readonly StepKind[];
  /** Trim again while the proof shrinks. */
  readonly fixpoint?: boolean;
  /** Check in the paper's format alone, so that a strict proof stays strict. */
  readonly strict?: boolean;
  /** Also give the rules that the refutation uses. */
  readonly core?: boolean;
}

export interface TrimResult {
  readonly program: Program;
  readonly proof: Proof;
  /** The steps that went in, by kind. */
  readonly before: StepCounts;
  /** How often the proof was trimmed: once, unless `fixpoint` is set. */
  readonly rounds: number;
  /** With `core`: the used rules, as a program that is inconsistent by itself. */
  readonly core?: Program;
}

export interface ConvertOptions extends CommonOptions {
  /** By default `full`. A wasp log is for the short-body program, which comes with it. */
  readonly to?: Dialect;
  /** Write the paper's format alone. */
  readonly strict?: boolean;
  /** With `strict`: the most subset-minimal bodies for one weight rule, by default 100,000. */
  readonly subsetLimit?: number;
  /** Keep only the lemmas that are used. */
  readonly trim?: boolean;
  /** The program that `normalize` turned into this one. The result is a proof for it. */
  readonly original?: ProgramInput;
  /** Close the gaps in the proof by search, rather than reject it. */
  readonly repair?: boolean;
  /** With `repair`: the most conflicts to spend on one gap, by default 100,000. */
  readonly conflicts?: number;
  /** With `to: "wasp"`: the format that the program will be written in; by default its own. */
  readonly format?: ProgramFormat;
}

/** What a repair did. The input was valid only if both lists are empty. */
export interface Repairs {
  /** The lines whose lemmas needed a search. */
  readonly repaired: readonly number[];
  readonly dropped: readonly { readonly line: number; readonly reason: string }[];
}

export interface ConvertResult {
  /** The program that the proof is for. */
  readonly program: Program;
  readonly proof: Proof;
  /** The new number of an ordinary atom 1, which smodels output needs as its false atom. */
  readonly movedAtom?: number;
  /** Present with `repair`. */
  readonly repairs?: Repairs;
}

const trimOptions = optionsOf<TrimOptions>("trim", {
  ...COMMON,
  only: z.array(oneOf(...STEP_KINDS), 'an array such as ["c", "s"]'),
  fixpoint: flag,
  strict: flag,
  core: flag,
});
const convertOptions = optionsOf<ConvertOptions>("convert", {
  ...COMMON,
  to: dialect,
  strict: flag,
  subsetLimit: limit,
  trim: flag,
  original: z.custom<ProgramInput>(),
  repair: flag,
  conflicts: limit,
  format,
});

/** Checks a proof backwards and keeps what the refutation uses, in the same dialect. */
export async function trim(
  program: ProgramInput,
  proof: ProofInput,
  options?: TrimOptions,
): Promise<TrimResult> {
  const settled = trimOptions(options);
  return withInputs(program, proof, settled, (read, opened) =>
    trimming.trim(read, opened, settled),
  );
}

/** Writes a proof in another dialect, or for the program before normalization, or repairs it. */
export async function convert(
  program: ProgramInput,
  proof: ProofInput,
  options?: ConvertOptions,
): Promise<ConvertResult> {
  const { original: source, ...settled } = convertOptions(options);
  holdErrors(source);
  return withInputs(program, proof, settled, async (read, opened) => {
    const original = source === undefined ? undefined : await loadProgram(source, settled);
    return converting.convert(read, opened, { ...settled, original });
  });
}
