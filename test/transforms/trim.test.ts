import { describe, expect, it } from "vitest";
import { UsageError } from "../../src/base/errors.js";
import { readProof } from "../../src/io/proofs/read-proof.js";
import { proofToString } from "../../src/io/proofs/write-proof.js";
import { convert } from "../../src/transforms/proofs/convert.js";
import { type TrimOptions, trim } from "../../src/transforms/proofs/trim.js";
import { answerSets } from "../oracles/answer-sets.js";
import { forSeeds, programFrom, proofFrom, provedProgram } from "../support.js";

const PROGRAM = "{a; b}. :- a, b. :- a, not b. :- not a, b. :- not a, not b. c :- a.";
const BODIES = "b 4 1 2 0|b 5 1 -2 0|b 6 -1 2 0|b 7 -1 -2 0|b 8 1 0";
const PROOF = `${BODIES}|c 8 3 0|s 3 8 0|c 4 0|c 5 0|a 3 2 0|a 1 0|c 6 0|c 7 0|a 0`;

async function trimmed(program: string, proof: string, options?: TrimOptions) {
  const result = await trim(await programFrom(program), await proofFrom(proof), options);
  return proofToString(result.proof).trim().replaceAll("\n", "|");
}

describe("trim", () => {
  it("keeps what is used, each body just before its first use", async () => {
    expect(await trimmed(PROGRAM, PROOF)).toBe(
      "b 4 1 2 0|c 4 0|b 5 -2 1 0|c 5 0|a 1 0|b 6 -1 2 0|c 6 0|b 7 -2 -1 0|c 7 0|a 0",
    );
  });

  it("keeps with `only` the steps that the other lemmas use", async () => {
    expect(await trimmed(PROGRAM, PROOF, { only: ["c", "s"] })).toBe(PROOF.replace("c 8 3 0|", ""));
  });

  it("deletes a lemma after its last use", async () => {
    const all = [1, -1].flatMap((a) => [2, -2].flatMap((b) => [3, -3].map((c) => [a, b, c])));
    const literal = (l: number) => `${l < 0 ? "not " : ""}${" abc"[Math.abs(l)]}`;
    const program = `{a; b; c}. ${all.map((body) => `:- ${body.map(literal)}.`).join(" ")}`;
    expect(await trimmed(program, "a 1 2 0|a 1 0|a 2 0|a 0")).toBe(
      "a 1 2 0|a 1 0|d 1 2 0|a 2 0|a 0",
    );
  });

  it("spells out the self-support that wasp takes for granted", async () => {
    const program = "{b}. a :- a, b. :- not a.";
    expect(await trimmed(program, "a 0")).toBe("l 2 0|a 0");
  });

  it("keeps a wasp log with a b step from reading as a full proof", async () => {
    const proof = await readProof({ text: "b 4 1 2 0\na 1 0\na 0\n" }, { from: "wasp" });
    const result = await trim(await programFrom(PROGRAM), proof, { only: ["c"] });
    expect(proofToString(result.proof)).toBe("a 1 0\na 0\n");
  });

  it("restates a shortcut that takes the place of a dropped lemma", async () => {
    expect(await trimmed("a :- not a.", "a 1 0|a 0", { only: ["a"] })).toBe("a -1 0|a 1 0|a 0");
  });

  it("refuses an unknown kind of step", async () => {
    await expect(trimmed(PROGRAM, PROOF, { only: ["x" as "a"] })).rejects.toThrow(UsageError);
  });

  it("gives a core that is inconsistent by itself", () =>
    forSeeds(400, async (seed) => {
      const { program, proof } = await provedProgram(seed);
      const { core } = await trim(program, proof, { core: true });
      expect(core && answerSets(core)).toEqual([]);
      const rules = [...program.rules()];
      for (const rule of core?.rules() ?? []) expect(rules).toContainEqual(rule);
    }));

  it("leaves no unused c or s step after a conversion to full", async () => {
    const program = await programFrom(PROGRAM);
    const { proof } = await convert(program, await proofFrom("a 1 0|a 0"));
    expect(proof.counts()).toMatchObject({ b: 4, c: 4, s: 0, a: 2 });
  });
});
