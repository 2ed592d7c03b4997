// Our solver as the judge's prover.
import type { WorkOptions } from "../../base/work.js";
import type { Attempt } from "../../check/answers/judge.js";
import type { Program } from "../../model/program.js";
import { ProofBuilder } from "../../model/proof.js";
import { solve } from "../../solve/prove.js";

export async function attemptProof(program: Program, { signal }: WorkOptions): Promise<Attempt> {
  const sink = new ProofBuilder();
  const { answerSet } = await solve(program, { sink, dialect: "wasp", signal });
  signal?.throwIfAborted();
  return { proof: sink.build("wasp", "our solver's proof"), end: async () => answerSet };
}
