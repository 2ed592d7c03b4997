import { describe, expect, test } from "vitest";
import { readProgram } from "../../src/io/programs/read-program.js";
import { checkModel } from "../../src/library/check-model.js";
import { ProofBuilder } from "../../src/model/proof.js";
import { optimize } from "../../src/solve/optimize.js";
import { lacks, runTool } from "./support.js";

/** The cheapest dominating set of a ring, and among those the one with the highest numbers. */
const RING = `
  node(0..13). { in(X) : node(X) }.
  covered((X + D) \\ 14) :- in(X), D = (0; 1; 13).
  :- node(X), not covered(X).
  #minimize { 1@2, X : in(X); -X@1, X : in(X) }.
  #show. #show pick(X, "a ) b") : in(X).
`;

describe.skipIf(lacks("clasp's answers", "gringo", "clasp"))("clasp's answers", () => {
  describe.each(["smodels", "intermediate"])("for a program in %s format", (format) => {
    test.each([
      "--outf=0",
      "--outf=1",
      "--outf=2",
      "--verbose=0",
      "--verbose=3",
      "--out-ifs=\\n",
      "--stats=2",
    ])("with %s", async (style) => {
      const { bytes } = runTool("gringo", ["-o", format], RING);
      const program = await readProgram(bytes);
      const sink = new ProofBuilder();
      const { cost } = await optimize(program, { sink, dialect: "full" });
      expect(cost?.[0]).toBe(5);
      const optimal = sink.build("full", "proof");

      const best = runTool("clasp", [style], bytes).bytes;
      expect(await checkModel(program, best, { optimal })).toMatchObject({
        verdict: "verified",
        cost,
      });

      const worse = runTool("clasp", [style, "--opt-mode=ignore", "--sign-def=pos", "1"], bytes);
      const model = worse.bytes;
      expect((await checkModel(program, model)).verdict).toBe("verified");
      expect((await checkModel(program, model, { optimal })).verdict).toBe("not-verified");
    });
  });
});
