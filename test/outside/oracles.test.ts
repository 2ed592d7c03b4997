import { describe, expect, test } from "vitest";
import { readProgram } from "../../src/io/programs/read-program.js";
import { readProof } from "../../src/io/proofs/read-proof.js";
import { answerSets } from "../oracles/answer-sets.js";
import { naiveCheck } from "../oracles/naive-checker.js";
import { type CorpusPair, corpusPairs, lacks } from "./support.js";

async function verdictOn(pair: CorpusPair, strict = false) {
  const proof = await readProof(pair.proof);
  const program = await readProgram(pair.program);
  return naiveCheck(program, proof.steps(), { dialect: proof.dialect, strict });
}

describe.skipIf(lacks("the oracles on the corpus", "corpus"))("the oracles on the corpus", () => {
  test.each(corpusPairs("full", "logs", "wasp-suite"))("$name is valid", async (pair) => {
    expect(await verdictOn(pair)).toEqual({ valid: true, refuted: true });
  });

  test.each(corpusPairs("full"))("$name is strictly valid", async (pair) => {
    expect(await verdictOn(pair, true)).toEqual({ valid: true, refuted: true });
  });

  test.each(corpusPairs("needs-repair"))("$name has a gap", async (pair) => {
    expect(await verdictOn(pair)).toMatchObject({ valid: false, line: expect.any(Number) });
  });

  test.each(corpusPairs("reject"))("$name has an answer set and is rejected", async (pair) => {
    expect(answerSets(await readProgram(pair.program))).not.toEqual([]);
    expect(await verdictOn(pair)).toMatchObject({ valid: false, refuted: false });
    expect(await verdictOn(pair, true)).toMatchObject({ valid: false, refuted: false });
  });
});
