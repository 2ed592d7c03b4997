import { LimitError } from "../../base/errors.js";
import { writeModelTo } from "../../io/answers/model-file.js";
import { ProofWriter } from "../../io/proofs/write-proof.js";
import { costLevels } from "../../model/cost.js";
import type { Dialect, StepCounts } from "../../model/steps.js";
import { type OptimizeResult, optimize } from "../../solve/optimize.js";
import { type SolveResult, solve } from "../../solve/prove.js";
import { answerLines, answerSetOf } from "../answer.js";
import { failure } from "../failure.js";
import * as option from "../options.js";
import type { Subcommand } from "../subcommand.js";
import { describeProof, plural } from "../summaries.js";

interface Flags {
  readonly program: string;
  readonly output: string;
  readonly to: Dialect;
  readonly model?: string;
  readonly optimize?: boolean;
  readonly timeLimit?: number;
  readonly seed?: number;
}

type Found = OptimizeResult & Partial<Pick<SolveResult, "conflicts" | "decisions">>;

const VERDICT_OF = {
  consistent: "satisfiable",
  inconsistent: "unsatisfiable",
  optimum: "optimum",
  unknown: "unknown",
} as const;

export const command: Subcommand<"prove", Flags> = {
  summary: "find an answer set, or prove that there is none",
  details: "Exits with 10 if satisfiable, 20 if unsatisfiable and 30 for an optimum.",
  operands: { "<program>": option.PROGRAM },
  options: () => [
    option.output("the proof"),
    option.choice("--to <dialect>", "the dialect to write", option.DIALECTS).default("full"),
    option.file("--model <file>", "write all true atoms of the answer set here"),
    option.flag("--optimize", "find a cheapest answer set, and prove that none is cheaper"),
    option.timeLimit(),
    option.seed(),
  ],
  examples: [
    "gringo encoding.lp instance.lp | drupe-tool prove - -o proof.drupe",
    "drupe-tool prove program.sm --optimize --model best.model -o optimal.drupe",
  ],
  writes: ["output", "model"],

  async run(flags, session) {
    const program = await session.readProgram(flags.program);
    if (flags.optimize && costLevels(program).length === 0) {
      session.warn(`${program.file} has no minimize statement, so every answer set is optimal`);
    }
    const { to: dialect, timeLimit, seed } = flags;
    const signal = session.interruptible();
    const options = { dialect, timeLimit, seed, signal, onProgress: session.onProgress };
    const outOfTime = new LimitError(`the time limit of ${timeLimit} s has passed`);
    let found = { status: "unknown" } as Found;
    let steps: StepCounts | undefined;
    let stop: unknown;
    try {
      steps = await session.write(async (open) => {
        const sink = new ProofWriter(open(flags.output));
        found = await (flags.optimize ? optimize : solve)(program, { ...options, sink });
        const isOpen = found.status === (flags.optimize ? "consistent" : "unknown");
        // Throwing is what discards the unfinished proof.
        if (isOpen || found.status === "unknown") throw outOfTime;
        if (flags.model && found.answerSet) writeModelTo(open(flags.model), found.answerSet);
        return sink.counts;
      });
    } catch (error) {
      if (error !== outOfTime && !signal.aborted) throw error;
      stop = signal.reason ?? error;
    }

    const { conflicts = null, decisions = null } = found;
    const answerSet = found.answerSet ? answerSetOf(program, found.answerSet) : null;
    const result = { answerSet, proof: steps ? { dialect, steps } : null, conflicts, decisions };
    const answer = answerSet ? answerLines(answerSet) : [];
    const summary: string[] = [];
    if (conflicts !== null && decisions !== null) {
      summary.push(`search: ${plural(conflicts, "conflict")}, ${plural(decisions, "decision")}`);
    }
    if (!result.proof) return { ...failure(stop), verdict: "unknown", result, answer, summary };
    const kind = found.status === "consistent" ? "derivation" : "proof";
    summary.push(`${kind}: ${describeProof(result.proof)}`);
    if (flags.model && !answerSet) summary.push(`no answer set, so ${flags.model} was not written`);
    return { verdict: VERDICT_OF[found.status], result, answer, summary };
  },
};
