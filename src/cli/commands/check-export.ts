import type { Source } from "../../io/bytes/source.js";
import { type CheckExportOptions, checkExport } from "../../tasks/check-export.js";
import * as option from "../options.js";
import type { Subcommand } from "../subcommand.js";
import { plural } from "../summaries.js";

interface Flags extends CheckExportOptions<Source> {
  readonly cnf: Source;
}

export const command: Subcommand<"check-export", Flags> = {
  summary: "check that a CNF from to-dimacs follows from the program",
  details: "This is a small checker that shares no reasoning with the other commands.",
  operands: {
    "<program>": "the ground program that was exported, best in smodels or aspif format",
    "<cnf>": "its CNF",
  },
  options: () => [
    option.file("--map <file>", "the map that was written with the CNF").makeOptionMandatory(),
    option.file("--lrat <file>", "also check this LRAT proof that the CNF has no model"),
  ],
  examples: [
    "drupe-tool check-export program.sm out.cnf --map out.map",
    "drupe-tool check-export program.sm out.cnf --map out.map --lrat out.lrat",
  ],
  reads: ["map", "lrat"],

  async run(job, flags) {
    const { verdict, rejection, ...result } = await checkExport(job, flags);
    if (rejection) return { verdict, result, rejection };
    const size = `${plural(result.variables, "variable")}, ${plural(result.clauses, "clause")}`;
    const summary = [
      `the CNF follows from the program: ${size}`,
      result.inconsistent
        ? `the proof refutes it in ${plural(result.lemmas, "step")}, so the program has no answer set`
        : "so the program has no answer set if the CNF has no model, which was not checked",
    ];
    return { verdict, result, summary };
  },
};
