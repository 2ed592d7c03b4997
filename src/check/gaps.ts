import { pace } from "../base/work.js";
import type { Program } from "../model/program.js";
import type { ProofStream } from "../model/proof.js";
import { ForwardCheck, forwardTask } from "./forward.js";
import { ProofWalk, type WalkOptions } from "./walk.js";

interface Gaps {
  /** The steps that fail their side condition or use undefined variables. They were left out. */
  readonly invalid: { line: number; reason: string }[];
  /** The lines of the lemmas that are not RUP. The steps after each were checked as if it were. */
  readonly notRup: number[];
  /** Whether the proof claims the empty nogood. */
  readonly refuted: boolean;
}

/** Finds every fault of a proof in one pass. This gives no verdict. */
export async function findGaps(
  program: Program,
  proof: ProofStream,
  { plainLoops, signal }: Pick<WalkOptions, "plainLoops" | "signal"> = {},
): Promise<Gaps> {
  const walk = new ProofWalk(program, proof, true, {
    refusesUndefined: true,
    plainFor: "repair",
    plainLoops,
    signal,
  });
  const forward = new ForwardCheck(forwardTask(false, "assume"));
  const invalid: Gaps["invalid"] = [];
  for await (const page of walk.pages(
    proof,
    ({ reason }, { line }) => invalid.push({ line, reason }) > 0,
  )) {
    await pace(forward.feed(page, walk.theory.variables.count), signal);
    walk.recycle(page);
  }
  return { invalid, notRup: forward.failures.map(({ line }) => line), refuted: walk.isFinished };
}
