import { UsageError } from "../../base/errors.js";
import { denseProgram } from "../../model/dense.js";
import { cyclicComponents } from "../../model/dependency-graph.js";
import { abridge } from "../../model/names.js";
import { DEFAULT_LOOP_LIMIT } from "../../transforms/dimacs/all-loops.js";
import { type DimacsOptions, settle, toDimacs } from "../../transforms/dimacs/to-dimacs.js";
import * as option from "../options.js";
import type { Subcommand } from "../subcommand.js";
import { plural } from "../summaries.js";
import { encodingLimits, weights } from "../weight-options.js";

interface Flags extends option.ProofFlags, Omit<DimacsOptions, "lrat"> {
  readonly program: string;
  readonly proof?: string;
  readonly output: string;
  readonly drat?: string;
  readonly lrat?: string;
  readonly map?: string;
  readonly binary?: boolean;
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
    weights("how to write weight rules, by default propagator with --loops proof, or else auto"),
    ...encodingLimits(),
    option.flag("--solve", "decide the CNF with CaDiCaL, and exit with 10 or 20"),
    ...option.proofOptions(),
  ],
  examples: [
    "drupe-tool to-dimacs program.sm wasp.log -o out.cnf --drat out.drat",
    "drupe-tool to-dimacs program.sm -o out.cnf --solve",
  ],
  writes: ["output", "drat", "lrat", "map"],

  async run(flags, session) {
    const options = { ...flags, lrat: flags.lrat !== undefined, onProgress: session.onProgress };
    const settled = settle(options, flags.proof !== undefined);
    if (flags.drat && !flags.proof)
      throw new UsageError("DRAT needs a proof, which prove can make");
    if (flags.binary && !flags.drat && !flags.lrat) {
      throw new UsageError("--binary needs --drat FILE or --lrat FILE");
    }
    const program = await session.readProgram(flags.program);
    if (settled.loops === "none" && cyclicComponents(denseProgram(program).program).some(Boolean)) {
      session.warn(
        `${program.file} is not tight, so a model of its completion need not be an answer set; --loops lazy adds the loop formulas`,
      );
    }
    const proof = flags.proof ? await session.openProof(flags.proof, flags.from) : undefined;
    const dimacs = await toDimacs(program, proof, options);
    const { variableCount: variables, clauseCount: clauses, addedLoops } = dimacs;
    const skippedLines = [...dimacs.skippedLines];
    if (skippedLines.length > 0) {
      const lines = abridge(skippedLines, String);
      session.warn(`${proof?.file}: invalid steps were kept out of the CNF, at line ${lines}`);
    }
    const decided = flags.solve ? await dimacs.solve() : undefined;
    await session.write((open) => {
      const paths = { cnf: flags.output, drat: flags.drat, lrat: flags.lrat, map: flags.map };
      for (const part of ["cnf", "drat", "lrat", "map"] as const) {
        if (paths[part]) dimacs.emit(part, open(paths[part]), flags.binary === true);
      }
    });
    const summary = [`CNF: ${plural(variables, "variable")}, ${plural(clauses, "clause")}`];
    if (addedLoops > 0) summary.push(`added the formulas of ${plural(addedLoops, "loop")}`);
    if (flags.unchecked) summary.push("the lemmas were not checked");
    return {
      verdict: decided ?? (proof && !flags.unchecked ? "verified" : undefined),
      result: { variables, clauses, ...settled, addedLoops, skippedLines },
      summary,
    };
  },
};
