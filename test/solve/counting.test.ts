// An odd seed makes the asserting build add counters and try sums at once, also in tiny programs.
import { describe, expect, it } from "vitest";
import { check } from "../../src/check/check.js";
import { bound } from "../../src/model/bound.js";
import type { Program, Rule } from "../../src/model/program.js";
import { type Proof, ProofBuilder } from "../../src/model/proof.js";
import { type Bounds, optimize } from "../../src/solve/optimize.js";
import { answerSets, isAnswerSet } from "../oracles/answer-sets.js";
import { compareNaiveCosts, naiveCost } from "../oracles/build.js";
import { naiveCheck } from "../oracles/naive-checker.js";
import { buildProgram } from "../oracles/random.js";
import { Rng } from "../oracles/rng.js";
import { pigeons, prove, range, tangledProgram } from "./prove-support.js";

async function expectRefutation(program: Program, proof: Proof, label = "", isSmall = true) {
  const { verdict, rejection } = await check(program, proof);
  expect([verdict, rejection], label).toEqual(["verified", undefined]);
  if (!isSmall) return;
  const { dialect } = proof;
  const naive = naiveCheck(program, proof.steps(), { dialect });
  expect(naive, label).toEqual({ valid: true, refuted: true });
}

const atMost = (most: number, body: number[], weight = 1): Rule => ({
  head: [],
  body,
  weights: body.map(() => weight),
  bound: most * weight + 1,
});
const negated = (literals: number[]): number[] => literals.map((literal) => -literal);

/** Guessed atoms under cardinality rules and short constraints, with aliases that merge. */
function countingRules(rng: Rng, constraints: number, size = rng.int(6, 9)) {
  const guessed = range(size);
  const rules: Rule[] = [{ head: guessed, choice: true, body: [] }];
  const atoms = [...guessed];
  const signed = (atom: number): number => (rng.chance(0.7) ? atom : -atom);
  for (const head of range(rng.int(0, 3), atoms.length + 1)) {
    const body = rng.sample(atoms, rng.int(4, 6)).map(signed);
    const sum = atMost(rng.int(1, 3), body);
    rules.push(rng.chance(0.5) ? { head: [head], body: [body[0]] } : { ...sum, head: [head] });
    atoms.push(head);
  }
  for (const _ of range(constraints)) {
    const body = rng.sample(atoms, rng.int(4, atoms.length)).map(signed);
    const most = (body.length >> 1) + rng.int(0, 1);
    rules.push(atMost(most, rng.chance(0.5) ? body : negated(body), rng.int(1, 2)));
    rules.push({ head: [], body: rng.sample(atoms, rng.int(2, 3)).map(signed) });
  }
  return { rules, atoms };
}

describe("solve with counting", () => {
  it("backs either verdict, by counters and by sums", async () => {
    const seen = { consistent: 0, counters: 0, sums: 0 };
    for (let seed = 0; seed < 200; seed++) {
      const rng = new Rng(seed);
      const program = buildProgram(countingRules(rng, rng.int(12, 24), rng.int(11, 22)).rules);
      const dialect = seed % 2 ? "full" : "wasp";
      const found = await prove(program, dialect, { counting: true, seed: 2 * seed + 1 });
      if (found.answerSet) {
        expect(isAnswerSet(program, found.answerSet)).toBe(true);
        seen.consistent++;
        continue;
      }
      await expectRefutation(program, found.proof, `seed ${seed}`);
      const kinds = [...found.proof.steps()].map(({ kind }) => kind);
      if (kinds.includes("p")) seen[kinds.at(-2) === "p" ? "sums" : "counters"]++;
    }
    expect(Math.min(...Object.values(seen)), JSON.stringify(seen)).toBeGreaterThan(10);
  });

  it("keeps the verdict on programs with loops and head cycles", async () => {
    for (const seed of range(150)) {
      const program = tangledProgram(seed);
      const { status, proof } = await prove(program, "full", { counting: true, seed: 1 });
      expect(status, `seed ${seed}`).toBe((await prove(program)).status);
      if (status === "inconsistent") await expectRefutation(program, proof, `seed ${seed}`);
    }
  });

  const seats = range(21, 0).map((pigeon) => range(20, 1 + 20 * pigeon));
  const byCardinality = [
    { head: seats.flat(), choice: true, body: [] },
    ...seats.map((row) => atMost(19, negated(row))),
    ...range(20, 0).map((hole) =>
      atMost(
        1,
        seats.map((row) => row[hole]),
      ),
    ),
  ];

  /** Dominoes on a board without two opposite corners. */
  function mutilatedBoard(side: number): Rule[] {
    const cells = range(side * side - 2);
    const dominoes = cells
      .flatMap((cell) => [[cell, cell + side], ...((cell + 1) % side ? [[cell, cell + 1]] : [])])
      .filter(([, other]) => cells.includes(other));
    const atoms = range(dominoes.length);
    const covers = cells.map((cell) => atoms.filter((atom) => dominoes[atom - 1].includes(cell)));
    return [
      { head: atoms, choice: true, body: [] },
      ...covers.flatMap((body) => [atMost(1, body), { head: [], body: negated(body) }]),
    ];
  }

  /** Guards on a board, linked to the second cell, see every cell. No sum refutes it, but a counter helps. */
  function linkedGuards(side: number, most: number): Rule[] {
    const cells = range(side * side);
    const beside = (cell: number) =>
      [cell - side, cell + side, (cell - 1) % side && cell - 1, cell % side && cell + 1].filter(
        (other) => cells.includes(other),
      );
    const linked = (cell: number) => cell + cells.length;
    return [
      { head: cells, choice: true, body: [] },
      atMost(most, cells),
      { head: [linked(2)], body: [2] },
      ...cells.flatMap((cell) => [
        { head: [], body: negated([cell, ...beside(cell)]) },
        { head: [], body: [cell, -linked(cell)] },
        ...beside(cell).map((other) => ({ head: [linked(cell)], body: [cell, linked(other)] })),
      ]),
    ];
  }

  it.each([
    ["pigeons under cardinality rules", byCardinality],
    ["pigeons that exclude each other in pairs", pigeons(14)],
    ["a board without a perfect matching", mutilatedBoard(16)],
    ["too few linked guards", linkedGuards(7, 18)],
  ])("refutes %s, which resolution cannot", async (_, rules) => {
    const program = buildProgram(rules);
    const { proof, conflicts } = await prove(program, "full", { counting: true });
    expect(conflicts).toBeLessThan(50_000);
    await expectRefutation(program, proof, "", false);
  });

  it("writes no counting step unless it is asked to", async () => {
    const { proof } = await prove(buildProgram(pigeons(7)), "full", { seed: 1 });
    expect(Object.keys(proof.counts())).not.toContain("p");
  });
});

describe.each(["bound", "cores", "auto"] as const)("optimize by %s", (strategy) => {
  it("finds the optimum between bounds that only tighten, and proves it", async () => {
    let sums = 0;
    for (let seed = 0; seed < 250; seed++) {
      const rng = new Rng(seed);
      const { rules, atoms } = countingRules(rng, rng.int(1, 4));
      const heaviest = rng.pick([1, 3, 40]);
      const minimize = range(rng.int(1, 3)).map((priority) => {
        const literals = rng.some(4, 12, () => rng.pick(atoms) * rng.pick([1, -1, -1]));
        return { priority, literals, weights: literals.map(() => rng.int(1, heaviest)) };
      });
      const program = buildProgram(rules, { minimize });
      const costs = answerSets(program).map((set) => naiveCost({ minimize }, set));
      const [cheapest] = costs.sort(compareNaiveCosts);
      const sink = new ProofBuilder();
      const dialect = rng.pick(["full", "wasp"] as const);
      const moves: Bounds[] = [];
      const onBounds = (bounds: Bounds): number => moves.push(bounds);
      const { cost } = await optimize(program, { sink, dialect, seed, strategy, onBounds });
      expect(cost, `seed ${seed}`).toEqual(cheapest);
      moves.slice(1).forEach(({ lower, upper }, i) => {
        const rise = compareNaiveCosts(lower, moves[i].lower);
        const fall = compareNaiveCosts(moves[i].upper, upper);
        expect(rise >= 0 && fall >= 0 && rise + fall > 0).toBe(true);
      });
      expect(moves.at(-1)).toEqual(cost && { lower: cost, upper: cost });
      const proof = sink.build(dialect, "proof");
      await expectRefutation(cost ? bound(program, cost) : program, proof, `seed ${seed}`);
      sums += proof.counts().p ?? 0;
    }
    expect(sums > 0).toBe(strategy !== "bound");
  });
});

it("proves optima by cores over several priorities, in programs with loops and aliases", async () => {
  for (const seed of range(300)) {
    const rng = new Rng(seed);
    const base = tangledProgram(seed);
    const minimize = range(3).map((priority) => {
      const literals = rng.some(8, 20, () => rng.int(1, base.maxAtom) * rng.pick([1, -1]));
      return { priority, literals, weights: literals.map(() => rng.int(1, 2)) };
    });
    const rules = [...base.rules()].filter(({ head }) => head.length > 0 || rng.chance(0.4));
    const program = buildProgram(rules, { minimize });
    const sink = new ProofBuilder();
    const { cost, answerSet } = await optimize(program, { sink, seed, strategy: "cores" });
    if (answerSet) expect(isAnswerSet(program, answerSet)).toBe(true);
    const refuted = cost ? bound(program, cost) : program;
    await expectRefutation(refuted, sink.build("full", "proof"), `seed ${seed}`, false);
  }
});

it("proves by cores an optimum that bounds cannot, also behind an earlier priority", async () => {
  const triangles = range(80, 0).map((i) => range(3, 1 + 3 * i));
  const program = buildProgram(
    [
      { head: triangles.flat(), choice: true, body: [] },
      ...triangles.flatMap((t) => t.map((a, i) => ({ head: [], body: [-a, -t[(i + 1) % 3]] }))),
    ],
    {
      minimize: [
        { priority: 1, literals: range(240), weights: range(240).map(() => 1) },
        { priority: 0, literals: negated(range(240)), weights: range(240).map((a) => 1 + (a % 3)) },
      ],
    },
  );
  const sink = new ProofBuilder();
  const { cost } = await optimize(program, { sink, counting: true, timeLimit: 60 });
  expect(cost).toEqual([160, 80]);
  await expectRefutation(bound(program, [160, 80]), sink.build("full", "proof"), "", false);
});
