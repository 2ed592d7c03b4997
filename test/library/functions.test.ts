import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import * as drupe from "../../src/index.js";
import { answerSets } from "../oracles/answer-sets.js";
import { expectRefutes } from "../support.js";
import { PAPER, PIGEONS, sample, scratch } from "./support.js";

const COVER = sample("cover.lp");

describe("passes", () => {
  it("normalize and convert with original undo each other", async () => {
    const short = await drupe.normalize(...PAPER);
    expect([short.movedAtom, (await drupe.stats(short.program)).program.shortBody]).toEqual([
      6,
      true,
    ]);
    const lifted = await drupe.convert(short.program, short.proof, { original: PAPER[0] });
    await expectRefutes(await drupe.readProgram(PAPER[0]), lifted.proof);
  });

  it("expandWeights keeps the proof valid for the format that it is told", async () => {
    const text = "{a; b; c}. :- 2{a; b; c}. :- 2{not a; not b; not c}.";
    const { proof } = await drupe.prove({ text });
    const result = await drupe.expandWeights({ text }, proof as drupe.Proof, { format: "smodels" });
    expect(result.movedAtom).toBeGreaterThan(3);
    const written = await drupe.programToString(result.program, { format: "smodels" });
    expect(written).not.toMatch(/^[25] \d+ \d/m);
    await expectRefutes(await drupe.readProgram({ text: written }), result.proof);
  });

  it("trim counts what went in, and gives the rule core", async () => {
    const { program, proof, before, core } = await drupe.trim(...PIGEONS, { core: true });
    expect(before).toEqual((await drupe.stats(...PIGEONS)).proof?.steps);
    expect(proof.counts().a).toBeLessThan(before.a);
    await expectRefutes(program, proof);
    expect((await drupe.prove(core as drupe.Program)).status).toBe("inconsistent");
  });

  it("throw for an invalid proof what check returns for it", async () => {
    const proof = { text: "a 3 0\na 0\n", name: "forged" };
    const { verdict, rejection } = await drupe.check(PIGEONS[0], proof);
    expect([verdict, rejection?.file]).toEqual(["not-verified", "forged"]);
    const error = await drupe.trim(PIGEONS[0], proof).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(drupe.RejectedProofError);
    expect(error.rejection).toEqual(rejection);
    const own = new drupe.RejectedProofError({ file: "f", line: 1, step: null, reason: "no" });
    expect(own.rejection.code).toBe("unspecified");
  });
});

describe("toDimacs", () => {
  it("gives the same parts as files, strings and clauses", async () => {
    const dimacs = await drupe.toDimacs(...PAPER, { lrat: true });
    const folder = scratch();
    const parts = ["cnf", "drat", "lrat", "map"] as const;
    await dimacs.write(Object.fromEntries(parts.map((part) => [part, join(folder, part)])));
    for (const part of parts) {
      expect(readFileSync(join(folder, part), "utf8")).toBe(dimacs.toString(part));
    }
    const lines = [...dimacs.clauses()].map((clause) => `${clause.join(" ")} 0\n`);
    expect(`${dimacs}`).toBe(`p cnf ${dimacs.variableCount} ${lines.length}\n${lines.join("")}`);
    expect(await dimacs.solve()).toBe("unsatisfiable");
  });

  it("needs loop formulas for the paper's example", async () => {
    const solve = async (loops: "none" | "lazy") =>
      (await drupe.toDimacs(PAPER[0], undefined, { loops })).solve();
    expect([await solve("none"), await solve("lazy")]).toEqual(["satisfiable", "unsatisfiable"]);
  });
});

describe("prove", () => {
  it.each(["full", "wasp"] as const)(
    "gives the same %s proof in memory and in a file",
    async (to) => {
      const output = join(scratch(), "proof");
      const { proof, ...result } = await drupe.prove(PIGEONS[0], { to, seed: 7 });
      expect(await drupe.prove(PIGEONS[0], { to, seed: 7, output })).toEqual(result);
      expect(readFileSync(output, "utf8")).toBe(await drupe.proofToString(proof as drupe.Proof));
      expect(await drupe.check(PIGEONS[0], output)).toMatchObject({
        verdict: "verified",
        dialect: to,
      });
    },
  );

  it("gives an answer set and a derivation", async () => {
    const program = { text: "a :- not b. b :- not a. :- a." };
    const { proof, ...result } = await drupe.prove(program);
    expect(result).toMatchObject({ status: "consistent", answerSet: [2], shown: ["b"] });
    const { verdict } = await drupe.check(program, proof as drupe.Proof, { derivation: true });
    expect(verdict).toBe("valid-derivation");
  });

  it("certifies an optimum, which checkModel and bound agree with", async () => {
    const { proof: optimal, ...best } = await drupe.prove(COVER, { optimize: true });
    expect(best).toMatchObject({
      status: "optimum",
      cost: [5],
      shown: ["in(1)", "in(2)", "in(4)"],
    });
    const model = join(scratch(), "model");
    await drupe.writeModel(best.answerSet ?? [], model);
    expect(await drupe.checkModel(COVER, model, { optimal })).toEqual({
      verdict: "verified",
      answers: 1,
      falseAnswers: 0,
      cost: [5],
    });
    const dearer = { shown: ["in(2)", "in(4)", "in(5)"] };
    expect(await drupe.checkModel(COVER, dearer, { optimal })).toMatchObject({
      verdict: "not-verified",
      cost: [7],
    });
    await expectRefutes(await drupe.bound(COVER, [5]), optimal);
  });

  it("leaves no proof when it is stopped", async () => {
    const folder = scratch();
    const output = join(folder, "proof");
    const signal = AbortSignal.abort();
    expect(await drupe.prove(PIGEONS[0], { signal, output })).toEqual({ status: "unknown" });
    expect(await drupe.prove(COVER, { timeLimit: 0, optimize: true })).toEqual({
      status: "unknown",
    });
    expect([existsSync(output), readdirSync(folder)]).toEqual([false, []]);
  });
});

describe("explain", () => {
  it("names the constraints that clash", async () => {
    const text = "{a; b}. :- not a. :- a, not b. :- b. :- b, not a.";
    const result = await drupe.explain({ text }, undefined, { minimal: true });
    if (result.status !== "inconsistent") return expect.unreachable();
    expect(result.explanation.constraints.map(({ rule }) => rule)).toEqual([2, 3, 4]);
    expect(result.toText()).toContain(":- a, not b.");
    expect(result.toDot()).toMatch(/^digraph/);
  });

  it("works from a proof, and shows an answer set if there is one", async () => {
    expect(await drupe.explain(...PAPER)).toMatchObject({ explanation: { loops: [[1, 2]] } });
    const result = await drupe.explain({ text: "a :- not b." });
    expect(result).toMatchObject({ status: "consistent", answerSet: [1], shown: ["a"] });
  });
});

describe("plain data", () => {
  it("makes a program with names and assumptions", async () => {
    const rules = [
      { head: [1, 2], body: [], choice: true },
      { head: [3], body: [1, -2], weights: [2, 1], bound: 2 },
    ];
    const program = drupe.buildProgram(rules, { names: { 1: "a", 3: "é" }, assumptions: [3] });
    expect(answerSets(program)).toEqual([
      [1, 2, 3],
      [1, 3],
    ]);
    expect([program.format, program.assumed()]).toEqual(["aspif", [3]]);
    const names = await drupe.atomNames(program);
    expect([...program.rules()].map(names.rule)).toEqual(["{a; x_2}.", "é :- 2{a=2; not x_2=1}."]);
    expect([names.atomOf("é"), names.atomOf("x_2")]).toEqual([3, undefined]);
    expect([names.nameOf(1), names.nameOf(2), names.literal(-1)]).toEqual([
      "a",
      undefined,
      "not a",
    ]);
  });

  it.each([COVER, PIGEONS[0]])("keeps all but the rules with like", async (file) => {
    const like = await drupe.readProgram(file);
    const before = await drupe.programToString(like);
    expect(await drupe.programToString(drupe.buildProgram(like.rules(), { like }))).toBe(before);
    const named = drupe.buildProgram([], { like, names: { 900: "extra" } });
    expect((await drupe.atomNames(named)).nameOf(900)).toBe("extra");
    expect(await drupe.programToString(like)).toBe(before);
  });

  it.each([PAPER, PIGEONS])("makes a proof from the steps of another", async (_, file) => {
    const proof = await drupe.readProof(file);
    const rebuilt = drupe.buildProof(proof.steps());
    expect(rebuilt.dialect).toBe(proof.dialect);
    expect(await drupe.proofToString(rebuilt)).toBe(await drupe.proofToString(file));
  });
});
