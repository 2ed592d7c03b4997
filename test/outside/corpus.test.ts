// Every pair of the corpus gets the result that its README states, from every pass.
import { describe, expect, it } from "vitest";
import { RejectedProofError } from "../../src/base/errors.js";
import { check } from "../../src/check/check.js";
import { readProgram } from "../../src/io/programs/read-program.js";
import { openProof, readProof } from "../../src/io/proofs/read-proof.js";
import { toDimacs } from "../../src/transforms/dimacs/to-dimacs.js";
import { expandWeights } from "../../src/transforms/passes/expand.js";
import { normalize } from "../../src/transforms/passes/normalize.js";
import { convert } from "../../src/transforms/proofs/convert.js";
import { trim } from "../../src/transforms/proofs/trim.js";
import { expectRefutes } from "../support.js";
import { type CorpusPair, corpusPairs, lacks } from "./support.js";

const load = async (pair: CorpusPair) => ({
  program: await readProgram(pair.program),
  proof: await readProof(pair.proof),
});

describe.skipIf(lacks("the corpus", "corpus"))("the corpus", () => {
  describe.each(corpusPairs("full", "logs", "wasp-suite"))("$name", (pair) => {
    it("trims to a valid proof, and to an inconsistent core", async () => {
      const { program, proof } = await load(pair);
      expect((await check(program, proof)).verdict).toBe("verified");
      for (const options of [{}, { fixpoint: true }, { only: ["c", "s", "l"] }] as const) {
        const result = await trim(program, proof, options);
        expect(result.proof.dialect).toBe(proof.dialect);
        await expectRefutes(program, result.proof);
      }
      const { core } = await trim(program, proof, { core: true });
      expect(await (await toDimacs(core ?? program)).solve()).toBe("unsatisfiable");
      expect(core?.ruleCount).toBeLessThanOrEqual(program.ruleCount);
    });

    it("goes to full, to wasp and back to the original", async () => {
      const { program, proof } = await load(pair);
      const full = await convert(program, proof);
      await expectRefutes(program, full.proof);
      expect(full.proof.counts().a).toBeGreaterThanOrEqual(proof.counts().a);
      const wasp = await convert(program, full.proof, { to: "wasp" });
      await expectRefutes(wasp.program, wasp.proof);
      const lifted = await convert(wasp.program, wasp.proof, { original: program, trim: true });
      await expectRefutes(program, lifted.proof);
    });

    it("becomes strict", async () => {
      const { program, proof } = await load(pair);
      await expectRefutes(program, (await convert(program, proof, { strict: true })).proof, true);
    });

    it("follows normalize and each expansion", async () => {
      const { program, proof } = await load(pair);
      const normal = await normalize(program, proof);
      await expectRefutes(normal.program, normal.proof);
      const encodings = ["auto", "subsets", "bdd", "network", "propagator"] as const;
      for (const weights of program.hasWeights ? encodings : []) {
        const expanded = await expandWeights(program, proof, { weights });
        await expectRefutes(expanded.program, expanded.proof);
      }
    });
  });

  it.each(corpusPairs("bench"))("$name verifies on one thread and on three", async (pair) => {
    const program = await readProgram(pair.program);
    for (const threads of [1, 3]) {
      expect((await check(program, await openProof(pair.proof), { threads })).verdict).toBe(
        "verified",
      );
      const trimmed = await trim(program, await openProof(pair.proof), { threads });
      expect((await check(program, trimmed.proof, { threads })).verdict).toBe("verified");
    }
  });

  it.each(corpusPairs("reject", "needs-repair"))("$name is rejected everywhere", async (pair) => {
    const { program, proof } = await load(pair);
    for (const options of [{}, { backward: true }, { strict: true }, { threads: 2 }]) {
      expect((await check(program, proof, options)).verdict).toBe("not-verified");
    }
    for (const pass of [trim, convert, normalize, expandWeights, toDimacs]) {
      await expect(pass(program, proof)).rejects.toThrow(RejectedProofError);
    }
  });
});
