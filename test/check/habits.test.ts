// What wasp's logs take for granted, and wide disjunctions. Atoms count by first appearance.
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import {
  check,
  convert,
  normalize,
  readProgram,
  readProof,
  toDimacs,
  trim,
} from "../../src/index.js";
import { answerSets } from "../oracles/answer-sets.js";
import { checkLrat } from "../oracles/clausal.js";
import { proofOf } from "../oracles/exhaustive-prover.js";
import { randomProgram } from "../oracles/random.js";
import { Rng } from "../oracles/rng.js";
import { expectRefutes, forSeeds, programFrom, proofFrom, solved } from "../support.js";

const caseFile = (name: string) => fileURLToPath(new URL(`../cases/logs/${name}`, import.meta.url));

/** Every writer makes of the proof one that the naive checker accepts. Returns the searched lemmas. */
async function throughWriters(program, proof) {
  expect((await check(program, proof)).rejection).toBeUndefined();
  const results = [
    await trim(program, proof),
    await trim(program, proof, { only: ["a"] }),
    await convert(program, proof),
    await normalize(program, proof),
  ];
  for (const result of results) await expectRefutes(result.program, result.proof);
  await expectRefutes(program, (await convert(program, proof, { strict: true })).proof, true);
  for (const trim of [false, true]) {
    const dimacs = await toDimacs(program, proof, { lrat: true, trim });
    checkLrat(dimacs.toString("cnf"), dimacs.toString("lrat"));
  }
  return results.map(({ searched }) => searched ?? 0);
}

describe("a lemma that repeats the completion", () => {
  const text = "{a; b}. :- a, b. :- a, not b. :- not a, b. :- not a, not b.";

  it("can be deleted once, and the implicit nogood stays", async () => {
    const program = await programFrom(text);
    const proof = await proofFrom("a 2 1 0|d 1 2 0|d 1 2 0|a 1 0|a 0");
    expect((await check(program, proof)).absentDeletions).toBe(1);
    await throughWriters(program, proof);
  });

  it("is not one that repeats a false lemma", async () => {
    const program = await programFrom("{a; b}. :- a, b. :- not a, not b.");
    const proof = await proofFrom("a 1 2 0|a 1 -2 0|a 1 -2 0|a -1 0|a 0");
    for (const backward of [false, true])
      expect((await check(program, proof, { backward })).rejection?.line).toBe(2);
  });
});

describe("a rule that cannot derive its head", () => {
  it("is no support of a loop in a log of wasp", async () => {
    const program = await readProgram(caseFile("own-head-negated.sm"));
    const proof = await readProof(caseFile("own-head-negated.log"));
    expect(await throughWriters(program, proof)).toEqual([0, 0, 0, 0]);
  });

  it.each([
    ["a :- not a, b.", "a :- not a, b. a :- c. c :- a. {b}.", "l 3 1 0|a 3 0"],
    ["a :- b, not b, d.", "a :- b, not b, d. a :- c. c :- a. {b; d}.", "l 4 1 0|a 4 0"],
    ["{a} :- not a, b.", "{a} :- not a, b. a :- c. c :- a. {b}.", "l 3 1 0|a 3 0"],
  ])("such as %s", async (_rule, text, steps) => {
    const result = await check(await programFrom(text), await proofFrom(steps), {
      derivation: true,
    });
    expect(result.verdict).toBe("valid-derivation");
  });
});

describe("a choice rule that supports a loop", () => {
  // With h false, only `a :- b.` and `b :- a.` are left, though p and q hold.
  const LOOP = "{p; q}. {h} :- p, q. a :- h. a :- b. b :- a. h :- a, r. {r}.";
  const REFUTED = `${LOOP} :- not a. :- h.`;
  const STEPS = "e 9 1 2 3 0|l 4 3 5 0|a 0";

  it.each([
    ["", 1],
    ["x :- p, q, h. x :- r.", 1],
    ["x :- p, q, h.", 1],
  ])("needs its head atom too, beside %j", async (more, searched) => {
    const program = await programFrom(`${REFUTED} ${more}`);
    expect(await throughWriters(program, await proofFrom(STEPS))).toEqual(Array(4).fill(searched));
  });

  it("still supports it when the head atom is true", async () => {
    const program = await programFrom(`${LOOP} :- not a.`);
    expect((await check(program, await proofFrom(STEPS))).rejection?.code).toBe("not-rup");
  });

  it("is not mistaken for another rule that an e step spells in part", async () => {
    const program = await programFrom(`${REFUTED} {s}. :- s. {h} :- p, s.`);
    const proof = await proofFrom(`e 10 1 3 0|e 11 2 3 0|${STEPS}`);
    expect((await check(program, proof)).rejection).toBeUndefined();
  });

  it("leaves an export whose hints may pass through the variables made for it", async () => {
    const program = await programFrom(
      "{x_6} :- x_3. x_3 :- x_6. {x_7}. x_6 :- x_9. :- x_3, x_7. x_11 :- not x_5, x_7. {x_9; x_6} :- x_11. :- not x_9, not x_6.",
    );
    const proof = await proofFrom(
      "e 13 3 6 0|e 14 11 6 0|l 6 13 3 0|a 6 -9 -14 0|a -9 -14 0|a -14 0|a 0",
    );
    await throughWriters(program, proof);
  });

  it("rules out no answer set, whatever the set", async () => {
    let strengthened = 0;
    await forSeeds(600, async (seed) => {
      const rng = new Rng(seed);
      const program = randomProgram(seed, { inconsistent: 0, maxAtoms: 5, sparse: false });
      if (program.maxAtom === 0) return;
      const choices = [...program.rules()].filter(({ choice, head }) => choice && head.length > 0);
      if (choices.length > 0) strengthened++;
      const atoms = Array.from({ length: program.maxAtom }, (_, i) => i + 1);
      const model = rng.pick(answerSets(program));
      const steps = [
        ...choices.map(({ head, body }, i) => ({
          kind: "e",
          numbers: [100 + i, ...body, head[0]],
        })),
        ...rng.some(3, 6, () => ({
          kind: "l",
          numbers: rng.sample(atoms, rng.int(1, atoms.length)),
        })),
        { kind: "a", numbers: atoms.map((atom) => (model.includes(atom) ? atom : -atom)) },
      ];
      const { rejection } = await check(program, proofOf(steps, "wasp"), { derivation: true });
      expect(rejection).toMatchObject({ code: "not-rup", line: steps.length });
    });
    expect(strengthened).toBeGreaterThan(100);
  });
});

describe("a wide disjunction", () => {
  const atoms = Array.from({ length: 40 }, (_, i) => `a${i}`);
  const head = `{p}. ${atoms.join("; ")} :- p.`;

  it("makes the other atoms false when one is true, and the last one true", async () => {
    const others = atoms.slice(1).map((_, i) => -(i + 3));
    const steps = `a 2 41 0|a 20 -1 0|a 1 ${others.join(" ")} -2 0`;
    const options = { derivation: true };
    const program = await programFrom(head);
    expect((await check(program, await proofFrom(steps), options)).verdict).toBe(
      "valid-derivation",
    );
    expect((await check(program, await proofFrom("a 1 20 0"), options)).verdict).toBe(
      "not-verified",
    );
  });

  it.each(["wasp", "full"] as const)(
    "goes through every writer from the %s dialect",
    async (dialect) => {
      const program = await programFrom(`${head} x :- a3, a30. x :- a5, a39. :- not x.`);
      expect(await throughWriters(program, await solved(program, dialect))).toEqual([0, 0, 0, 0]);
    },
  );
});
