// Other people's checkers judge what we write, and we judge what wasp writes.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { check } from "../../src/check/check.js";
import { type DimacsOptions, toDimacs, writeProgram } from "../../src/index.js";
import { readProgram } from "../../src/io/programs/read-program.js";
import { readProof } from "../../src/io/proofs/read-proof.js";
import type { Program } from "../../src/model/program.js";
import type { Proof } from "../../src/model/proof.js";
import { normalize } from "../../src/transforms/passes/normalize.js";
import { convert } from "../../src/transforms/proofs/convert.js";
import { trim } from "../../src/transforms/proofs/trim.js";
import { toSmodels } from "../io/support.js";
import { randomProgram } from "../oracles/random.js";
import { expectRefutes, forSeeds, provedProgram } from "../support.js";
import { corpusPairs, lacks, runTool } from "./support.js";

const folder = mkdtempSync(join(tmpdir(), "drupe-interop-"));
afterAll(() => rmSync(folder, { recursive: true }));
const [cnf, drat, lrat, sm, log] = ["cnf", "drat", "lrat", "sm", "log"].map((name) =>
  join(folder, name),
);

const PAIRS = corpusPairs("full", "logs", "wasp-suite");
const WEIGHTS = ["propagator", "auto", "subsets", "bdd", "network"] as const;

const OUTSIDE_CHECKERS = {
  "drat-trim": async (program: Program, proof: Proof, options: DimacsOptions, binary: boolean) => {
    await (await toDimacs(program, proof, options)).write({ cnf, drat, binary });
    expect(runTool("drat-trim", [cnf, drat]).stdout).toMatch(/^\r?s VERIFIED/m);
  },
  cake_lpr: async (program: Program, proof: Proof, options: DimacsOptions, binary: boolean) => {
    await (await toDimacs(program, proof, { ...options, lrat: true })).write({ cnf, lrat, binary });
    const { stdout, stderr } = runTool("cake_lpr", [cnf, lrat]);
    expect(stdout + stderr).toContain("s VERIFIED UNSAT");
  },
};

for (const [name, verify] of Object.entries(OUTSIDE_CHECKERS)) {
  describe.skipIf(lacks(name, name))(name, () => {
    it.each(PAIRS)("verifies the exports of $name", async (pair) => {
      const [program, proof] = [await readProgram(pair.program), await readProof(pair.proof)];
      for (const weights of program.hasWeights ? WEIGHTS : WEIGHTS.slice(0, 1)) {
        await verify(program, proof, { weights }, false);
        await verify(program, proof, { weights, trim: true }, true);
      }
    });

    // drat-trim needs minutes for the weight reasons of the knapsack.
    const large = corpusPairs("bench").filter(
      (pair) => name !== "drat-trim" || !pair.name.includes("knapsack"),
    );
    it.each(large)("verifies the core of $name", async (pair) => {
      const [program, proof] = [await readProgram(pair.program), await readProof(pair.proof)];
      await verify(program, proof, { trim: true, threads: 2 }, false);
    });

    it("verifies the exports of random proofs", () =>
      forSeeds(60, async (seed) => {
        const { program, proof } = await provedProgram(seed);
        await verify(
          program,
          proof,
          { weights: WEIGHTS[seed % 5], trim: seed % 7 < 3 },
          seed % 11 < 4,
        );
      }));
  });
}

describe.skipIf(lacks("wasp", "wasp"))("wasp", () => {
  it.each([true, false])("writes logs that we accept, with normalize first: %s", (first) =>
    forSeeds(200, async (seed) => {
      const options = {
        inconsistent: 1,
        disjunction: false,
        weights: false,
        minimize: false,
        sparse: false,
        // wasp drops a whole choice rule if its body needs one of its head atoms.
        choice: first,
      };
      const original = randomProgram(seed, options);
      const { program } = first
        ? await normalize(original, undefined, { format: "smodels" })
        : toSmodels(original);
      await writeProgram(program, sm);
      const { stdout } = runTool(
        "wasp",
        ["--disable-simplifications", `--proof-log=${log}`],
        readFileSync(sm),
      );
      expect(stdout).toContain("INCOHERENT");
      const proof = await readProof(log);
      const context = `${readFileSync(sm)}\n${readFileSync(log)}`;
      expect((await check(program, proof)).rejection, context).toBeUndefined();
      await expectRefutes(program, (await trim(program, proof)).proof);
      if (first) await expectRefutes(original, (await convert(program, proof, { original })).proof);
    }),
  );
});
