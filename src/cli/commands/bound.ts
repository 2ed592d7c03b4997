import { InvalidArgumentError } from "commander";
import { type BoundOptions, bound } from "../../tasks/bound.js";
import { fitFormat } from "../../transforms/passes/fit-format.js";
import * as option from "../options.js";
import { type RewritingFlags, runRewriting } from "../rewriting.js";
import type { Subcommand } from "../subcommand.js";

export const command: Subcommand<"bound", BoundOptions & RewritingFlags> = {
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

  async run(job, flags) {
    const { program, cost } = await bound(job, flags);
    const { result, summary } = await runRewriting(job, flags, () => fitFormat({ program }, flags));
    return {
      result: { ...result, cost: [...cost] },
      summary: [...summary, `kept the answer sets that cost less than [${cost.join(", ")}]`],
    };
  },
};

function parseCost(list: string): number[] {
  const words = list.trim().split(/\s*,\s*|\s+/);
  if (words.every((word) => /^-?\d{1,15}$/.test(word))) return words.map(Number);
  throw new InvalidArgumentError("List whole numbers, such as 5,3.");
}
