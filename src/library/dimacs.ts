import type { z } from "zod";
import { UsageError } from "../base/errors.js";
import type { Job } from "../tasks/job.js";
import type { DimacsOptions, DimacsFiles as InnerDimacsFiles } from "../tasks/to-dimacs.js";
import * as task from "../tasks/to-dimacs.js";
import {
  type Destination,
  optional,
  type ProgramInput,
  type ProofInput,
  perform,
} from "./inputs.js";
import {
  COMMON,
  destination,
  ENCODING_LIMITS,
  flag,
  limit,
  oneOf,
  optionsOf,
  weights,
} from "./options.js";

export type DimacsFiles = InnerDimacsFiles<Destination>;

/** A CNF in which variable n is atom n, with its clausal proof if a proof was given. */
export interface Dimacs {
  readonly variableCount: number;
  readonly clauseCount: number;
  /** The loops that `all` or `lazy` added. */
  readonly addedLoops: number;
  /** With `unchecked`: the lines of the steps that were kept out of the CNF because they fail. */
  readonly skippedLines: readonly number[];
  /** The lemmas that a search had to derive, if there were any. */
  readonly searched?: number;
  clauses(): IterableIterator<number[]>;
  /** Decides the CNF with CaDiCaL, which shares no reasoning with the checker. */
  solve(): Promise<"satisfiable" | "unsatisfiable">;
  write(files: DimacsFiles): Promise<void>;
  /** One part as text, by default the CNF. */
  toString(part?: "cnf" | "drat" | "lrat" | "map"): string;
}

const PARTS = task.DIMACS_PARTS;

const dimacsOptions = optionsOf<DimacsOptions>("toDimacs", {
  ...COMMON,
  ...ENCODING_LIMITS,
  loops: oneOf("proof", "lazy", "all", "none"),
  loopLimit: limit,
  weights,
  trim: flag,
  unchecked: flag,
  lrat: flag,
});
const filesOf = optionsOf<InnerDimacsFiles<z.output<typeof destination>>>("write", {
  cnf: destination,
  drat: destination,
  lrat: destination,
  map: destination,
  binary: flag,
  signal: COMMON.signal,
});

/** The program as a CNF, and its proof as a clausal one. Every answer set extends to a model. */
export async function toDimacs(
  program: ProgramInput,
  proof?: ProofInput,
  options?: DimacsOptions,
): Promise<Dimacs> {
  return perform(exported, { program, ...optional(proof) }, dimacsOptions(options));
}

async function exported(job: Job, options: DimacsOptions): Promise<Dimacs> {
  const dimacs = await task.toDimacs(job, options);
  const { variableCount, clauseCount, addedLoops, skippedLines } = dimacs;
  return {
    variableCount,
    clauseCount,
    addedLoops,
    skippedLines,
    clauses: () => dimacs.clauses(),
    solve: () => dimacs.solve(),
    async write(given) {
      const files = filesOf(given);
      if (PARTS.some((part) => files[part] !== undefined))
        await task.writeDimacs(job, dimacs, files);
      else throw new UsageError(`write: give one of ${PARTS.join(", ")}`);
    },
    toString(part: (typeof PARTS)[number] = "cnf") {
      if (PARTS.includes(part)) return dimacs.toString(part);
      throw new UsageError(`toString: the parts are ${PARTS.join(", ")}`);
    },
  };
}
