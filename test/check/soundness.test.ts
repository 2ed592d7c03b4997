import { describe, expect, it } from "vitest";
import { check } from "../../src/check/check.js";
import { answerSets } from "../oracles/answer-sets.js";
import { exhaustiveProof, mutated, proofOf, STYLES } from "../oracles/exhaustive-prover.js";
import { naiveCheck } from "../oracles/naive-checker.js";
import { buildProgram, randomProgram, randomSpec } from "../oracles/random.js";
import { forSeeds } from "../support.js";

const SMALL = { maxAtoms: 4 };
const modesFor = (style: string) => [
  {},
  { backward: true },
  ...(style === "strict" ? [{ strict: true }, { strict: true, backward: true }] : []),
];

describe("on random programs with every kind of rule", () => {
  it("accepts valid proofs, and valid derivations only as such", () =>
    forSeeds(400, async (seed) => {
      const style = STYLES[seed % 4];
      const program = randomProgram(seed, SMALL);
      const { proof, steps, dialect } = exhaustiveProof(program, style, seed);
      const consistent = answerSets(program).length > 0;
      const naive = naiveCheck(program, steps, { dialect, strict: style === "strict" });
      expect(naive).toEqual({ valid: true, refuted: !consistent });
      for (const mode of modesFor(style)) {
        expect((await check(program, proof, mode)).verdict).toBe(
          consistent ? "not-verified" : "verified",
        );
      }
      const { verdict } = await check(program, proof, { derivation: true });
      expect(verdict).toBe(consistent ? "valid-derivation" : "verified");
    }));

  it("never accepts, for a consistent program, a proof of it plus one constraint", async () => {
    let tried = 0;
    await forSeeds(1200, async (seed) => {
      const spec = randomSpec(seed, { ...SMALL, inconsistent: 1 });
      const style = STYLES[seed % 4];
      const { steps, dialect } = exhaustiveProof(buildProgram(spec.rules, spec), style, seed);
      const weaker = buildProgram(spec.rules.toSpliced(seed % spec.rules.length, 1), spec);
      if (answerSets(weaker).length === 0) return;
      tried++;
      for (const variant of [steps, mutated(steps, seed)]) {
        for (const mode of modesFor(style)) {
          expect((await check(weaker, proofOf(variant, dialect), mode)).verdict).toBe(
            "not-verified",
          );
        }
      }
    });
    expect(tried).toBeGreaterThan(150);
  });

  it("accepts of a mutated derivation only nogoods that no answer set violates", () =>
    forSeeds(800, async (seed) => {
      const program = randomProgram(seed, { ...SMALL, inconsistent: 0 });
      const { steps, dialect } = exhaustiveProof(program, STYLES[seed % 4], seed);
      const [model] = answerSets(program);
      const atoms = new Set(
        [...program.rules()].flatMap((r) => [...r.head, ...r.body].map(Math.abs)),
      );
      const violated = [...atoms].map((atom) => (model.includes(atom) ? atom : -atom));
      const assumed = [...program.assumptions].filter((literal) => !atoms.has(Math.abs(literal)));
      const claim = { kind: "a", numbers: [...violated, ...assumed] } as const;
      const proof = proofOf([...mutated([...steps, claim], seed), claim], dialect);
      expect((await check(program, proof, { derivation: true })).verdict).toBe("not-verified");
    }));

  it("fails no earlier than the naive checker, and under strict on the same line", () =>
    forSeeds(1200, async (seed) => {
      const style = STYLES[seed % 4];
      const strict = style === "strict";
      const program = randomProgram(seed, {
        ...SMALL,
        names: false,
        minimize: false,
        sparse: false,
      });
      const { steps, dialect } = exhaustiveProof(program, style, seed);
      const variant = mutated(steps, seed);
      const naive = naiveCheck(program, variant, { dialect, strict });
      const { rejection } = await check(program, proofOf(variant, dialect), {
        strict,
        derivation: true,
      });
      const context = JSON.stringify({ rules: [...program.rules()], naive, rejection });
      const [ours, theirs] = [rejection?.line, naive.line].map(
        (line) => line ?? Number.POSITIVE_INFINITY,
      );
      if (strict) expect(ours, context).toBe(theirs);
      else expect(ours, context).toBeGreaterThanOrEqual(theirs);
    }));
});
