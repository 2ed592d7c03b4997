// The verdict and the first failing line never depend on the number of threads.
import { setTimeout } from "node:timers/promises";
import { beforeAll, describe, expect, it } from "vitest";
import { check } from "../../src/check/check.js";
import { proofToString } from "../../src/io/proofs/write-proof.js";
import type { Program, Rule } from "../../src/model/program.js";
import { STEP_HEADER, StepCursor } from "../../src/model/proof.js";
import type { Step } from "../../src/model/steps.js";
import { toDimacs } from "../../src/transforms/dimacs/to-dimacs.js";
import { trim } from "../../src/transforms/proofs/trim.js";
import { checkLrat } from "../oracles/clausal.js";
import { mutated, proofOf } from "../oracles/exhaustive-prover.js";
import { buildProgram } from "../oracles/random.js";
import { solved } from "../support.js";

const HOLES = 8;
const THREADS = [1, 2, 3];

/** Large enough that workers start in time to take a share of the lemmas. */
function pigeonRules(): Rule[] {
  const holes = Array.from({ length: HOLES }, (_, hole) => hole);
  const pigeons = [...holes, HOLES];
  const sits = (pigeon: number, hole: number) => 1 + pigeon * HOLES + hole;
  return [
    ...pigeons.map((p) => ({ head: holes.map((h) => sits(p, h)), choice: true, body: [] })),
    ...holes.map((h) => ({ head: [], body: pigeons.map((p) => sits(p, h)), bound: 2 })),
    ...pigeons.map((p) => ({ head: [], body: holes.map((h) => -sits(p, h)) })),
  ];
}

let program: Program;
let steps: Step[];
beforeAll(async () => {
  program = buildProgram(pigeonRules());
  steps = [...(await solved(program, "wasp")).steps()];
  expect(steps.length).toBeGreaterThan(5000);
});

describe.each([{}, { backward: true }])("checking with %o", (mode) => {
  const outcomes = async (subject: Program, variant: Step[]) => {
    const results = [];
    for (const threads of THREADS) {
      const { verdict, rejection } = await check(subject, proofOf(variant, "wasp"), {
        ...mode,
        threads,
      });
      results.push({ verdict, rejection });
    }
    expect(results).toEqual(THREADS.map(() => results[0]));
    return results[0];
  };

  it("accepts the proof", async () => {
    expect((await outcomes(program, steps)).verdict).toBe("verified");
  });

  it("rejects it for a program with one constraint fewer", async () => {
    const consistent = buildProgram(pigeonRules().slice(0, -1));
    expect((await outcomes(consistent, steps)).verdict).toBe("not-verified");
  });

  it("finds a false lemma late in the proof", async () => {
    const at = Math.floor(steps.length * 0.6);
    const variant = [...steps.slice(0, at), { kind: "a", numbers: [] } as const];
    expect((await outcomes(program, variant)).rejection?.line).toBe(at + 1);
  });

  it.each([1, 2])("agrees on mutation %d", async (seed) => {
    await outcomes(program, mutated(steps, seed));
  });
});

describe("a proof that arrives in small pieces", () => {
  /** The pause lets a worker take the latest lemmas, which the reading thread has put off. */
  async function* pieces(variant: Step[], pauseAfter: number) {
    const [size, whole] = [20, proofOf(variant, "wasp")];
    let [index, words] = [0, [] as number[]];
    for (const step = new StepCursor(whole.pages); step.next(); index++) {
      words.push(...step.page.subarray(step.start - STEP_HEADER, step.end));
      if (index % size !== size - 1 && index !== variant.length - 1) continue;
      yield Int32Array.from(words);
      words = [];
      if (index >= pauseAfter && index < pauseAfter + size) await setTimeout(300);
    }
  }
  const checkPieces = (variant: Step[], pauseAfter: number, threads: number) =>
    check(program, { dialect: "wasp", file: "", pages: pieces(variant, pauseAfter) }, { threads });

  it.each(THREADS)("is accepted on %d threads, though its pages are reused", async (threads) => {
    expect((await checkPieces(steps, 100, threads)).verdict).toBe("verified");
  });

  it.each(THREADS)("has its one false lemma found on %d threads", async (threads) => {
    const variant = steps.toSpliced(300, 0, { kind: "a", numbers: [1] });
    expect((await checkPieces(variant, 300, threads)).rejection?.line).toBe(301);
  });
});

describe("trimming", () => {
  it("writes the same bytes every time on one thread", async () => {
    const once = async () =>
      proofToString((await trim(program, proofOf(steps, "wasp"), { threads: 1 })).proof);
    expect(await once()).toBe(await once());
  });

  it("merges the marks and hints of several threads", async () => {
    const { proof } = await trim(program, proofOf(steps, "wasp"), { threads: 3 });
    expect((await check(program, proof, { threads: 1 })).verdict).toBe("verified");
    const dimacs = await toDimacs(program, proofOf(steps, "wasp"), {
      threads: 3,
      trim: true,
      lrat: true,
    });
    checkLrat(dimacs.toString("cnf"), dimacs.toString("lrat"));
  });
});
