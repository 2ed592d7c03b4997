import { InvalidArgumentError } from "commander";
import { RejectedProofError, UsageError } from "../../base/errors.js";
import { readModel } from "../../io/answers/model-file.js";
import { sourceName } from "../../io/bytes/source.js";
import type { Program } from "../../model/program.js";
import { checkModel } from "../../tasks/answers/judge-model.js";
import { bound } from "../../transforms/programs/bound.js";
import * as option from "../options.js";
import { type RewritingFlags, runRewriting } from "../rewriting.js";
import type { Session } from "../session.js";
import type { Subcommand } from "../subcommand.js";

interface Flags extends RewritingFlags {
  readonly cost?: number[];
  readonly model?: string;
}

export const command: Subcommand<"bound", Flags> = {
  summary: "keep only the answer sets below a cost",
  details: "The proof of prove --optimize refutes this program.",
  operands: { "<program>": option.PROGRAM },
  options: () => [
    option.flag("--cost <list>", "one sum for each priority, highest first").argParser(parseCost),
    option.file("--model <file>", "take the cost of this answer set").conflicts("cost"),
    option.output("the program"),
    option.format(),
  ],
  examples: [
    "drupe-tool bound program.sm --cost 5,3 -o cheaper.sm",
    "drupe-tool bound program.sm --model best.model -o cheaper.sm",
  ],
  reads: ["model"],
  writes: ["output"],

  async run(flags, session) {
    if (!flags.cost && !flags.model) {
      throw new UsageError("give the bound, as --cost 5,3 or as --model FILE");
    }
    let cost = flags.cost ?? [];
    const { result, summary = [] } = await runRewriting(flags, session, async (program) => {
      if (flags.model) cost = await costOfModel(program, flags.model, session);
      return { program: bound(program, cost) };
    });
    return {
      result: { ...result, cost },
      summary: [...summary, `kept the answer sets that cost less than [${cost.join(", ")}]`],
    };
  },
};

function parseCost(list: string): number[] {
  const words = list.trim().split(/\s*,\s*|\s+/);
  if (words.every((word) => /^-?\d{1,15}$/.test(word))) return words.map(Number);
  throw new InvalidArgumentError("List whole numbers, such as 5,3.");
}

async function costOfModel(program: Program, path: string, session: Session): Promise<number[]> {
  const model = await readModel(session.source(path), program);
  const { cost, reason = "" } = await checkModel(program, model, session);
  if (cost) return cost;
  throw new RejectedProofError({ file: sourceName(path), line: null, step: null, reason });
}
