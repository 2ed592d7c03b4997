import { UsageError } from "../base/errors.js";
import type { Source } from "../io/bytes/source.js";
import type { Program } from "../model/program.js";
import { Proof, type ProofStream } from "../model/proof.js";
import type { Dialect } from "../model/steps.js";
import { fitFormat } from "../transforms/passes/fit-format.js";
import { needsSmodelsShape } from "../transforms/programs/to-smodels.js";
import type {
  ConvertResult,
  ConvertOptions as InnerConvertOptions,
} from "../transforms/proofs/convert.js";
import * as converting from "../transforms/proofs/convert.js";
import type { PendingProof } from "../transforms/proofs/spell/pending-proof.js";
import type { CommonOptions, Job } from "./job.js";

export interface ConvertOptions<Input, File = Source>
  extends Omit<InnerConvertOptions, "original" | "optionalLemmas">,
    Omit<CommonOptions, "from"> {
  /** The proof's dialect, or "drat" for a SAT solver's proof about `cnf`, in text or binary. */
  readonly from?: Dialect | "drat";
  /** With "drat": the CNF that `toDimacs` made of this program, and its map. */
  readonly cnf?: File;
  readonly map?: File;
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
  const { cnf, map } = given;
  const drat = job.inputs.proof as Proof | Source;
  job.idle(given.from !== "drat" && (cnf ?? map), "--cnf and --map go with --from drat");
  if (given.from === "drat" && (cnf === undefined || map === undefined))
    throw new UsageError("--from drat needs the CNF and its map: --cnf FILE --map FILE");
  const source = await job.program();
  const original = given.original && (await job.read(given.original)).program;
  const options = { ...given, original, format: given.format ?? (original ?? source).format };
  if (given.from !== "drat" || cnf === undefined || map === undefined)
    return convertProof(source, await job.proof(), options, isWritten);
  if (drat instanceof Proof) throw new UsageError("a Proof is ASP-DRUPE already, and not DRAT");
  const { withInputs } = await import("./check-export.js");
  const { withDratDraft } = await import("../transforms/dimacs/import/from-drat.js");
  return withInputs(given, (open) => {
    const files = {
      cnf: open(cnf),
      map: open(map, "reading the map"),
      drat: open(drat, "reading the proof", true),
    };
    return withDratDraft(source, files, options, (draft, optionalLemmas) =>
      convertProof(source, job.adopt(draft), { ...options, optionalLemmas }, isWritten),
    );
  });
}

async function convertProof(
  source: Program,
  proof: ProofStream,
  options: InnerConvertOptions & Required<Pick<InnerConvertOptions, "format">>,
  isWritten: boolean,
): Promise<ConvertResult<PendingProof>> {
  const { original, to } = options;
  const target = original ?? source;
  const normalizes = to === "wasp" && !original;
  if (!isWritten || normalizes || !needsSmodelsShape(target, options.format)) {
    return converting.convertPending(source, proof, options);
  }
  // Carrying a proof to smodels keeps it valid but not strict, so the final form comes after that.
  const converted = await converting.convert(source, proof, { ...options, strict: false });
  const fitted = { ...converted, ...(await fitFormat(converted, options)) };
  if (to === "wasp") return fitted;
  const last = { ...options, original: undefined, repair: false, optionalLemmas: undefined };
  return { ...fitted, ...(await converting.convertPending(fitted.program, fitted.proof, last)) };
}
