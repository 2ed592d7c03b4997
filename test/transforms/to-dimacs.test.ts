import { describe, expect, it } from "vitest";
import { LimitError, RejectedProofError, UsageError } from "../../src/base/errors.js";
import type { Program } from "../../src/model/program.js";
import { toDimacs } from "../../src/transforms/dimacs/to-dimacs.js";
import { audited, exported } from "../audit/support.js";
import { answerSets, supportedModels } from "../oracles/answer-sets.js";
import { checkDrat, checkLrat, isSatisfiable, parseCnf } from "../oracles/clausal.js";
import { exhaustiveProof, mutated, proofOf, STYLES } from "../oracles/exhaustive-prover.js";
import { buildProgram, randomProgram } from "../oracles/random.js";
import { Rng } from "../oracles/rng.js";
import { forSeeds, programFrom, proofFrom, provedProgram } from "../support.js";

const WEIGHTS = ["propagator", "auto", "subsets", "bdd", "network"] as const;

const atomsOf = (program: Program) => {
  const literals = [...program.rules()].flatMap((rule) => [...rule.head, ...rule.body]);
  return [...new Set([...literals, ...program.assumptions].map(Math.abs))].sort((a, b) => a - b);
};

/** The sets of atoms that extend to a model of the CNF. */
function modelsOf(cnf: string, atoms: number[]) {
  const clauses = parseCnf(cnf);
  const extend = (chosen: number[]): number[][] => {
    if (!isSatisfiable(clauses, chosen)) return [];
    const atom = atoms[chosen.length];
    if (atom === undefined) return [chosen.filter((literal) => literal > 0)];
    return [-atom, atom].flatMap((literal) => extend([...chosen, literal]));
  };
  return new Set(extend([]).map(String));
}

describe("with a proof", () => {
  it.each(WEIGHTS)("writes valid DRAT and LRAT with weights as %s", (weights) =>
    forSeeds(180, async (seed) => {
      const { program, proof } = await provedProgram(seed);
      const dimacs = await toDimacs(program, proof, { weights, trim: seed % 5 < 2, lrat: true });
      checkDrat(dimacs.toString("cnf"), dimacs.toString("drat"));
      checkLrat(dimacs.toString("cnf"), dimacs.toString("lrat"));
    }),
  );

  it("translates a valid proof unchecked into a valid one", () =>
    forSeeds(120, async (seed) => {
      const { program, proof } = await provedProgram(seed);
      const dimacs = await toDimacs(program, proof, {
        unchecked: true,
        weights: WEIGHTS[seed % 5],
      });
      checkDrat(dimacs.toString("cnf"), dimacs.toString("drat"));
    }));

  it("lets every answer set extend to a model, whatever the proof", () =>
    forSeeds(300, async (seed) => {
      const program = randomProgram(seed, { inconsistent: 0, maxAtoms: 4 });
      const { steps, dialect } = exhaustiveProof(program, STYLES[seed % 4], seed);
      const proof = proofOf(mutated([...steps, { kind: "a", numbers: [] }], seed), dialect);
      const dimacs = await toDimacs(program, proof, {
        unchecked: true,
        weights: WEIGHTS[seed % 5],
      });
      const models = modelsOf(dimacs.toString(), atomsOf(program));
      for (const set of answerSets(program)) expect(models).toContain(String(set));
      await expect(toDimacs(program, proof)).rejects.toThrow(RejectedProofError);
    }));

  it("writes no tautology into the LRAT of an extension over a literal and its complement", async () => {
    const program = await programFrom(
      "{a; b}. :- a, b. :- a, not b. :- not a, b. :- not a, not b.",
    );
    const dimacs = await toDimacs(program, await proofFrom("e 9 1 -1 0|a 9 0|a 1 0|a 0"), {
      lrat: true,
    });
    checkLrat(dimacs.toString("cnf"), dimacs.toString("lrat"));
    const clauses = dimacs
      .toString("lrat")
      .split("\n")
      .map((line) => line.split(" 0")[0].split(" ").slice(1).map(Number));
    expect(clauses.filter((clause) => clause.length > 0).length).toBeGreaterThan(2);
    expect(clauses.filter((clause) => clause.some((l) => clause.includes(-l) && l > 0))).toEqual(
      [],
    );
  });

  it("translates lemmas, deletions and extensions line by line when unchecked", async () => {
    const program = await programFrom("{a; b}.");
    const proof = await proofFrom("e 3 1 -2 0|a 3 2 0|a -1 0|d 2 3 0|e 1 0|s 1 0|a 0");
    const dimacs = await toDimacs(program, proof, { unchecked: true });
    expect(dimacs.toString("drat")).toBe(
      "-3 -2 0\n-3 1 0\n3 2 -1 0\n-3 -2 0\n1 0\nd -3 -2 0\n1 0\n0\n",
    );
    expect(dimacs.skippedLines).toEqual([6]);
    expect(await dimacs.solve()).toBe("satisfiable");
  });

  it("maps every variable and clause", () =>
    forSeeds(60, async (seed) => {
      const { program, proof } = await provedProgram(seed);
      const dimacs = await toDimacs(program, proof, { weights: WEIGHTS[seed % 5] });
      const map = JSON.parse(dimacs.toString("map"));
      const mapped = map.variables.map(({ variable }) => variable);
      expect(new Set(mapped).size).toBe(mapped.length);
      for (const literal of [...dimacs.clauses()].flat())
        expect(mapped).toContain(Math.abs(literal));
      expect(map.clauses.map(({ clause }) => clause)).toEqual(
        Array.from(dimacs.clauses(), (_, i) => i + 1),
      );
    }));
});

describe("without a proof", () => {
  it("has exactly the answer sets as models with all loops, and the supported models with none", () =>
    forSeeds(250, async (seed) => {
      const program = randomProgram(seed, { maxAtoms: 6, inconsistent: 0.2 });
      const weights = WEIGHTS[1 + (seed % 4)];
      for (const [loops, expected] of [
        ["all", answerSets],
        ["none", supportedModels],
      ] as const) {
        const dimacs = await toDimacs(program, undefined, { loops, weights });
        expect(modelsOf(dimacs.toString(), atomsOf(program))).toEqual(
          new Set(expected(program).map(String)),
        );
      }
    }));

  it("is satisfiable exactly for a consistent program with lazy loops", () =>
    forSeeds(250, async (seed) => {
      const program = randomProgram(seed);
      const consistent = answerSets(program).length > 0;
      const dimacs = await toDimacs(program);
      expect(isSatisfiable(parseCnf(dimacs.toString()))).toBe(consistent);
      expect(await dimacs.solve()).toBe(consistent ? "satisfiable" : "unsatisfiable");
    }));

  it("has the loops that the solver needs, also where no weight rule calls for the kernel", async () => {
    let refutedByLoops = 0;
    await forSeeds(600, async (seed) => {
      const rng = new Rng(seed);
      const atoms = (most: number): number[] => rng.some(1, most, () => rng.int(1, 7));
      const rules = rng.some(8, 16, () => ({
        head: atoms(rng.pick([1, 1, 2])),
        choice: rng.chance(0.2),
        body: atoms(2).map((atom) => (rng.chance(0.25) ? -atom : atom)),
      }));
      const program = buildProgram([...rules, ...atoms(3).map((a) => ({ head: [], body: [-a] }))]);
      const expected = answerSets(program);
      const lazy = await toDimacs(program);
      expect(isSatisfiable(parseCnf(lazy.toString()))).toBe(expected.length > 0);
      const files = await exported(program, undefined, { loops: seed % 2 ? "lazy" : "all" });
      expect((await audited(program, files)).rejection).toBeUndefined();
      const all = await toDimacs(program, undefined, { loops: "all" });
      expect(modelsOf(all.toString(), atomsOf(program))).toEqual(new Set(expected.map(String)));
      if (expected.length === 0 && supportedModels(program).length > 0) refutedByLoops++;
    });
    expect(refutedByLoops).toBeGreaterThan(80);
  });

  it("counts the loops of a clique, and stops at the limit", async () => {
    const pairs = [..."abcde"].flatMap((x) =>
      [..."abcde"].filter((y) => y !== x).map((y) => `${x} :- ${y}.`),
    );
    const program = await programFrom(pairs.join("\n"));
    expect((await toDimacs(program, undefined, { loops: "all" })).addedLoops).toBe(2 ** 5 - 5 - 1);
    await expect(toDimacs(program, undefined, { loops: "all", loopLimit: 25 })).rejects.toThrow(
      LimitError,
    );
  });

  it("refuses what needs a proof", async () => {
    const program = await programFrom("a.");
    for (const options of [
      { trim: true },
      { loops: "proof" },
      { weights: "propagator" },
    ] as const) {
      await expect(toDimacs(program, undefined, options)).rejects.toThrow(UsageError);
    }
  });
});
