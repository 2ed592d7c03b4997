import { audit } from "../audit/audit.js";
import { Input, Malformed } from "../audit/input.js";
import { InputError, type Rejection } from "../base/errors.js";
import { pace, type WorkOptions } from "../base/work.js";
import { ByteWriter } from "../io/bytes/byte-writer.js";
import { openInput } from "../io/bytes/input.js";
import { type Chunks, type Source, sourceName } from "../io/bytes/source.js";
import { canBeReadAgain } from "../io/grounder/source-files.js";
import { emitAspif } from "../io/programs/write-numeric.js";
import { Program, RuleFlag } from "../model/program.js";
import type { Job, ReadOptions } from "./job.js";

export interface CheckExportOptions<File> extends ReadOptions {
  /** The map that was written with the CNF. */
  readonly map: File;
  /** An LRAT proof for the CNF, text or binary. */
  readonly lrat?: File;
}

export interface CheckExportResult {
  /** `verified` if every answer set extends to a model of the CNF, and any LRAT proof refutes it. */
  readonly verdict: "verified" | "not-verified";
  /** Whether both were shown, so that the program has no answer set. */
  readonly inconsistent: boolean;
  /** How many of each were found good. */
  readonly variables: number;
  readonly clauses: number;
  readonly lemmas: number;
  readonly rejection?: Rejection;
}

const HINTS = {
  "bad-export":
    "the CNF and the map must come from one run of to-dimacs, on this very ground program",
  "bad-hints":
    "the proof must be LRAT, as from cadical --lrat, and for this CNF; DRAT goes to convert --from drat",
};

/** The first statement of aspif or smodels, and of no text. */
const NUMERIC = /^\s*(asp\s+\d|\d+\s+[\dB])/;

export function checkExport(
  job: Job,
  options: CheckExportOptions<Source> & { readonly cnf: Source },
): Promise<CheckExportResult> {
  return withInputs(options, async (open) => {
    const lrat =
      options.lrat === undefined ? undefined : open(options.lrat, "checking the proof", true);
    const [cnf, map] = [open(options.cnf), open(options.map, "checking the clauses")];
    const ground = open(await groundProgram(job, options), "reading");
    const { fault, ...counts } = await audit(ground, cnf, map, lrat);
    if (!fault) return { verdict: "verified", inconsistent: lrat !== undefined, ...counts };
    const { input, line, subject: step, reason } = fault;
    const code = input === lrat ? "bad-hints" : "bad-export";
    // A fault at the very start is most often a mistaken file.
    const isEarly = input === lrat ? counts.lemmas === 0 : counts.clauses < 10;
    const rejection: Rejection = {
      code,
      file: input.file,
      line,
      step,
      reason,
      ...(isEarly && { hint: HINTS[code] }),
    };
    return { verdict: "not-verified", inconsistent: false, ...counts, rejection };
  });
}

/** `phase` names the reading of a file whose progress is to be shown. */
export type Opener = (source: Source, phase?: string, mayBeBinary?: boolean) => Input;

/** Gives the audit's readers their bytes, unpacked, and closes the files afterwards. */
export async function withInputs<T>(
  options: WorkOptions,
  use: (open: Opener) => Promise<T>,
): Promise<T> {
  const opened: Chunks[] = [];
  const open: Opener = (source, phase, binary) => {
    async function* chunks(): Chunks {
      const onProgress: WorkOptions["onProgress"] = (progress) =>
        phase && options.onProgress?.({ ...progress, phase });
      yield* (await openInput(source, { signal: options.signal, onProgress, binary })).chunks;
    }
    return new Input(sourceName(source), opened[opened.push(chunks()) - 1]);
  };
  try {
    return await use(open);
  } catch (error) {
    throw error instanceof Malformed ? new InputError(error, error.message) : error;
  } finally {
    await Promise.all(opened.map((chunks) => chunks.return()));
  }
}

/** The file itself if the audit can read it, and otherwise our reading of it, as aspif. */
async function groundProgram(job: Job, options: ReadOptions): Promise<Source> {
  const given = job.inputs.program ?? [];
  if (given instanceof Program || given.length !== 1 || options.groundOut !== undefined)
    return asAspif(job, await job.program(), options);
  const { file, chunks } = await openInput(given[0], { signal: options.signal });
  let start = Buffer.alloc(0);
  for (let isShort = true; isShort; isShort &&= start.length < 1000) {
    const { done, value } = await chunks.next();
    if (done) isShort = false;
    else start = Buffer.concat([start, value]);
  }
  async function* again(): Chunks {
    yield start;
    yield* chunks;
  }
  const isRereadable = canBeReadAgain(given[0]);
  if (isRereadable) await chunks.return();
  const source = isRereadable ? given[0] : Object.assign(again(), { path: file });
  if (NUMERIC.test(start.toString("latin1", 0, 1000))) return source;
  return asAspif(job, (await job.read([source])).program, options);
}

async function asAspif(job: Job, program: Program, { signal }: WorkOptions): Promise<Source> {
  job.warn(
    `${program.file} was read by drupe-tool's main reader, which the verdict thus trusts; to avoid that, give one smodels or aspif file`,
  );
  const blocks: Uint8Array[] = [];
  const out = new ByteWriter((block) => blocks.push(block.slice()));
  // As plain rules, externals keep their rule numbers.
  const flags = program.flags.map((each) => each & ~RuleFlag.External);
  await pace(emitAspif(new Program({ ...program, flags }), out), signal);
  out.flush();
  return { bytes: Buffer.concat(blocks), name: program.file };
}
