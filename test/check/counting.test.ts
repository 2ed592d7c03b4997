import { describe, expect, it } from "vitest";
import { check, convert, expandWeights, explain, normalize, stats, trim } from "../../src/index.js";
import type { Step } from "../../src/model/steps.js";
import { answerSets } from "../oracles/answer-sets.js";
import { buildProgram } from "../oracles/build.js";
import { proofOf } from "../oracles/exhaustive-prover.js";
import { naiveCheck } from "../oracles/naive-checker.js";
import { randomProgram } from "../oracles/random.js";
import { Rng } from "../oracles/rng.js";
import { expectRefutes, forSeeds, programFrom, proofFrom } from "../support.js";

const range = (count: number) => Array.from({ length: count }, (_, i) => i);

/** Each pigeon has a hole and no hole has two, with a proof by counting for one hole too few. */
function pigeonhole(pigeons: number, holes: number) {
  const seat = (pigeon: number, hole: number) => 1 + pigeon * holes + hole;
  const sums = [
    ...range(pigeons).map((p) => ({ bound: holes, body: range(holes).map((h) => -seat(p, h)) })),
    ...range(holes).map((h) => ({ bound: 2, body: range(pigeons).map((p) => seat(p, h)) })),
  ];
  const program = buildProgram([
    { head: range(pigeons * holes).map((i) => i + 1), choice: true, body: [] },
    ...sums.map((sum) => ({ head: [], ...sum, weights: sum.body.map(() => 1) })),
  ]);
  const ones = (literals: number[]) => literals.flatMap((literal) => [literal, 1]);
  const names = sums.map((_, i) => 100 + i);
  const seats = ones(range(pigeons * holes).map((i) => i + 1));
  const steps: Step[] = [
    ...sums.map(
      ({ bound, body }, i): Step => ({ kind: "w", numbers: [names[i], bound, ...ones(body)] }),
    ),
    { kind: "k", numbers: [200, pigeons, ...seats] },
    { kind: "k", numbers: [201, 1, 1, 1] },
    { kind: "p", numbers: [1, 201, 1, -1] },
    { kind: "p", numbers: [pigeons + 1, -200, 1, ...ones(names.slice(0, pigeons).map((v) => -v))] },
    { kind: "p", numbers: [holes + 1, 200, 1, ...ones(names.slice(pigeons).map((v) => -v))] },
    { kind: "a", numbers: [] },
  ];
  return { program, steps, proof: proofOf(steps, "wasp") };
}

async function derive(steps: string, options = {}) {
  const program = await programFrom("{x; y; z}. :- not x, not y.");
  return check(program, await proofFrom(steps), { derivation: true, ...options });
}

describe("the counting steps", () => {
  it.each([
    ["division", "k 4 3 1 2 2 2 3 2 0|k 5 2 1 1 2 1 3 1 0|p 2 4 1 -5 2 0|a 4 -5 0"],
    ["a nogood as an inequality", "k 4 1 1 1 2 1 0|p 1 -4 1 1 0|p 1 -4 1 2 0|a -4 0"],
    ["an inequality as a nogood", "k 4 2 1 1 2 1 3 1 0|p 1 4 1 -1 -2 0"],
    [
      "saturation",
      "k 4 2 1 5 2 1 3 1 0|k 5 2 1 2 2 1 3 1 0|p 1 -5 1 1 0|p 2 4 1 -5 1 -1 0|a 4 -5 0",
    ],
    ["a sum over defined variables", "e 4 1 2 0|k 5 1 4 1 0|k 6 1 5 1 -4 1 0|p 1 -6 1 5 0"],
    ["a bound of 0", "k 4 0 1 1 0|p 1 -4 1 0|a -4 0"],
  ])("give %s", async (_name, steps) => {
    expect((await derive(steps)).verdict).toBe("valid-derivation");
  });

  const BIG = 2 ** 31 - 1;
  it.each([
    ["k 3 1 1 1 0", "not-fresh"],
    ["k 4 1 4 1 0", "undefined-variable"],
    ["k 4 1 1 -1 0", "not-positive"],
    ["k 4 1 1 1 0|p 1 -4 -1 -1 0", "not-positive"],
    ["p 1 1 1 0", "not-an-inequality"],
    ["k 4 2 1 1 2 1 3 1 0|p 1 4 1 -1 0", "sum-can-hold"],
    ["k 4 3 1 2 2 2 3 2 0|k 5 2 1 1 2 1 3 1 0|p 2 4 1 -5 1 0", "sum-can-hold"],
    ["k 4 1 1 1 0|a 4 -1 0", "not-rup"],
    ["k 4 1 1 1 0|p 1 4 1 -1 0|d 4 -1 0|a 4 -1 0", "not-rup"],
    [`k 4 ${BIG} 2 ${BIG} 0|k 5 ${BIG} -2 ${BIG} 0|p 2 4 ${BIG} 5 ${BIG} 0`, "overflow"],
  ])("reject %s", async (steps, code) => {
    const { rejection } = await derive(steps);
    expect(rejection).toMatchObject({ code, line: steps.split("|").length });
  });

  it.each(["k 4 1 1 0", "p 2 4 1 5 0", "p 0 1 0", "p 1 4 0 1 0"])(
    "cannot read %s",
    async (step) => {
      await expect(proofFrom(step)).rejects.toMatchObject({ name: "InputError", line: 1 });
    },
  );

  it("agree with the naive checker, and add only nogoods that no answer set violates", async () => {
    let accepted = 0;
    await forSeeds(500, async (seed) => {
      const rng = new Rng(seed);
      const program = randomProgram(seed, { inconsistent: 0, maxAtoms: 4, sparse: false });
      const steps: Step[] = [];
      const models = answerSets(program).map((atoms) => new Set(atoms));
      const holds = (model: Set<number>, l: number) => model.has(Math.abs(l)) === l > 0;
      let last = program.maxAtom;
      const signed = (low: number) => rng.int(low, last) * rng.pick([1, -1]);
      const define = (kind: "k" | "w", bound: number, terms: number[][]) => {
        steps.push({ kind, numbers: [++last, bound, ...terms.flat()] });
        for (const model of models) {
          const sum = terms.reduce((all, [l, w]) => (holds(model, l) ? all + w : all), 0);
          if (sum >= bound) model.add(last);
        }
      };
      for (const { body, weights, bound = 0 } of program.rules()) {
        if (weights && steps.length === 0)
          define(
            "w",
            bound,
            body.map((l, i) => [l, weights[i]]),
          );
      }
      for (let i = 0; i < 3; i++) {
        define(
          "k",
          rng.int(-1, 5),
          rng.some(0, 4, () => [signed(1), rng.int(1, 3)]),
        );
      }
      for (let i = 0; i < 8; i++) {
        const premises = rng.some(1, 3, () => [signed(program.maxAtom + 1), rng.int(1, 3)]);
        const others = rng.some(0, 2, () => signed(1));
        const nogood = [...premises.map(([l]) => l), ...others];
        if (nogood.some((l) => nogood.includes(-l))) continue;
        const all = [
          ...steps,
          { kind: "p", numbers: [premises.length, ...premises.flat(), ...others] } as const,
        ];
        const { rejection } = await check(program, proofOf(all, "wasp"), { derivation: true });
        expect(!rejection).toBe(naiveCheck(program, all, { dialect: "wasp" }).valid);
        if (rejection) continue;
        accepted++;
        expect(models.filter((model) => nogood.every((l) => holds(model, l)))).toEqual([]);
      }
    });
    expect(accepted).toBeGreaterThan(300);
  });

  it("refute no consistent program, whichever number of a proof is changed", async () => {
    const { steps } = pigeonhole(3, 2);
    const whole = [...pigeonhole(3, 2).program.rules()];
    // Each rule in turn asks for one more, so that it still has a weight body to name.
    for (const loose of range(whole.length).slice(1)) {
      const rules = whole.with(loose, { ...whole[loose], bound: 3 });
      const program = buildProgram(rules);
      expect(answerSets(program)).not.toEqual([]);
      const named = steps.with(loose - 1, {
        kind: "w",
        numbers: steps[loose - 1].numbers.with(1, 3),
      });
      for (const [at, { kind, numbers }] of named.entries()) {
        for (const [i, number] of numbers.entries()) {
          if (kind === "w" || (kind === "p" && i === 0)) continue;
          for (const other of [number + 1, number - 1, -number, 2 * number, 2 ** 31 - 1]) {
            if (other === 0) continue;
            const proof = proofOf(
              named.with(at, { kind, numbers: numbers.with(i, other) }),
              "wasp",
            );
            const backward = other % 2 === 0;
            expect((await check(program, proof, { backward })).verdict).toBe("not-verified");
          }
        }
      }
    }
  });
});

describe("a proof that counts", () => {
  const { program, proof } = pigeonhole(6, 5);

  it("is checked, counted, trimmed, converted and explained", async () => {
    await expectRefutes(program, proof);
    expect((await check(program, proof, { backward: true })).verdict).toBe("verified");
    expect((await stats(program, proof)).proof?.steps).toMatchObject({ k: 2, p: 3 });
    for (const options of [{}, { only: ["k", "p"] as const }]) {
      const trimmed = (await trim(program, proof, options)).proof;
      expect(trimmed.counts()).toMatchObject({ k: 1, p: 2 });
      await expectRefutes(program, trimmed);
    }
    const full = (await convert(program, proof, { to: "full" })).proof;
    expect(full.counts()).toMatchObject({ k: 2, p: 3 });
    await expectRefutes(program, full);
    const { core } = await trim(program, proof, { core: true });
    expect(core?.ruleCount).toBe(11);
    expect((await explain(program, proof)).explanation?.constraints).toHaveLength(11);
  });

  it("is refused by name where the target cannot count", async () => {
    const advice = /counting step k; prove without --counting/;
    for (const options of [{ to: "wasp" }, { strict: true }, { repair: true }] as const) {
      await expect(convert(program, proof, options)).rejects.toThrow(advice);
    }
    await expect(normalize(program, proof)).rejects.toThrow(advice);
    await expect(expandWeights(program, proof)).rejects.toThrow(advice);
    const { rejection } = await derive("k 4 1 1 1 0", { strict: true });
    expect(rejection?.reason).toMatch(/no k step; prove without --counting/);
  });
});
