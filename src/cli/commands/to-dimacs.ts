import { UsageError } from "../../base/errors.js";
import type { Destination } from "../../io/bytes/outputs.js";
import {
  type DimacsFiles,
  type DimacsOptions,
  toDimacs,
  writeDimacs,
} from "../../tasks/to-dimacs.js";
import { DEFAULT_LOOP_LIMIT } from "../../transforms/dimacs/loops.js";
import { settle } from "../../transforms/dimacs/to-dimacs.js";
import * as option from "../options.js";
import type { Subcommand } from "../subcommand.js";
import { plural } from "../summaries.js";

interface Flags extends Omit<DimacsOptions, "lrat">, DimacsFiles<Destination> {
  readonly output: Destination;
  readonly solve?: boolean;
}

export const command: Subcommand<"to-dimacs", Flags> = {
  summary: "export a program as CNF, and its proof as DRAT or LRAT",
  details: "Variable n is atom n, and every answer set extends to a model of the CNF.",
  operands: { "<program>": option.PROGRAM, "[proof]": option.PROOF },
  options: () => [
    option.output("the CNF"),
    option.file("--drat <file>", "write the proof as DRAT here"),
    option.file("--lrat <file>", "write the proof as LRAT here"),
    option.flag("--binary", "write DRAT and LRAT in their binary forms"),
    option.file("--map <file>", "write the meaning of each variable and clause here, as JSON"),
    option.flag("--trim", "export only what the refutation uses"),
    option.flag("--unchecked", "translate the lemmas without judging them"),
    option.choice(
      "--loops <which>",
      "the loop formulas to write, by default proof, or without a proof lazy",
      ["proof", "lazy", "all", "none"],
    ),
    option.integer("--loop-limit <n>", `the most loops (default for all: ${DEFAULT_LOOP_LIMIT})`),
    option.weights(
      "how to write weight rules, by default propagator with --loops proof, or else auto",
    ),
    ...option.encodingLimits(),
    option.flag("--solve", "decide the CNF with CaDiCaL, and exit with 10 or 20"),
    ...option.proofOptions(),
  ],
  examples: [
    "drupe-tool to-dimacs program.sm wasp.log -o out.cnf --drat out.drat",
    "drupe-tool to-dimacs program.sm -o out.cnf --solve",
  ],
  writes: ["output", "drat", "lrat", "map"],

  async run(job, flags) {
    const options = { ...flags, lrat: flags.lrat !== undefined };
    const settled = settle(options, job.hasProof);
    if (flags.drat && !job.hasProof)
      throw new UsageError("DRAT needs a proof, which prove can make");
    job.idle(
      flags.binary && !flags.drat && !flags.lrat,
      "--binary needs --drat FILE or --lrat FILE",
    );
    const dimacs = await toDimacs(job, options);
    const { variableCount: variables, clauseCount: clauses, addedLoops } = dimacs;
    const decided = flags.solve ? await dimacs.solve() : undefined;
    await writeDimacs(job, dimacs, { ...flags, cnf: flags.output });
    const summary = [`CNF: ${plural(variables, "variable")}, ${plural(clauses, "clause")}`];
    if (addedLoops > 0) summary.push(`added the formulas of ${plural(addedLoops, "loop")}`);
    if (flags.unchecked) summary.push("the lemmas were not checked");
    return {
      verdict: decided ?? (job.hasProof && !flags.unchecked ? "verified" : undefined),
      result: {
        variables,
        clauses,
        ...settled,
        addedLoops,
        skippedLines: [...dimacs.skippedLines],
      },
      summary,
    };
  },
};
