import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { RejectedProofError } from "../../src/base/errors.js";
import { check } from "../../src/check/check.js";
import { readProgram } from "../../src/io/programs/read-program.js";
import { readProof } from "../../src/io/proofs/read-proof.js";
import { proofToString } from "../../src/io/proofs/write-proof.js";
import { repair } from "../../src/transforms/proofs/repair.js";
import { naiveCheck } from "../oracles/naive-checker.js";
import { prove } from "../solve/prove-support.js";
import { CORPUS, corpusPairs, lacks, runTool } from "./support.js";

const DIALECTS = ["full", "wasp"] as const;

/** An inconsistent instance of each encoding, small enough for the naive checker. */
const INSTANCES: Record<string, string> = {
  dominate: "n=4 k=6",
  "grid-tour": "n=3 m=5",
  hanoi: "n=3",
  knapsack: "n=10 w=100",
  "parity-qbf": "n=5",
  percolate: "n=4",
  petersen: "n=11",
  "pigeons-card": "n=5",
  pigeons: "n=5",
  "queens-colour": "n=6",
  schur: "k=3 n=14",
  waerden: "k=5 n=22",
};

function groundProgram(encoding: string, constants: string, format: string) {
  const flags = constants.split(" ").flatMap((constant) => ["-c", constant]);
  const source = join(CORPUS, "encodings", `${encoding}.lp`);
  return readProgram(runTool("gringo", ["-o", format, ...flags, source]).bytes);
}

describe.skipIf(lacks("prove on the encodings", "corpus", "gringo"))("the encodings", () => {
  const cases = Object.keys(INSTANCES).flatMap((encoding) =>
    ["smodels", "intermediate"].map((format) => [encoding, format]),
  );

  it.each(cases)("%s is refuted from %s", async (encoding, format) => {
    const program = await groundProgram(encoding, INSTANCES[encoding], format);
    for (const dialect of DIALECTS) {
      const text = proofToString((await prove(program, dialect)).proof);
      const proof = await readProof({ text });
      expect((await check(program, proof)).verdict).toBe("verified");
      expect(naiveCheck(program, proof.steps(), proof)).toEqual({ valid: true, refuted: true });
    }
  });

  it.each(DIALECTS)("the %s proofs for petersen-29 are under 15 MB", async (dialect) => {
    for (const program of [
      await readProgram(join(CORPUS, "bench", "petersen-29.short.sm")),
      await groundProgram("petersen", "n=29", "smodels"),
    ]) {
      const { proof } = await prove(program, dialect);
      expect(proofToString(proof).length).toBeLessThan(15e6);
      expect((await check(program, proof)).verdict).toBe("verified");
    }
  });
});

describe.skipIf(lacks("prove and repair on the corpus", "corpus"))("the corpus", () => {
  it.for(corpusPairs("full", "logs", "wasp-suite", "needs-repair"))(
    "$name is refuted",
    async (pair) => {
      const program = await readProgram(pair.program);
      for (const dialect of DIALECTS) {
        const { proof } = await prove(program, dialect);
        expect((await check(program, proof)).verdict).toBe("verified");
        if (dialect === "wasp" && pair.name.endsWith(".short")) expect(proof.counts().e).toBe(0);
      }
    },
  );

  it.for(corpusPairs("needs-repair"))("$name is repaired", async (pair) => {
    const program = await readProgram(pair.program);
    const { proof, repaired, dropped } = await repair(program, await readProof(pair.proof));
    expect(repaired.length + dropped.length).toBeGreaterThan(0);
    expect((await check(program, proof)).verdict).toBe("verified");
    expect(naiveCheck(program, proof.steps(), proof)).toEqual({ valid: true, refuted: true });
  });

  it.for(corpusPairs("reject"))("$name has an answer set, and stays rejected", async (pair) => {
    const program = await readProgram(pair.program);
    expect((await prove(program)).status).toBe("consistent");
    await expect(repair(program, await readProof(pair.proof))).rejects.toThrow(RejectedProofError);
  });
});
