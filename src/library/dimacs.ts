import { z } from "zod";
import { UsageError } from "../base/errors.js";
import { checkDestinations } from "../io/bytes/outputs.js";
import * as exporting from "../transforms/dimacs/to-dimacs.js";
import { pathsOf, toOutput, withOptionalProof } from "./inputs.js";
import { COMMON, ENCODING_LIMITS, flag, limit, oneOf, optionsOf, weights } from "./options.js";
import type {
  CommonOptions,
  Destination,
  EncodingLimits,
  ProgramInput,
  ProofInput,
  WeightEncoding,
} from "./types.js";

export interface DimacsOptions extends CommonOptions, EncodingLimits {
  /** Which loop formulas to write: by default the proof's, or without a proof `lazy`. */
  readonly loops?: "proof" | "lazy" | "all" | "none";
  /** The most loops for `all` (by default 100,000) or for `lazy` (by default any number). */
  readonly loopLimit?: number;
  /** By default `propagator`, the reasons that the proof uses, or without a proof `auto`. */
  readonly weights?: WeightEncoding;
  /** Keep only the clauses and lemmas that the refutation uses. */
  readonly trim?: boolean;
  /** Translate the lemmas without checking them. */
  readonly unchecked?: boolean;
  /** Record the antecedents that an LRAT proof needs. */
  readonly lrat?: boolean;
}

/** Where to write each part. All of them are written, or none. */
export interface DimacsFiles {
  readonly cnf?: Destination;
  readonly drat?: Destination;
  readonly lrat?: Destination;
  /** JSON: what each variable means, and where each clause came from. */
  readonly map?: Destination;
  /** Write DRAT and LRAT in their binary forms. */
  readonly binary?: boolean;
}

/** A CNF in which variable n is atom n, with its clausal proof if a proof was given. */
export interface Dimacs {
  readonly variableCount: number;
  readonly clauseCount: number;
  /** The loops that `all` or `lazy` added. */
  readonly addedLoops: number;
  /** With `unchecked`: the lines of the steps that were kept out of the CNF because they fail. */
  readonly skippedLines: readonly number[];
  clauses(): IterableIterator<number[]>;
  /** Decides the CNF with CaDiCaL, which shares no reasoning with the checker. */
  solve(): Promise<"satisfiable" | "unsatisfiable">;
  write(files: DimacsFiles): Promise<void>;
  /** One part as text, by default the CNF. */
  toString(part?: "cnf" | "drat" | "lrat" | "map"): string;
}

const PARTS = ["cnf", "drat", "lrat", "map"] as const;
const destination = z.custom<Destination>();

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
const filesOf = optionsOf<DimacsFiles>("write", {
  cnf: destination,
  drat: destination,
  lrat: destination,
  map: destination,
  binary: flag,
});

/** The program as a CNF, and its proof as a clausal one. Every answer set extends to a model. */
export async function toDimacs(
  program: ProgramInput,
  proof?: ProofInput,
  options?: DimacsOptions,
): Promise<Dimacs> {
  const settled = dimacsOptions(options);
  exporting.settle(settled, proof !== undefined);
  const inputs = pathsOf(program, proof);
  const dimacs = await withOptionalProof(program, proof, settled, (read, opened) =>
    exporting.toDimacs(read, opened, settled),
  );
  const { variableCount, clauseCount, addedLoops, skippedLines } = dimacs;
  return {
    variableCount,
    clauseCount,
    addedLoops,
    skippedLines,
    clauses: () => dimacs.clauses(),
    solve: () => dimacs.solve(),
    async write(files) {
      const { binary, ...places } = filesOf(files);
      const outputs = PARTS.flatMap((part) => {
        const place = places[part];
        return place === undefined ? [] : [[part, toOutput(place)] as const];
      });
      if (outputs.length === 0) throw new UsageError(`write: give one of ${PARTS.join(", ")}`);
      checkDestinations(pathsOf(...outputs.map(([, output]) => output)), inputs);
      await dimacs.write({ ...Object.fromEntries(outputs), binary });
    },
    toString(part: (typeof PARTS)[number] = "cnf") {
      if (PARTS.includes(part)) return dimacs.toString(part);
      throw new UsageError(`toString: the parts are ${PARTS.join(", ")}`);
    },
  };
}
