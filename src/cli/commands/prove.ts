import { LimitError } from "../../base/errors.js";
import { answerLines } from "../../io/answers/answer-line.js";
import type { Destination } from "../../io/bytes/outputs.js";
import { answerSetOf } from "../../model/shown.js";
import type { Bounds } from "../../solve/optimize.js";
import { type ProveOptions, prove } from "../../tasks/prove.js";
import { failure } from "../failure.js";
import * as option from "../options.js";
import type { Subcommand } from "../subcommand.js";
import { describeProof, plural } from "../summaries.js";

interface Flags extends ProveOptions<Destination> {
  readonly isDropped?: boolean;
  readonly note?: (line: string) => void;
}

const VERDICT_OF = {
  consistent: "satisfiable",
  inconsistent: "unsatisfiable",
  optimum: "optimum",
  unknown: "unknown",
} as const;

/** Notes each better answer set, and the lower bound whenever it has closed a tenth of the gap. */
function boundsPrinter(note: Flags["note"]): (bounds: Bounds) => void {
  let shown: Bounds | undefined;
  return (bounds) => {
    const { lower, upper } = bounds;
    const isNews = upper.some(
      (cost, i) =>
        cost !== shown?.upper[i] || 10 * (lower[i] - shown.lower[i]) > cost - shown.lower[i],
    );
    if (!isNews) return;
    shown = bounds;
    note?.(`cost ${upper.join(" ")}, lower bound ${lower.join(" ")}`);
  };
}

export const command: Subcommand<"prove", Flags> = {
  summary: "find an answer set, or prove that there is none",
  details: "Exits with 10 if satisfiable, 20 if unsatisfiable and 30 for an optimum.",
  operands: { "<program>": option.PROGRAM },
  options: () => [
    option.output("the proof"),
    option.choice("--to <dialect>", "the dialect to write", option.DIALECTS).default("full"),
    option.file("--model <file>", "write all true atoms of the answer set here"),
    option.flag("--optimize", "find a cheapest answer set, and prove that none is cheaper"),
    option.choice(
      "--strategy <name>",
      "how to optimize; cores and auto imply --counting (default: auto with it, else bound)",
      ["bound", "cores", "auto"],
    ),
    option.flag("--counting", "count and add up inequalities, with k and p steps in the proof"),
    option.timeLimit(),
    option.seed(),
  ],
  examples: [
    "drupe-tool prove encoding.lp instance.lp -c n=8 -o proof.drupe",
    "drupe-tool prove program.sm --optimize --model best.model -o optimal.drupe",
  ],
  writes: ["output", "model"],
  sparesTerminal: true,

  async run(job, flags, signals) {
    const program = await job.program();
    signals.stopSearch();
    const found = await prove(job, { ...flags, onBounds: boundsPrinter(flags.note) });
    const { steps, conflicts = null, decisions = null } = found;
    const answerSet = found.answerSet ? answerSetOf(program, found.answerSet) : null;
    const proof = steps ? { dialect: flags.to ?? "full", steps } : null;
    const result = { answerSet, proof, conflicts, decisions };
    const answer = answerSet ? answerLines(program, answerSet) : [];
    const summary: string[] = [];
    if (conflicts !== null && decisions !== null) {
      summary.push(`search: ${plural(conflicts, "conflict")}, ${plural(decisions, "decision")}`);
    }
    if (!proof) {
      const stop =
        flags.signal?.reason ?? new LimitError(`the time limit of ${flags.timeLimit} s has passed`);
      return { ...failure(stop), verdict: "unknown", result, answer, summary };
    }
    summary.push(
      `${found.status === "consistent" ? "derivation" : "proof"}: ${describeProof(proof)}`,
    );
    if (flags.isDropped) summary.push("it was not kept; -o FILE writes it, and -o - shows it");
    if (flags.model && !answerSet) summary.push(`no answer set, so ${flags.model} was not written`);
    return { verdict: VERDICT_OF[found.status], result, answer, summary };
  },
};
