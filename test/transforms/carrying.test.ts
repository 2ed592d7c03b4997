// Every pass maps a program and its proof to a program and a valid proof.
import { describe, expect, it } from "vitest";
import { RejectedProofError } from "../../src/base/errors.js";
import { convert, expandWeights, normalize, trim } from "../../src/index.js";
import type { Program } from "../../src/model/program.js";
import type { Proof } from "../../src/model/proof.js";
import { answerSetsBySearch, canonical } from "../oracles/answer-sets.js";
import { exhaustiveProof, proofOf, STYLES } from "../oracles/exhaustive-prover.js";
import { randomProgram } from "../oracles/random.js";
import { Rng } from "../oracles/rng.js";
import { expectRefutes, forSeeds, provedProgram, solved } from "../support.js";

const ENCODINGS = ["auto", "subsets", "bdd", "network", "propagator"] as const;

const REWRITINGS = {
  normalize: (program: Program, proof?: Proof) => normalize(program, proof),
  "normalize for smodels": (program: Program, proof?: Proof) =>
    normalize(program, proof, { format: "smodels" }),
  ...Object.fromEntries(
    ENCODINGS.map((weights) => [
      `expand ${weights}`,
      (program: Program, proof?: Proof) => expandWeights(program, proof, { weights }),
    ]),
  ),
};

const PASSES = {
  ...REWRITINGS,
  trim: (program: Program, proof: Proof) => trim(program, proof),
  "trim to a fixpoint": (program: Program, proof: Proof) =>
    trim(program, proof, { fixpoint: true }),
  "trim c and s": (program: Program, proof: Proof) => trim(program, proof, { only: ["c", "s"] }),
  "trim all but lemmas": (program: Program, proof: Proof) =>
    trim(program, proof, { only: ["b", "e", "w", "l", "u", "d"] }),
  "trim lemmas": (program: Program, proof: Proof) => trim(program, proof, { only: ["a"] }),
  "to full": (program: Program, proof: Proof) => convert(program, proof),
  "to full, trimmed": (program: Program, proof: Proof) => convert(program, proof, { trim: true }),
  "to wasp": (program: Program, proof: Proof) => convert(program, proof, { to: "wasp" }),
  "to wasp, trimmed": (program: Program, proof: Proof) =>
    convert(program, proof, { to: "wasp", trim: true, format: "smodels" }),
};

/** Only a loop through a weight rule has no direct image. Any other search would hide a faulty draft. */
function expectNoSearch(program: Program, proof: Proof, { searched }: { searched?: number }) {
  const weightRules = [...program.rules()].filter(({ weights }) => weights);
  const isThroughWeights = [...proof.steps()].some(({ kind, numbers }) => {
    const set = kind === "u" ? numbers.slice(1, 1 + numbers[0]) : kind === "l" ? numbers : [];
    return weightRules.some(({ head }) => head.some((atom) => set.includes(atom)));
  });
  if (!isThroughWeights) expect(searched).toBeUndefined();
}

describe.each(Object.entries(PASSES))("%s", (name, pass) => {
  it("keeps a proof valid", () =>
    forSeeds(120, async (seed) => {
      const { program, proof } = await provedProgram(seed);
      const result = await pass(program, proof);
      await expectRefutes(result.program, result.proof);
      expectNoSearch(program, proof, result);
      if (name.startsWith("to wasp"))
        expect(result.proof?.counts()).toMatchObject({ b: 0, c: 0, s: 0, u: 0 });
    }));

  it("rejects a proof for a consistent program", () =>
    forSeeds(12, async (seed) => {
      const program = randomProgram(seed, { inconsistent: 0, maxAtoms: 4 });
      const { steps, dialect } = exhaustiveProof(program, STYLES[seed % 4], seed);
      const proof = proofOf([...steps, { kind: "a", numbers: [] }], dialect);
      await expect(pass(program, proof)).rejects.toThrow(RejectedProofError);
    }));
});

describe("convert", () => {
  it("writes strict proofs", () =>
    forSeeds(300, async (seed) => {
      const { program, proof } = await provedProgram(seed);
      const result = await convert(program, proof, { strict: true, trim: seed % 5 === 0 });
      expectNoSearch(program, proof, result);
      await expectRefutes(program, result.proof, true);
      await expectRefutes(program, result.proof);
      await expectRefutes(
        program,
        (await trim(program, result.proof, { strict: true })).proof,
        true,
      );
    }));

  it("lifts a proof for the normalized program", () =>
    forSeeds(300, async (seed) => {
      const original = randomProgram(seed, { inconsistent: 1, maxAtoms: 6 });
      const { program } = await normalize(original, undefined, {
        format: seed % 2 ? "smodels" : "aspif",
      });
      const proof = await solved(program, seed % 3 ? "wasp" : "full");
      const strict = seed % 5 === 0;
      const result = await convert(program, proof, {
        original,
        strict,
        to: seed % 7 || strict ? "full" : "wasp",
      });
      expect(result.program).toBe(original);
      expectNoSearch(program, proof, result);
      await expectRefutes(original, result.proof, strict);
    }));
});

describe("a random sequence of passes", () => {
  it("keeps the proof valid", () =>
    forSeeds(150, async (seed) => {
      const rng = new Rng(seed);
      let { program, proof } = await provedProgram(seed);
      for (const pass of rng.some(2, 4, () => rng.pick(Object.values(PASSES)))) {
        const result = await pass(program, proof);
        expectNoSearch(program, proof, result);
        [program, proof] = [result.program, result.proof as Proof];
      }
      await expectRefutes(program, proof);
    }));

  it("keeps the answer sets one for one", () =>
    forSeeds(300, async (seed) => {
      const rng = new Rng(seed);
      const original = randomProgram(seed, { inconsistent: 0.1, maxAtoms: 6 });
      let program = original;
      let one = 1;
      for (const pass of rng.some(1, 3, () => rng.pick(Object.values(REWRITINGS)))) {
        const result = await pass(program);
        program = result.program;
        one = result.movedAtom ?? one;
      }
      const old = new Set([...original.rules()].flatMap((rule) => rule.head));
      const back = (atom: number) => (atom === one ? 1 : atom);
      const sets = answerSetsBySearch(program).map((set) =>
        set.map(back).filter((atom) => old.has(atom)),
      );
      expect(canonical(sets)).toEqual(answerSetsBySearch(original));
    }));
});
