import type { Program } from "../../model/program.js";
import type { ProofStream } from "../../model/proof.js";
import { type ExpandRulesOptions, expandRules } from "../programs/expand-rules.js";
import type { PassOptions, PassResult } from "./pass.js";
import { rewrite } from "./rewrite.js";

/** Replaces weight rules by normal ones, with the same answer sets one for one. */
export function expandWeights(
  program: Program,
  proof?: ProofStream,
  options: PassOptions & ExpandRulesOptions = {},
): Promise<PassResult> {
  const stages = [(source: Program) => expandRules(source, options)];
  return rewrite(program, proof, stages, { ...options, expandsWeights: true });
}
