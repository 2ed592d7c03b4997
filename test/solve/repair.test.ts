import { describe, expect, it } from "vitest";
import { RejectedProofError, UsageError } from "../../src/base/errors.js";
import { check } from "../../src/check/check.js";
import { readProgram } from "../../src/io/programs/read-program.js";
import { readProof } from "../../src/io/proofs/read-proof.js";
import { proofToString } from "../../src/io/proofs/write-proof.js";
import type { Program } from "../../src/model/program.js";
import { type Proof, ProofBuilder } from "../../src/model/proof.js";
import { type Dialect, type Step, validatedCode } from "../../src/model/steps.js";
import { type RepairOptions, repair } from "../../src/transforms/proofs/repair.js";
import { answerSets } from "../oracles/answer-sets.js";
import { naiveCheck } from "../oracles/naive-checker.js";
import { buildProgram, randomProgram } from "../oracles/random.js";
import { Rng } from "../oracles/rng.js";
import { pigeons, prove, range, tangledProgram } from "./prove-support.js";

function proofOf(steps: readonly Step[], dialect: Dialect): Proof {
  const builder = new ProofBuilder();
  for (const [i, step] of steps.entries()) builder.step(validatedCode(step, i + 1), step.numbers);
  return builder.build(dialect, "log");
}

async function repairAndCheck(program: Program, log: Proof, options?: RepairOptions, label = "") {
  const result = await repair(program, log, options);
  const { proof } = result;
  expect((await check(program, proof)).rejection, label).toBeUndefined();
  if (proof === log) return result;
  const naive = naiveCheck(program, proof.steps(), { dialect: proof.dialect });
  expect(naive, label).toEqual({ valid: true, refuted: true });
  return result;
}

async function repairText(program: string, log: string, options?: RepairOptions) {
  const proof = await readProof({ text: log.replaceAll("|", "\n"), name: "log" });
  return repairAndCheck(await readProgram({ text: program }), proof, options);
}

/** Loses some steps, and makes up lemmas, definitions, loops and deletions. */
function damage(program: Program, proof: Proof, rng: Rng): Proof {
  const rules = [...program.rules()];
  const atoms = [1, ...rules.flatMap(({ head, body }) => [...head, ...body.map(Math.abs)])];
  const known = [...new Set(atoms)];
  const literal = (): number => rng.pick(known) * rng.pick([1, -1]);
  let fresh = program.maxAtom + 10_000;
  const loss = rng.pick([0.1, 0.4, 0.9]);
  const steps: Step[] = [];
  const define = (kind: "e" | "w", numbers: readonly number[]): void => {
    steps.push({ kind, numbers: [++fresh, ...numbers] });
    known.push(fresh);
  };
  for (const step of proof.steps()) {
    while (rules.length > 0 && rng.chance(0.4)) {
      const { body, weights, bound } = rng.pick(rules);
      const pairs = body.flatMap((l, i) => [l, weights?.[i] ?? 1]);
      const kind = rng.pick(["lemma", "lemma", "e", "body", "l", "d"]);
      if (kind === "lemma") steps.push({ kind: "a", numbers: rng.some(1, 4, literal) });
      else if (kind === "e") define("e", rng.some(0, 3, literal));
      else if (kind === "l") steps.push({ kind, numbers: rng.some(1, 3, () => rng.pick(atoms)) });
      else if (kind === "body" && bound === undefined) define("e", body);
      else if (kind === "body") define("w", [bound ?? 0, ...pairs]);
      else if (steps.at(-1)?.kind === "a") steps.push({ ...steps[steps.length - 1], kind: "d" });
    }
    if (step.numbers.length > 0 && rng.chance(loss)) continue;
    steps.push(step);
    if (step.kind === "b" || step.kind === "e") known.push(step.numbers[0]);
  }
  return proofOf(steps, proof.dialect);
}

describe("repair on damaged proofs", () => {
  it("always ends with a valid proof, or with a rejection if the budget is short", async () => {
    const seen = { repaired: 0, invalid: 0, overBudget: 0 };
    for (let seed = 0; seed < 900; seed++) {
      const rng = new Rng(seed);
      const program = seed % 2 ? tangledProgram(seed) : randomProgram(seed, { inconsistent: 1 });
      const { status, proof } = await prove(program, rng.pick(["full", "wasp"]));
      if (status !== "inconsistent") continue;
      const log = damage(program, proof, rng);
      const conflicts = rng.pick([0, 1, Infinity]);
      try {
        const result = await repairAndCheck(program, log, { conflicts }, `seed ${seed}`);
        seen.repaired += result.repaired.length;
        for (const { reason } of result.dropped) {
          seen[reason.includes("conflicts") ? "overBudget" : "invalid"]++;
        }
      } catch (error) {
        if (!(error instanceof RejectedProofError) || conflicts === Infinity) throw error;
      }
    }
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(20);
  });

  it("never makes a proof for a consistent program", async () => {
    for (let seed = 0; seed < 400; seed++) {
      const program = randomProgram(seed, { inconsistent: 0 });
      expect(answerSets(program)).not.toEqual([]);
      const { proof } = await prove(program, "wasp");
      const claim = proofOf([...proof.steps(), { kind: "a", numbers: [] }], "wasp");
      const log = damage(program, claim, new Rng(seed));
      await expect(repair(program, log), `seed ${seed}`).rejects.toThrow(/has an answer set/);
    }
  });
});

describe("repair", () => {
  const unfounded = "a:-b. b:-a. :-not a.";

  it("returns a proof without gaps as it is", async () => {
    const program = buildProgram(pigeons(3));
    const { proof } = await prove(program);
    const result = await repair(program, proof);
    expect(result.proof).toBe(proof);
    expect(result).toMatchObject({ repaired: [], dropped: [] });
  });

  it("supplies a missing loop", async () => {
    const { proof, repaired, dropped } = await repairText(unfounded, "% no loop|a 0");
    expect(proofToString(proof)).toBe("l 1 2 0\na 0\n");
    expect({ repaired, dropped }).toEqual({ repaired: [2], dropped: [] });
  });

  it("drops steps over undefined variables", async () => {
    const { proof, repaired, dropped } = await repairText("a:-not a.", "a 9 0|a 1 0|a 0");
    expect(proofToString(proof)).toBe("a 1 0\na 0\n");
    expect(repaired).toEqual([]);
    expect(dropped).toEqual([{ line: 1, reason: expect.stringContaining("9") }]);
  });

  it("restates a full proof in the wasp dialect", async () => {
    const { proof, repaired } = await repairText(unfounded, "b 3 -1 0|c 3 0|a 0");
    expect(proof.dialect).toBe("wasp");
    expect(proofToString(proof)).toBe("e 3 -1 0\nl 1 2 0\na 0\n");
    expect(repaired).toEqual([3]);
  });

  it("keeps what a full proof says about the subsets of a weight body", async () => {
    const program = "{p;q;r}. a:-2{p;q;r}. :-not a. :-p,q. :-p,r. :-q,r.";
    const log = "b 5 1 2 0|b 6 1 3 0|b 7 2 3 0|s 4 5 6 7 0|a 0";
    const { proof } = await repairText(program, log);
    expect(proofToString(proof)).toMatch(/^a 4 -5 -6 -7 0$/m);
  });

  it("accepts a name for a weight body that supports no atom", async () => {
    const idle = { head: [], choice: true, body: [1, 2], weights: [1, 1], bound: 2 };
    const program = buildProgram([...pigeons(2), idle]);
    const log = await readProof({ text: "w 9 2 1 1 2 1 0\na 9 -1 0\na 0" });
    expect((await repairAndCheck(program, log)).dropped).toEqual([]);
  });

  it("spells out a repeated loop set when its own loop comes between", async () => {
    const program = "{x;y}. a:-b. b:-a. a:-x. c:-d. d:-c. c:-y. :-not a. :-not c. :-x,y.";
    const { proof } = await repairText(program, "l 3 4 0|a 5 -2 0|l 4 3 0|a 0");
    expect(proofToString(proof)).toMatch(/^l 3 4 0\nl [56] [56] 0\na 5 -2 0\nl 4 3 0\n/);
  });

  it("names the last line when the budget does not suffice", async () => {
    const log = proofOf(
      [
        { kind: "a", numbers: [1] },
        { kind: "a", numbers: [] },
      ],
      "wasp",
    );
    await expect(repair(buildProgram(pigeons(6)), log, { conflicts: 5 })).rejects.toMatchObject({
      message: expect.stringMatching(/^log:2: a 0: .* 5 conflicts/),
      rejection: { code: "over-budget" },
    });
  });

  it("ends a log that stops short of the empty nogood", async () => {
    const { proof, repaired } = await repairText(unfounded, "l 1 2 0");
    expect(proofToString(proof)).toMatch(/^l 1 2 0\n.*a 0\n$/s);
    expect(repaired).toEqual([2]);
  });

  it("rejects the log of a consistent program", async () => {
    await expect(repairText("a.", "a -1 0")).rejects.toMatchObject({
      message: "log: the empty nogood is missing, and the program has an answer set",
      rejection: { code: "consistent" },
    });
  });

  it("refuses a negative budget", async () => {
    await expect(repairText(unfounded, "a 0", { conflicts: -1 })).rejects.toThrow(UsageError);
  });

  it("honours the deletions of a long log that lacks some lemmas", async () => {
    const program = buildProgram(pigeons(7));
    const steps = [...(await prove(program, "wasp")).proof.steps()];
    const log = proofOf(
      steps.filter((step, i) => i % 50 !== 0 || step.numbers.length === 0),
      "wasp",
    );
    const { proof, repaired } = await repair(program, log, { conflicts: Infinity });
    expect(repaired.length).toBeGreaterThan(10);
    expect(proof.counts().d).toBeGreaterThan(100);
    expect((await check(program, proof)).verdict).toBe("verified");
  });

  it("closes thousands of gaps by propagation alone", async () => {
    const firsts = range(3000, 0).map((i) => 3 * i + 1);
    const rules = firsts.flatMap((x) => [
      { head: [x], choice: true, body: [] },
      { head: [x + 1], body: [x] },
      { head: [x + 1], body: [x + 2] },
      { head: [x + 2], body: [x + 1] },
    ]);
    const program = buildProgram(rules, { assumptions: [-8998, 9000] });
    const lemmas = firsts.map((x): Step => ({ kind: "a", numbers: [x + 2, -x] }));
    const log = proofOf([...lemmas, { kind: "a", numbers: [] }], "wasp");
    const { proof, repaired } = await repair(program, log, { conflicts: 0 });
    expect(repaired).toEqual(range(3000));
    expect((await check(program, proof)).verdict).toBe("verified");
  });

  it("throws the reason of an abort", async () => {
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort("enough") };
    const log = proofOf([{ kind: "a", numbers: [] }], "wasp");
    await expect(repair(buildProgram(pigeons(14)), log, options)).rejects.toBe("enough");
  });
});
