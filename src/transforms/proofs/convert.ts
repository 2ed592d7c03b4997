import { UsageError } from "../../base/errors.js";
import { IntMap } from "../../base/int-map.js";
import { DEFAULT_SUBSET_LIMIT } from "../../base/limits.js";
import { pace } from "../../base/work.js";
import { type Refutation, type RefuteOptions, refute } from "../../check/refute.js";
import type { Program, ProgramFormat } from "../../model/program.js";
import { loadProof, type Proof, ProofBuilder, type ProofStream } from "../../model/proof.js";
import { type Dialect, StepCode } from "../../model/steps.js";
import { normalizingStages } from "../passes/normalize.js";
import type { PassOptions } from "../passes/pass.js";
import { rewritePending } from "../passes/rewrite.js";
import { refutePlainly } from "./close-gaps.js";
import { lift } from "./lift.js";
import { collect, type PendingProof } from "./spell/pending-proof.js";
import { spell } from "./spell/spell.js";
import { StrictWriter } from "./spell/strict-writer.js";

export interface ConvertOptions extends PassOptions {
  /** By default "full". A wasp log is for the short-body program, which comes with it. */
  readonly to?: Dialect;
  /** Write the paper's format alone. */
  readonly strict?: boolean;
  /** With `strict`: the most subset-minimal bodies for one weight rule. */
  readonly subsetLimit?: number;
  /** Keep only the lemmas that are used. */
  readonly trim?: boolean;
  /** The program that normalize turned into this one; the result is a proof for it. */
  readonly original?: Program;
  /** Close the gaps in the proof by search, rather than reject it. */
  readonly repair?: boolean;
  /** With `repair`: the most conflicts to spend on one gap. */
  readonly conflicts?: number;
  /** With `to: "wasp"`: the format that the program is meant for; by default its own. */
  readonly format?: ProgramFormat;
  /** The lines of lemmas that are to be kept only if they are used. */
  readonly optionalLemmas?: IntMap;
}

/** What `repair` did. The input was valid only if both lists are empty. */
export interface Repairs {
  /** The lines whose lemmas needed a search. */
  readonly repaired: readonly number[];
  readonly dropped: readonly { readonly line: number; readonly reason: string }[];
}

export interface ConvertResult<Converted = Proof> {
  /** The program that the proof is for. */
  readonly program: Program;
  readonly proof: Converted;
  readonly movedAtom?: number;
  readonly repairs?: Repairs;
  /** Present if some lemmas had no direct image, so that a search derived them: how many. */
  readonly searched?: number;
}

/** Writes a proof in another dialect, or for the program before normalization. */
export async function convert(
  program: Program,
  proof: ProofStream,
  options: ConvertOptions = {},
): Promise<ConvertResult> {
  const result = await convertPending(program, proof, options);
  return { ...result, proof: await collect(result.proof, proof.file, options.signal) };
}

export async function convertPending(
  program: Program,
  proof: ProofStream,
  options: ConvertOptions,
): Promise<ConvertResult<PendingProof>> {
  if (options.strict && options.to === "wasp") {
    throw new UsageError("a strict proof is in the full dialect, so it cannot go to wasp");
  }
  if (!options.repair) return convertValid(program, proof, options);
  const { repair } = await import("./repair.js");
  const { proof: mended, ...repairs } = await repair(program, await loadProof(proof), options);
  return { ...(await convertValid(program, mended, options)), repairs };
}

async function convertValid(
  program: Program,
  proof: ProofStream,
  options: ConvertOptions,
): Promise<ConvertResult<PendingProof>> {
  const { to = "full", original, strict } = options;
  if (to === "wasp" && !original) {
    const stages = normalizingStages(options.format ?? program.format, true);
    const result = await rewritePending(program, proof, stages, { ...options, dialect: "wasp" });
    return { ...result, proof: result.proof as PendingProof };
  }
  const checking: RefuteOptions = {
    ...options,
    keep: options.trim ? [] : ["a", "e", "l", "u", "p"],
    plainFor: strict ? "the paper's format" : undefined,
    hints: strict ? "weights" : "none",
  };
  const refutation = original
    ? await lift(program, proof, original, { ...checking, keep: options.trim ? [] : ["a"] })
    : await refutePlainly(program, proof, checking);
  const final = strict ? await inPaperFormat(refutation, options) : refutation;
  const deletions = options.trim || strict ? "last-use" : "original";
  return { program: original ?? program, proof: spell(final, { dialect: to, deletions }) };
}

/** Writes the refutation in the paper's format, and checks that to find which steps it needs. */
async function inPaperFormat(refutation: Refutation, options: ConvertOptions): Promise<Refutation> {
  const { source } = refutation.theory;
  const builder = new ProofBuilder();
  const helpers = new IntMap();
  const sink = {
    step(code: StepCode, numbers: ArrayLike<number>, count?: number): void {
      builder.step(code, numbers, count);
      if (code === StepCode.Add) helpers.set(builder.length, 1);
    },
  };
  const limit = options.subsetLimit ?? DEFAULT_SUBSET_LIMIT;
  const writer = new StrictWriter(refutation, sink, limit, () => helpers.set(builder.length, 0));
  await pace(writer.write(), options.signal);
  const draft = builder.build("full", `the strict form of ${refutation.file}`);
  const keep = options.trim ? [] : (["a"] as const);
  return refute(source, draft, { ...options, keep, inPaperFormat: true, optionalLemmas: helpers });
}
