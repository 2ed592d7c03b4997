import { describe, expect, it } from "vitest";
import { LimitError } from "../../src/base/errors.js";
import { check } from "../../src/check/check.js";
import { readProgram } from "../../src/io/programs/read-program.js";
import { proofToString } from "../../src/io/proofs/write-proof.js";
import type { Program, Rule } from "../../src/model/program.js";
import { type SolveOptions, solve } from "../../src/solve/prove.js";
import { answerSets, isAnswerSet } from "../oracles/answer-sets.js";
import { naiveCheck } from "../oracles/naive-checker.js";
import { buildProgram, type RandomOptions, randomProgram } from "../oracles/random.js";
import { Rng } from "../oracles/rng.js";
import { pigeons, prove, range, tangledProgram } from "./prove-support.js";

const DIALECTS = ["full", "wasp"] as const;

/** Solves in both dialects, and has both checkers judge each proof. */
async function proveAndCheck(program: Program, label = "", options: SolveOptions = {}) {
  const full = await prove(program, "full", options);
  const wasp = await prove(program, "wasp", options);
  expect(wasp.answerSet, label).toEqual(full.answerSet);
  expect(wasp.proof.counts(), label).toMatchObject({ b: 0, c: 0, s: 0, u: 0, w: 0 });
  expect(full.proof.counts(), label).toMatchObject({ e: 0, w: 0 });
  const refuted = full.status === "inconsistent";
  for (const [{ proof }, dialect] of [
    [full, "full"],
    [full, "wasp"],
    [wasp, "wasp"],
  ] as const) {
    expect(naiveCheck(program, proof.steps(), { dialect }), label).toEqual({
      valid: true,
      refuted,
    });
  }
  for (const { proof } of [full, wasp]) {
    const { verdict, rejection } = await check(program, proof, { derivation: !refuted });
    expect(rejection, label).toBeUndefined();
    expect(verdict, label).toBe(refuted ? "verified" : "valid-derivation");
  }
  return full;
}

describe("solve on random programs", () => {
  const families: [string, RandomOptions, number][] = [
    ["every rule kind", {}, 1300],
    ["inconsistent ones", { inconsistent: 1, minAtoms: 5 }, 500],
    ["normal ones", { disjunction: false, weights: false, minAtoms: 5 }, 200],
  ];

  it.each(families)("agrees with brute force: %s", async (name, options, count) => {
    for (let seed = 0; seed < count; seed++) {
      const program = randomProgram(seed, options);
      const label = `${name}, seed ${seed}`;
      const expected = answerSets(program);
      const { status, answerSet } = await proveAndCheck(program, label, { seed: seed % 3 });
      expect(status, label).toBe(expected.length > 0 ? "consistent" : "inconsistent");
      if (answerSet) expect(expected, label).toContainEqual(answerSet);
    }
  });

  it("certifies either verdict on larger ones", async () => {
    const seen = { consistent: 0, inconsistent: 0, unknown: 0, l: 0, u: 0 };
    for (let seed = 0; seed < 500; seed++) {
      const program = tangledProgram(seed);
      const { status, answerSet, proof } = await proveAndCheck(program, `seed ${seed}`, { seed });
      if (answerSet) expect(isAnswerSet(program, answerSet), `seed ${seed}`).toBe(true);
      seen[status]++;
      seen.l += proof.counts().l;
      seen.u += proof.counts().u;
    }
    expect(Math.min(seen.consistent, seen.inconsistent, seen.l, seen.u)).toBeGreaterThan(25);
  });

  it("certifies either verdict with wide disjunctions, also repeated ones", async () => {
    const seen = { consistent: 0, inconsistent: 0, unknown: 0 };
    for (let seed = 0; seed < 150; seed++) {
      const rng = new Rng(seed);
      const atoms = range(24);
      const literal = (): number => rng.pick(atoms) * (rng.chance(0.6) ? 1 : -1);
      const wide = rng.some(1, 3, () => ({
        head: rng.sample(atoms, rng.int(16, 18)),
        body: rng.some(0, 1, literal),
      }));
      const rules = rng.some(5, 40, () => ({
        head: [rng.pick(atoms)],
        body: rng.some(1, 2, literal),
      }));
      const constraints = rng.some(3, 12, () => ({ head: [], body: rng.some(2, 3, literal) }));
      const program = buildProgram([...wide, rng.pick(wide), ...rules, ...constraints]);
      const { status, answerSet } = await proveAndCheck(program, `seed ${seed}`, { seed });
      if (answerSet) expect(isAnswerSet(program, answerSet), `seed ${seed}`).toBe(true);
      seen[status]++;
    }
    expect(Math.min(seen.consistent, seen.inconsistent)).toBeGreaterThan(25);
  });

  it("stays valid when it forgets as early as the asserting build does", async () => {
    let deletions = 0;
    for (const seed of range(150, 9100)) {
      const { proof } = await proveAndCheck(tangledProgram(seed), `seed ${seed}`, { seed: 1 });
      deletions += proof.counts().d;
    }
    expect(deletions).toBeGreaterThan(20);
  });
});

describe("solve", () => {
  const parse = (text: string): Promise<Program> => readProgram({ text });

  it("finds the answer set of a disjunctive program that clasp 3.3.5 misses", async () => {
    const program = await parse(
      "on;off. k1;k2;k3;left;right:-on. on:-left. on:-right. :-not left.",
    );
    expect(answerSets(program)).toEqual([[1, 6]]);
    expect((await proveAndCheck(program)).answerSet).toEqual([1, 6]);
  });

  it("keeps both atoms of a head cycle", async () => {
    expect((await proveAndCheck(await parse("a;b. a:-b. b:-a."))).answerSet).toEqual([1, 2]);
  });

  it("still enforces a long constraint that facts have shortened", async () => {
    const facts = range(6, 4).map((atom) => ({
      head: [atom],
      body: [atom === 9 ? 10 : atom + 1, 11],
    }));
    const rules = [
      { head: [1, 2, 3], choice: true, body: [] },
      { head: [], body: [-1, -2, -3, ...range(6, 4)] },
      ...facts,
      { head: [10], body: [] },
      { head: [11], body: [] },
    ];
    const program = buildProgram(rules);
    expect(isAnswerSet(program, (await proveAndCheck(program)).answerSet ?? [])).toBe(true);
  });

  it("accepts the empty program", async () => {
    expect((await proveAndCheck(buildProgram([]))).answerSet).toEqual([]);
  });

  it("logs nothing about rules that the refutation does not use", async () => {
    const unused = "{p;q}. r:-p,q. r:-s. s:-r. t:-u. u:-t. :-p,not q.";
    const { proof } = await prove(await parse(`a:-b. b:-a. :-not a. ${unused}`));
    const bodies = [...proof.steps()].filter(({ kind }) => kind === "b");
    expect(bodies.map(({ numbers }) => numbers.slice(1))).toEqual([[-1]]);
    expect(proof.counts()).toMatchObject({ c: 1, s: 0, l: 1, a: 1 });
  });

  it("names no body of a short-body program in the wasp dialect", async () => {
    for (let seed = 0; seed < 300; seed++) {
      const rng = new Rng(seed);
      const atoms = range(24);
      const literal = (): number => rng.pick(atoms) * (rng.chance(0.7) ? 1 : -1);
      const rules = atoms.flatMap((atom): Rule[] => {
        const rule = (size: number) => ({
          head: [atom],
          choice: rng.chance(0.6),
          body: rng.some(size, size, literal),
        });
        return rng.chance(0.5) ? [rule(rng.int(0, 3))] : rng.some(2, 4, () => rule(1));
      });
      const constraints = rng.some(5, 30, () => ({ head: [], body: rng.some(3, 3, literal) }));
      const program = buildProgram([...rules, ...constraints]);
      const { proof } = await prove(program, "wasp");
      expect(proof.counts().e, `seed ${seed}`).toBe(0);
      expect(naiveCheck(program, proof.steps(), { dialect: "wasp" }).valid).toBe(true);
    }
  });

  it("logs the nogoods that it forgets", async () => {
    const program = buildProgram(pigeons(7));
    const { proof } = await prove(program);
    expect((await check(program, proof)).verdict).toBe("verified");
    expect(proof.counts().d).toBeGreaterThan(100);
  });

  it.each(DIALECTS)("writes the same %s proof for the same seed", async (dialect) => {
    const program = buildProgram(pigeons(6));
    const text = async (seed: number) =>
      proofToString((await prove(program, dialect, { seed })).proof);
    expect(await text(5)).toBe(await text(5));
    expect(await text(5)).not.toBe(await text(6));
  });

  it("searches alike with and without a sink", async () => {
    const program = buildProgram(pigeons(6));
    const { proof: _, ...logged } = await prove(program);
    expect(await solve(program)).toEqual(logged);
  });

  it("stops at the time limit with a valid derivation", async () => {
    const program = buildProgram(pigeons(14));
    const { status, proof } = await prove(program, "full", { timeLimit: 0.02 });
    expect(status).toBe("unknown");
    expect((await check(program, proof, { derivation: true })).verdict).toBe("valid-derivation");
  });

  it("lets the event loop deliver an abort, and reports progress", async () => {
    const controller = new AbortController();
    const reports: number[] = [];
    const { status, conflicts } = await solve(buildProgram(pigeons(14)), {
      signal: controller.signal,
      onProgress: ({ done }) => {
        reports.push(done);
        setImmediate(() => controller.abort());
      },
    });
    expect(status).toBe("unknown");
    expect(reports.at(-1)).toBe(conflicts);
  });

  it("numbers fresh variables above sparse atoms, as far as numbers go", async () => {
    const odd = (atom: number): Program => buildProgram([{ head: [atom], body: [-atom] }]);
    const { proof } = await proveAndCheck(odd(200_000_000));
    expect([...proof.steps()][0].numbers).toEqual([200_000_001, -200_000_000]);
    await expect(prove(odd(2 ** 31 - 1))).rejects.toThrow(LimitError);
  });

  it("refutes a disjunction of 100,000 forbidden atoms", async () => {
    const head = range(100_000);
    const rules = [{ head, body: [] }, ...head.map((atom) => ({ head: [], body: [atom] }))];
    const program = buildProgram(rules);
    expect((await check(program, (await prove(program)).proof)).verdict).toBe("verified");
  });

  it("refutes a loop of 200,000 atoms", async () => {
    const atoms = range(200_000);
    const loop = atoms.map((atom) => ({ head: [atom], body: [(atom % atoms.length) + 1] }));
    const { status, proof } = await prove(buildProgram(loop, { assumptions: [1] }), "wasp");
    expect(status).toBe("inconsistent");
    expect([...proof.steps()].map(({ numbers }) => numbers.length)).toEqual([200_000, 0]);
  });
});
