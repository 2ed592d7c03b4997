import { afterEach, describe, expect, it, vi } from "vitest";
import { LimitError } from "../../src/base/errors.js";
import { check } from "../../src/check/check.js";
import { proofToString } from "../../src/io/proofs/write-proof.js";
import { bound } from "../../src/model/bound.js";
import { ProofBuilder } from "../../src/model/proof.js";
import { optimize } from "../../src/solve/optimize.js";
import { isAnswerSet } from "../oracles/answer-sets.js";
import { buildProgram } from "../oracles/build.js";
import { naiveCheck } from "../oracles/naive-checker.js";
import { Rng } from "../oracles/rng.js";
import { circuitRules, pigeons, prove, range, tangledProgram } from "./prove-support.js";

afterEach(() => vi.unstubAllEnvs());

describe("a proof of only the needed lemmas, after variable elimination", () => {
  it("backs either verdict, with every deletion honoured", async () => {
    const seen = { consistent: 0, inconsistent: 0, unknown: 0 };
    for (const seed of range(200)) {
      const isCircuit = seed % 3 > 0;
      const program = isCircuit ? buildProgram(circuitRules(seed, 30)) : tangledProgram(seed, 2);
      const dialect = seed % 5 > 1 ? "full" : "wasp";
      const options = { seed, trims: true, counting: seed % 7 === 0 };
      const { status, answerSet, proof } = await prove(program, dialect, options);
      const refuted = !answerSet;
      const label = `seed ${seed}`;
      if (answerSet) expect(isAnswerSet(program, answerSet), label).toBe(true);
      expect(naiveCheck(program, proof.steps(), { dialect }), label).toEqual({
        valid: true,
        refuted,
      });
      const strict = isCircuit && dialect === "full" && !options.counting;
      const { rejection } = await check(program, proof, { strict, derivation: !refuted });
      expect(rejection, label).toBeUndefined();
      seen[status]++;
    }
    expect(Math.min(seen.consistent, seen.inconsistent)).toBeGreaterThan(20);
  });

  it("backs an optimum", async () => {
    for (const seed of range(100)) {
      const rng = new Rng(seed);
      const rules = circuitRules(seed, 24).slice(0, -30);
      const minimize = range(rng.int(1, 2)).map((priority) => {
        const literals = rng.sample(range(60), 12);
        return { priority, literals, weights: literals.map(() => rng.int(-2, 5)) };
      });
      const program = buildProgram(rules, { minimize });
      const sink = new ProofBuilder();
      const strategy = rng.pick(["bound", "bound", "cores", "auto"] as const);
      const { answerSet, cost } = await optimize(program, { sink, seed, strategy });
      if (answerSet) expect(isAnswerSet(program, answerSet), `seed ${seed}`).toBe(true);
      const steps = sink.build("full", "proof").steps();
      const result = naiveCheck(cost ? bound(program, cost) : program, steps, { dialect: "full" });
      expect(result, `seed ${seed}`).toEqual({ valid: true, refuted: true });
    }
  });

  it("has fewer lemmas than the search learns, and deletes most of them", async () => {
    const program = buildProgram(circuitRules(0, 120));
    const whole = await prove(program);
    const { proof, conflicts } = await prove(program, "full", { trims: true });
    expect([whole.status, whole.conflicts]).toEqual(["inconsistent", conflicts]);
    expect(proof.counts().a).toBeLessThan(whole.proof.counts().a);
    expect(proof.counts().d).toBeGreaterThan(0.8 * proof.counts().a);
  });

  it("waits in memory, with a warning, if there is no temporary folder", async () => {
    const program = buildProgram(pigeons(8));
    const usual = await prove(program, "full", { trims: true });
    vi.stubEnv("TMPDIR", "/no/such/folder");
    const onWarning = vi.fn();
    const { proof } = await prove(program, "full", { trims: true, onWarning });
    expect(proofToString(proof)).toBe(proofToString(usual.proof));
    expect(onWarning.mock.calls).toEqual([[expect.stringContaining("so it waits in memory")]]);
    expect((await check(program, proof, { strict: true })).verdict).toBe("verified");
    await expect(prove(program, "full", { trims: true })).rejects.toThrow(LimitError);
  });
});
