// A SAT solver's refutation of an exported CNF, as a proof about the program. The translation is a
// draft that the kernel checks like any other proof, so neither the CNF nor the map is trusted.
import { readExport } from "../../../audit/export.js";
import { type Input, Refusal } from "../../../audit/input.js";
import { InputError, RejectedProofError, type Rejection } from "../../../base/errors.js";
import { IntMap } from "../../../base/int-map.js";
import { DEFAULT_SUBSET_LIMIT } from "../../../base/limits.js";
import type { Program } from "../../../model/program.js";
import type { ProofStream } from "../../../model/proof.js";
import type { ConvertOptions } from "../../proofs/convert.js";
import { Draft, OWN_LINE } from "./draft.js";
import { DratReader } from "./drat.js";
import { Restatement } from "./restate.js";

const RAT_ADVICE =
  "ASP-DRUPE has no RAT steps, apart from definitions. If this is one, run CaDiCaL with --no-block --no-cover --no-condition (and --no-factor, if it has that), and any other solver without blocked-clause addition and symmetry breaking. Otherwise the proof may be for another CNF";

/** Hands `use` the draft, and the lines of the lemmas that are to be kept only if they are used. */
export async function withDratDraft<Result>(
  program: Program,
  { cnf, map, drat }: Record<"cnf" | "map" | "drat", Input>,
  options: ConvertOptions,
  use: (draft: ProofStream, optionalLemmas: IntMap) => Promise<Result>,
): Promise<Result> {
  const draft = new Draft(program.maxAtom);
  const mustBePlain = options.strict || options.to === "wasp" || options.original || options.repair;
  const leastCases = mustBePlain ? (options.subsetLimit ?? DEFAULT_SUBSET_LIMIT) : 0;
  const restatement = new Restatement(program, draft, leastCases);
  const mismatch = `the CNF and the map must come from one run of to-dimacs on ${program.file}`;
  try {
    await readExport(cnf, map, restatement);
    restatement.endCircuit();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new InputError(
      { file: cnf.file },
      `${error.message}; ${mismatch}, which check-export tests`,
    );
  }
  const reader = new DratReader(drat, draft, restatement.ofCnf);
  const optionalLemmas = new IntMap();
  optionalLemmas.set(OWN_LINE, 1);

  /** The draft's own numbers and nogoods would mean nothing to the user. */
  const reworded = ({ code, line }: Rejection): Rejection => {
    if (line === OWN_LINE) {
      const reason =
        "it has a clause that does not follow from the program by the steps of a proof";
      const hint = `${mismatch}, which check-export tests. If they do, a weight rule lies on a loop: add --repair`;
      return { code: "bad-export", file: cnf.file, line: null, step: null, reason, hint };
    }
    const place = { file: drat.file, step: null };
    if (!reader.isFinished && (line === null || line === reader.lastLine)) {
      const hint = "the solver may have been stopped, or have found a model";
      return {
        ...place,
        code: "unfinished",
        line: null,
        reason: "the proof ends without the empty clause",
        hint,
      };
    }
    const clause = reader.isBinary ? `the clause of step ${line}` : "this clause";
    const reason = `${clause} does not follow by unit propagation, and does not define a new variable`;
    return { ...place, code, line, reason, hint: RAT_ADVICE };
  };
  try {
    return await use({ dialect: "wasp", file: drat.file, pages: reader.pages() }, optionalLemmas);
  } catch (error) {
    throw error instanceof RejectedProofError
      ? new RejectedProofError(reworded(error.rejection))
      : error;
  }
}
