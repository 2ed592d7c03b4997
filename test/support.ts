// What the tests of the checker and the passes share.
import fc from "fast-check";
import { expect } from "vitest";
import { check } from "../src/check/check.js";
import { readProgram } from "../src/io/programs/read-program.js";
import { programToString } from "../src/io/programs/write-program.js";
import { readProof } from "../src/io/proofs/read-proof.js";
import { proofToString } from "../src/io/proofs/write-proof.js";
import type { Program } from "../src/model/program.js";
import { type Proof, ProofBuilder } from "../src/model/proof.js";
import type { Dialect } from "../src/model/steps.js";
import { solve } from "../src/solve/prove.js";
import { exhaustiveProof, STYLES } from "./oracles/exhaustive-prover.js";
import { naiveCheck } from "./oracles/naive-checker.js";
import { type RandomOptions, randomProgram, seedProperty } from "./oracles/random.js";

/** DRUPE_TEST_SCALE=20 runs twenty times the cases, for a longer hunt. */
const SCALE = Number(process.env.DRUPE_TEST_SCALE ?? 1);

export function forSeeds(runs: number, test: (seed: number) => Promise<void>) {
  return fc.assert(seedProperty(test), { numRuns: runs * SCALE, seed: 2019 });
}

export const programFrom = (text: string) => readProgram({ text });

/** Steps may be separated by `|`. */
export const proofFrom = (text: string) => readProof({ text: `${text.replaceAll("|", "\n")}\n` });

/** A random program with a proof from the solver or the exhaustive prover, in some style. */
export async function provedProgram(seed: number, options: RandomOptions = {}) {
  const style = STYLES[seed % 6];
  const program = randomProgram(seed, { inconsistent: 1, maxAtoms: style ? 5 : 8, ...options });
  if (style) return { program, proof: exhaustiveProof(program, style, seed).proof };
  return { program, proof: await solved(program, seed % 6 === 4 ? "full" : "wasp") };
}

export async function solved(program: Program, dialect: Dialect) {
  const sink = new ProofBuilder();
  await solve(program, { sink, dialect });
  return sink.build(dialect, "proof");
}

/** The proof, as it reads back from text, passes our checker and the naive one. */
export async function expectRefutes(program: Program, proof: Proof | undefined, strict = false) {
  const text = proofToString(proof as Proof);
  const reread = await readProof({ text });
  const context =
    program.ruleCount < 200 ? `${programToString(program, { format: "text" })}\n${text}` : "";
  const { rejection } = await check(program, reread, { strict, threads: 1 });
  expect(rejection, context).toBeUndefined();
  const naive = naiveCheck(program, reread.steps(), { dialect: reread.dialect, strict });
  expect(naive, context).toEqual({ valid: true, refuted: true });
}
