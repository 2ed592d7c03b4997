import { describe, expect, it } from "vitest";
import { LimitError, RejectedProofError } from "../../src/base/errors.js";
import { type ExplainOptions, explain } from "../../src/explain/explain.js";
import type { Explanation } from "../../src/explain/explanation.js";
import { explanationToText } from "../../src/explain/text.js";
import { readProgram } from "../../src/io/programs/read-program.js";
import { readProof } from "../../src/io/proofs/read-proof.js";
import type { Program } from "../../src/model/program.js";
import { normalize } from "../../src/transforms/passes/normalize.js";

async function explained(source: string | Program, options?: ExplainOptions): Promise<Explanation> {
  const program = typeof source === "string" ? await readProgram({ text: source }) : source;
  const result = await explain(program, undefined, options);
  if (result.status === "consistent") throw new Error("the program is consistent");
  return result.explanation;
}

const texts = (entries: readonly { text: string }[]): string[] => entries.map(({ text }) => text);

describe("explain", () => {
  it("names the rules, the unsupported atom and the loop of the paper's proof", async () => {
    const program = await readProgram("samples/paper.sm");
    const result = await explain(program, await readProof("samples/paper.drupe"));
    if (result.status === "consistent") throw new Error("the program is consistent");
    const { constraints, rules, unsupported, loops, names } = result.explanation;
    expect(constraints).toEqual([]);
    expect(texts(rules)).toContain("e :- not a, not e.");
    expect(unsupported.map(({ atom }) => names[atom])).toContain("e");
    expect(loops.map((loop) => loop.map((atom) => names[atom]))).toEqual([["a", "b"]]);
  });

  it("leaves out what has no part in the clash", async () => {
    const explanation = await explained("{x}. y :- x. :- y. a :- b. b :- a. c :- a. :- not c.");
    expect(explanationToText(explanation)).toBe(
      [
        "The program has no answer set. The refutation uses what follows.",
        "",
        "Constraints (1):",
        "  :- not c.",
        "",
        "Atoms that lack support unless a rule applies (1):",
        "  c, only from",
        "    c :- a.",
        "",
        "Loops, whose atoms cannot support each other (1):",
        "  {a, b}",
        "",
      ].join("\n"),
    );
  });

  it("says when an atom has no rule", async () => {
    expect(explanationToText(await explained(":- not p."))).toContain("  p has no rule\n");
  });

  it("shows rules for the false atom as constraints, and its compute statement not at all", async () => {
    const smodels = "1 2 0 0\n1 1 1 0 2\n0\n2 a\n0\nB+\n0\nB-\n1\n0\n1\n";
    expect(await explained(smodels)).toEqual({
      minimal: false,
      constraints: [{ rule: 2, text: ":- a.", head: [], body: [2] }],
      assumptions: [],
      rules: [{ rule: 1, text: "a.", head: [2], body: [] }],
      unsupported: [],
      loops: [],
      names: { 2: "a" },
    });
  });

  it("keeps a named atom that is assumed false apart from its rules", async () => {
    const smodels = "1 2 0 0\n1 3 1 0 2\n0\n2 a\n3 bad\n0\nB+\n0\nB-\n1\n3\n0\n1\n";
    const { constraints, assumptions, rules } = await explained(smodels, { minimal: true });
    expect(constraints).toEqual([]);
    expect(assumptions).toEqual([{ literal: -3, text: "not bad" }]);
    expect(texts(rules)).toEqual(["a.", "bad :- a."]);
  });

  it("sees through the auxiliary atoms of a normalized program", async () => {
    const source = await readProgram({
      text: "{a; b; c}. :- not a. :- not b. :- a, b, not c. :- 3{a; b; c}. :- c, not a.",
    });
    const { program } = await normalize(source, undefined, { format: "smodels" });
    expect(program.ruleCount).toBeGreaterThan(source.ruleCount);
    const { constraints, rules, names } = await explained(program, { minimal: true });
    expect(texts(constraints).sort()).toEqual([
      ":- 3{a; b; c}.",
      ":- a, b, not c.",
      ":- not a.",
      ":- not b.",
    ]);
    expect(rules).toEqual([]);
    expect(Object.values(names).sort()).toEqual(["a", "b", "c"]);
  });

  it("spells gringo's aggregates without its hidden atoms", async () => {
    const explanation = await explained(await readProgram("samples/pigeons-card-5.sm"));
    expect(texts(explanation.constraints)).toContain(
      ":- 2{in(1,1); in(2,1); in(3,1); in(4,1); in(5,1); in(6,1)}.",
    );
    expect(explanationToText(explanation)).not.toMatch(/x_\d/);
  });

  it("reads a pair of bounds as one phrase, and leaves out helper atoms without rules", async () => {
    const named = "4 1 a 1 1\n4 1 b 1 2\n0\n";
    const bounds =
      "1 0 1 3 1 1 2 1 1 2 1\n1 0 1 4 1 2 2 1 1 2 1\n1 0 1 5 0 3 3 -4 -9\n1 0 0 0 1 -5\n";
    const both = "1 1 2 1 2 0 0\n1 0 0 0 1 -1\n1 0 0 0 1 -2\n";
    const explanation = await explained(`asp 1 0 0\n${both}${bounds}${named}`);
    expect(texts(explanation.constraints)).toContain(":- not exactly one of {a; b}.");
    expect(explanationToText(explanation)).not.toContain("x_");
  });

  it("sends the reader of an empty constraint to the source", async () => {
    const text = explanationToText(await explained("asp 1 0 0\n1 0 0 0 0\n0\n"));
    expect(text).toMatch(/The grounder decided this.*the source files/s);
  });

  it("gives the answer set of a consistent program", async () => {
    const program = await readProgram({ text: "a :- not b. c :- a." });
    expect(await explain(program)).toEqual({ status: "consistent", answerSet: [1, 3] });
  });

  it("rejects an invalid proof, and stops at the time limit", async () => {
    const program = await readProgram({ text: "{a}." });
    const proof = await readProof({ text: "a 0\n" });
    await expect(explain(program, proof)).rejects.toThrow(RejectedProofError);
    await expect(explain(program, undefined, { timeLimit: 0 })).rejects.toThrow(LimitError);
  });
});
