import { describe, expect, it } from "vitest";
import {
  buildProgram,
  buildProof,
  check,
  type Pass,
  pipe,
  programToString,
  proofToString,
  prove,
  RejectedProofError,
  readProgram,
  readProof,
  stats,
} from "../../src/index.js";
import { answerSetsBySearch, canonical } from "../oracles/answer-sets.js";
import { randomProgram } from "../oracles/random.js";
import { Rng } from "../oracles/rng.js";
import { expectRefutes, forSeeds, provedProgram } from "../support.js";
import { failure, PAPER, PIGEONS, sample } from "./support.js";

const FORMATS = ["smodels", "aspif", "text"] as const;
const ON_PROGRAMS = ["normalize", "expand", "expand:bdd", "expand:network", "expand:propagator"];
const ON_PROOFS = ["trim", "trim:fixpoint", "convert:full", "convert:strict", "check", "repair"];

function randomChain(seed: number, names: readonly string[]) {
  const rng = new Rng(seed);
  const passes = Array.from({ length: rng.int(1, 4) }, () => rng.pick(names));
  return { passes, format: rng.pick(FORMATS) };
}

describe("a list of passes", () => {
  it.each([
    ["trm", '"trm" is not a pass; did you mean "trim"?'],
    ["normalize,normalise", 'did you mean "normalize"?'],
    ["expandWeights", 'did you mean "expand"?'],
    ["shuffle", "the passes are normalize, expand["],
    ["constructor", '"constructor" is not a pass'],
    ["expand:netwrok", 'did you mean "network"?'],
    ["expand:bdd:network", "does not have the form expand["],
    ["normalize:1", "does not have the form normalize"],
    ["bound", "does not have the form bound:COST"],
    ["bound:1.5", "does not have the form bound:COST"],
    ["normalize trim", "put commas between passes"],
    [" , ", "the list of passes is empty"],
    ["normalize,trim", "the pass trim needs a proof"],
  ])("%j is refused before anything is read", async (list, message) => {
    const error = await failure(() => pipe("no-such-file", undefined, list));
    expect(error).toMatch(/^UsageError: /);
    expect(error).toContain(message);
  });

  it("may have blanks around its words", async () => {
    const { program } = await pipe(PIGEONS[0], undefined, " expand : bdd , normalize");
    expect((await stats(program)).program.bodyKinds.cardinality).toBe(0);
  });
});

describe("pipe", () => {
  it("keeps a proof valid through random chains, also once the result is written", () =>
    forSeeds(150, async (seed) => {
      const { program, proof } = await provedProgram(seed);
      const { passes, format } = randomChain(seed, [...ON_PROGRAMS, ...ON_PROOFS]);
      const result = await pipe(program, proof, passes, { format, threads: 1 });
      const text = await programToString(result.program, { format });
      await expectRefutes(await readProgram({ text }), result.proof);
    }));

  it("keeps the answer sets through random chains, and says where atom 1 went", () =>
    forSeeds(150, async (seed) => {
      const program = randomProgram(seed, { inconsistent: 0, maxAtoms: 5 });
      const { passes, format } = randomChain(seed, ON_PROGRAMS);
      const { program: result, movedAtom } = await pipe(program, undefined, passes, { format });
      const restored = answerSetsBySearch(result).map((atoms) =>
        atoms.map((atom) => (atom === movedAtom ? 1 : atom)).filter((a) => a <= program.maxAtom),
      );
      expect(restored).toHaveLength(answerSetsBySearch(program).length);
      expect(canonical(restored)).toEqual(answerSetsBySearch(program));
    }));

  it("carries a proof through bound", () =>
    forSeeds(60, async (seed) => {
      const { program, proof } = await provedProgram(seed, { minimize: "always" });
      const minimize = await programToString(program, { format: "aspif" });
      const priorities = new Set(minimize.match(/^2 -?\d+/gm));
      const result = await pipe(program, proof, `bound${":2".repeat(priorities.size)}`);
      expect(result.program.ruleCount).toBeGreaterThan(program.ruleCount);
      await expectRefutes(result.program, result.proof);
    }));

  it("keeps the moved atom to the end of the chain", async () => {
    const passes = "normalize,expand,convert:wasp,trim";
    const result = await pipe(sample("paper.lp"), PAPER[1], passes, { format: "smodels" });
    expect([result.movedAtom, result.proof.dialect]).toEqual([6, "wasp"]);
    await expectRefutes(result.program, result.proof);
  });

  it("leaves a strict proof strict when it trims", async () => {
    const { program, proof } = await pipe(...PIGEONS, "convert:strict,trim");
    await expectRefutes(program, proof, true);
  });

  it("reports what repair did", async () => {
    const { repairs, program, proof } = await pipe(PIGEONS[0], { text: "a 0\n" }, "repair,trim");
    expect(repairs).toEqual({ repaired: [1], dropped: [] });
    await expectRefutes(program, proof);
  });
});

describe("a pass of one's own", () => {
  const forge: Pass = (program) => ({ program, proof: buildProof([{ kind: "a", numbers: [] }]) });
  const dropRules: Pass = (program, proof) => ({
    program: buildProgram([...program.rules()].slice(0, -2), { like: program }),
    proof,
  });

  it.each([undefined, "normalize", "expand", "trim", "convert:wasp", "check"])(
    "cannot smuggle a bad proof past %s",
    async (next) => {
      for (const own of [forge, dropRules]) {
        const passes = next ? ["trim", own, next] : ["trim", own];
        await expect(pipe(...PAPER, passes)).rejects.toThrow(RejectedProofError);
      }
    },
  );

  it("gets the proof in memory, and may bring one", async () => {
    let seen = "";
    const look: Pass = async (program, proof) => {
      seen = await proofToString(proof as NonNullable<typeof proof>);
      return { program, proof };
    };
    await pipe(...PAPER, [look]);
    expect(seen).toBe(await proofToString(await readProof(PAPER[1])));

    const solve: Pass = async (program) => ({ program, proof: (await prove(program)).proof });
    const { program, proof } = await pipe(PIGEONS[0], undefined, ["normalize", solve, "trim"]);
    expect((await check(program, proof as NonNullable<typeof proof>)).verdict).toBe("verified");
  });

  it("must return a program, and a proof if it got one", async () => {
    const forgetful: Pass = (program) => ({ program });
    expect(await failure(() => pipe(...PAPER, [forgetful]))).toBe(
      "UsageError: the pass forgetful was given a proof and returned none",
    );
    expect(await failure(() => pipe(PAPER[0], undefined, [forgetful, "trim"]))).toContain(
      "UsageError: the pass trim needs a proof",
    );
    expect(await failure(() => pipe(...PAPER, [(program) => program as never]))).toContain(
      "UsageError: a pass must return { program, proof }",
    );
  });
});
