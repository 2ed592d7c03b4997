import { pace } from "../base/work.js";
import type { Destination } from "../io/bytes/outputs.js";
import { denseProgram } from "../model/dense.js";
import { testTightness } from "../model/dependency-graph.js";
import { abridge } from "../model/names.js";
import type { Dimacs } from "../transforms/dimacs/dimacs.js";
import type { DimacsOptions as InnerDimacsOptions } from "../transforms/dimacs/to-dimacs.js";
import * as exporting from "../transforms/dimacs/to-dimacs.js";
import type { CommonOptions, Job } from "./job.js";

export type DimacsOptions = InnerDimacsOptions & CommonOptions;

export const DIMACS_PARTS = ["cnf", "drat", "lrat", "map"] as const;

/** Where to write each part. All of them are written, or none. */
export interface DimacsFiles<Place> {
  readonly cnf?: Place;
  readonly drat?: Place;
  readonly lrat?: Place;
  /** JSON: what each variable means, and where each clause came from. */
  readonly map?: Place;
  /** Write DRAT and LRAT in their binary forms. */
  readonly binary?: boolean;
  readonly signal?: AbortSignal;
}

export async function toDimacs(job: Job, options: DimacsOptions): Promise<Dimacs> {
  const { loops } = exporting.settle(options, job.hasProof);
  const program = await job.program();
  if (
    loops === "none" &&
    !(await pace(testTightness(denseProgram(program).program), options.signal))
  ) {
    job.warn(
      `${program.file} is not tight, so a model of its completion need not be an answer set; --loops lazy adds the loop formulas`,
    );
  }
  const proof = await job.optionalProof();
  const dimacs = await exporting.toDimacs(program, proof, options);
  if (dimacs.skippedLines.length > 0) {
    const lines = abridge(dimacs.skippedLines, String);
    job.warn(`${proof?.file}: invalid steps were kept out of the CNF, at line ${lines}`);
  }
  return dimacs;
}

export function writeDimacs(
  job: Job,
  dimacs: Dimacs,
  files: DimacsFiles<Destination>,
): Promise<void> {
  return job.write(async (open) => {
    for (const part of DIMACS_PARTS) {
      const destination = files[part];
      if (destination === undefined) continue;
      await pace(dimacs.emit(part, open(destination), files.binary === true), files.signal);
    }
  });
}
