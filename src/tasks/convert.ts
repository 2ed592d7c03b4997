import { UsageError } from "../base/errors.js";
import type { Source } from "../io/bytes/source.js";
import type { Program } from "../model/program.js";
import { fitFormat } from "../transforms/passes/fit-format.js";
import { needsSmodelsShape } from "../transforms/programs/to-smodels.js";
import type {
  ConvertResult,
  ConvertOptions as InnerConvertOptions,
} from "../transforms/proofs/convert.js";
import * as converting from "../transforms/proofs/convert.js";
import type { PendingProof } from "../transforms/proofs/spell/pending-proof.js";
import type { CommonOptions, Job } from "./job.js";

export interface ConvertOptions<Input>
  extends Omit<InnerConvertOptions, "original">,
    CommonOptions {
  /** The program that `normalize` turned into this one. The result is a proof for it. */
  readonly original?: Input;
}

/** With `format`, or if the program `isWritten` in its own, the pair stays valid in that format. */
export async function convert(
  job: Job,
  given: ConvertOptions<Program | readonly Source[]>,
  isWritten = given.format !== undefined,
): Promise<ConvertResult<PendingProof>> {
  if (given.strict && given.to === "wasp") {
    throw new UsageError("--strict writes the full dialect, so it does not go with --to wasp");
  }
  job.idle(given.conflicts !== undefined && !given.repair, "--conflicts needs --repair");
  job.repairs = given.repair === true;
  const source = await job.program();
  const original = given.original && (await job.read(given.original)).program;
  const proof = await job.proof();
  const target = original ?? source;
  const options = { ...given, original, format: given.format ?? target.format };
  const normalizes = given.to === "wasp" && !original;
  if (!isWritten || normalizes || !needsSmodelsShape(target, options.format)) {
    return converting.convertPending(source, proof, options);
  }
  // Carrying a proof to smodels keeps it valid but not strict, so the final form comes after that.
  const converted = await converting.convert(source, proof, { ...options, strict: false });
  const fitted = { ...converted, ...(await fitFormat(converted, options)) };
  if (given.to === "wasp") return fitted;
  const last = { ...options, original: undefined, repair: false };
  return { ...fitted, ...(await converting.convertPending(fitted.program, fitted.proof, last)) };
}
