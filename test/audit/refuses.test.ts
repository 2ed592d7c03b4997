// Whatever the audit accepts must leave every answer set a model.
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/index.js";
import { cli, PIGEONS, read, useScratchFolder, write } from "../cli/support.js";
import { answerSets } from "../oracles/answer-sets.js";
import { buildProgram } from "../oracles/build.js";
import { isSatisfiable, parseCnf } from "../oracles/clausal.js";
import { exhaustiveProof, proofOf, STYLES } from "../oracles/exhaustive-prover.js";
import { randomProgram } from "../oracles/random.js";
import { Rng } from "../oracles/rng.js";
import { forSeeds, programFrom, provedProgram } from "../support.js";
import { audited, countingSteps, ENCODINGS, exported, oneWeightRule, range } from "./support.js";

const cnfOf = (clauses: number[][]) =>
  `p cnf ${2 ** 31 - 1} ${clauses.length}\n${clauses.map((c) => `${c.join(" ")} 0\n`).join("")}`;

/** Counts the changed exports that lose an answer set, each of which must be refused. */
class Judge {
  harmful = 0;

  async expectSound(program, sets: number[][], clauses: number[][], map) {
    const atoms = range(program.maxAtom);
    const extendsToModel = (set) =>
      isSatisfiable(
        clauses,
        atoms.map((a) => (set.includes(a) ? a : -a)),
      );
    if (sets.every(extendsToModel)) return;
    this.harmful++;
    const files = { cnf: cnfOf(clauses), map: JSON.stringify(map) };
    expect((await audited(program, files)).verdict, files.cnf + files.map).toBe("not-verified");
  }
}

/** Changes a clause, or adds a changed copy, and mostly changes the map to go with it. */
function mutate(rng: Rng, clauses: number[][], map): void {
  const variable = () => rng.pick<{ variable: number }>(map.variables).variable;
  const literal = () => variable() * rng.pick([1, -1]);
  const changed = (list: number[]) => {
    const at = rng.int(0, Math.max(0, list.length - 1));
    const others = [list.toSpliced(at, 1), list.toSpliced(at, 1, literal()), [...list, literal()]];
    return rng.pick([...others, list.toSpliced(at, 1, -list[at] || 1)]);
  };
  const at = rng.int(0, clauses.length - 1);
  const origin = map.clauses[at];
  const kind = rng.int(0, 7);
  if (kind < 3) clauses[at] = changed(clauses[at]);
  if (kind === 1) map.clauses[at] = { ...rng.pick<object>(map.clauses), clause: at + 1 };
  if (kind === 2 && origin.atoms) origin.atoms = changed(origin.atoms).map(Math.abs);
  if (kind === 2 && origin.multipliers) origin.multipliers[0] = rng.int(-1, 2);
  const [from, to] = [
    Math.abs(clauses[at][0] ?? variable()),
    rng.chance(0.5) ? variable() : literal(),
  ];
  const renamed = (l: number) => (Math.abs(l) === from ? Math.sign(l) * to : l);
  if (kind === 3) {
    // One variable becomes another, as a second definition of it or in a definition of itself.
    for (const [i, clause] of clauses.entries()) clauses[i] = clause.map(renamed);
    for (const entry of [...map.variables, ...map.clauses]) {
      entry.variable &&= Math.abs(renamed(entry.variable));
      entry.literals &&= entry.literals.map(renamed);
    }
    if (rng.chance(0.5))
      map.variables = [...new Map(map.variables.map((v) => [v.variable, v])).values()];
  }
  // A definition changes in all its clauses: AND into OR, or one member into another.
  const own = range(clauses.length, 0).filter(
    (i) => Math.abs(clauses[i][0]) === from && map.clauses[i].origin === origin.origin,
  );
  const member = Math.abs(rng.pick(clauses[at]));
  const swapped = (l: number) => (Math.abs(l) === member ? Math.sign(l) * to : l);
  if (kind === 4) for (const i of own) clauses[i] = clauses[i].map((l) => -l);
  if (kind === 5 || kind === 6) for (const i of own) clauses[i] = clauses[i].map(swapped);
  const entry = map.variables.find((each) => each.variable === from);
  if (kind === 6 && entry?.literals) entry.literals = entry.literals.map(swapped);
  if (kind === 7) {
    const atoms = rng.some(1, 2, variable);
    clauses.push(rng.chance(0.5) ? [-atoms[0]] : changed(clauses[at]));
    const claim = rng.chance(0.5) ? origin : { origin: "loop", atoms };
    map.clauses.push({ ...claim, clause: clauses.length });
  }
}

async function tryMutations(judge: Judge, seed: number, program, { cnf, map }) {
  const rng = new Rng(seed);
  const sets = answerSets(program);
  for (let round = 0; round < 25 && parseCnf(cnf).length > 0; round++) {
    const [clauses, changed] = [parseCnf(cnf), JSON.parse(map)];
    do mutate(rng, clauses, changed);
    while (rng.chance(0.3));
    await judge.expectSound(program, sets, clauses, changed);
  }
}

describe("the audit refuses what loses an answer set", () => {
  const CONSISTENT = { inconsistent: 0, maxAtoms: 5, sparse: false };

  it("after changes to an export", async () => {
    const judge = new Judge();
    await forSeeds(240, async (seed) => {
      const program = randomProgram(seed, CONSISTENT);
      const style = STYLES[seed % 7];
      const found = style && exhaustiveProof(program, style, seed);
      const proof =
        found &&
        proofOf([...(seed % 3 ? [] : countingSteps(program)), ...found.steps], found.dialect);
      const options = proof
        ? { unchecked: true }
        : ({ loops: "all", weights: ENCODINGS[seed % 4] } as const);
      await tryMutations(judge, seed, program, await exported(program, proof, options));
    });
    expect(judge.harmful).toBeGreaterThan(1000);
  });

  it("in the export of a wide rule that differs a little from the program's", async () => {
    const judge = new Judge();
    const wide = (head: number[], body: number[], bound?: number, choice = false) =>
      buildProgram([
        { head: [1, 2], choice: true, body: [] },
        { head, choice, body, ...(bound && { weights: body.map(() => 1), bound }) },
        { head: [], body: [-40, 40] },
      ]);
    const head = range(34, 3);
    const heads = [head, head.slice(1), head.slice(0, -1), [...head, 37], head.with(9, 37)];
    const bodies: [number[], number?][] = [[[]], [[1]], [[1, -2]], [[1, 2], 1], [[1, 2], 2]];
    const rules = [false, true].flatMap((choice) => [
      ...heads.map((each) => wide(each, [1, -2], undefined, choice)),
      ...bodies.map(([body, bound]) => wide(head, body, bound, choice)),
    ]);
    const exports = await Promise.all(rules.map((program) => exported(program)));
    for (const program of rules) {
      const { head, choice, body, bound = body.length } = program.rule(1);
      // Those with at most two head atoms are enough to tell the programs apart.
      const sets = [[], [1], [2], [1, 2]].flatMap((free) => {
        const count = body.filter((l) => free.includes(Math.abs(l)) === l > 0).length;
        const chosen = [...head.map((atom) => [atom]), ...(choice ? [[], head.slice(3, 5)] : [])];
        return count < bound ? [free] : chosen.map((atoms) => [...free, ...atoms]);
      });
      for (const { cnf, map } of exports)
        await judge.expectSound(program, sets, parseCnf(cnf), JSON.parse(map));
    }
    expect(judge.harmful).toBeGreaterThan(250);
  });

  it("after changes to a circuit", async () => {
    const judge = new Judge();
    await forSeeds(30, async (seed) => {
      const program = oneWeightRule(seed, 3, seed % 3 === 2 ? 8 : 5);
      const files = await exported(program, undefined, { weights: ENCODINGS[1 + (seed % 3)] });
      await tryMutations(judge, seed, program, files);
    });
    expect(judge.harmful).toBeGreaterThan(200);
  });

  it.each(ENCODINGS)("where one more gate follows a right circuit, as %s", async (weights) => {
    const [atoms, judge] = [range(6), new Judge()];
    const program = buildProgram([
      { head: atoms, choice: true, body: [] },
      { head: [7], body: atoms, weights: [3, 2, 2, 1, 1, 1], bound: 4 },
    ]);
    const { cnf, map: text } = await exported(program, undefined, { weights });
    const [clauses, map] = [parseCnf(cnf), JSON.parse(text)];
    const end = map.clauses.findLastIndex(({ origin }) => origin === "weight-circuit") + 1;
    const { variable } = map.clauses[end - 1];
    const renamed = (l: number) => (Math.abs(l) === variable ? Math.sign(l) * 999 : l);
    const circuit = clauses.slice(0, end).map((clause) => clause.map(renamed));
    const gate = [
      [-variable, 999],
      [-variable, 1],
      [variable, -999, -1],
    ];
    map.variables.push({ variable: 999, kind: "gate", weight: variable });
    map.clauses = map.clauses
      .toSpliced(end, 0, ...gate.map(() => map.clauses[end - 1]))
      .map((entry, i) => ({ ...entry, clause: i + 1 }));
    await judge.expectSound(
      program,
      answerSets(program),
      [...circuit, ...gate, ...clauses.slice(end)],
      map,
    );
    expect(judge.harmful).toBe(1);
  });

  it("in the export of a slightly different program, also with this one's sums in the map", async () => {
    const judge = new Judge();
    await forSeeds(700, async (seed) => {
      const rng = new Rng(seed);
      const program = seed % 5 ? randomProgram(seed, CONSISTENT) : oneWeightRule(seed, 3, 6);
      const rules = [...program.rules()];
      if (rules.length === 0) return;
      const at = rng.int(0, rules.length - 1);
      const { head, body, weights, bound, choice } = rules[at];
      const atom = rng.int(1, program.maxAtom);
      const change = rng.pick([
        { choice: !choice },
        { head: head.slice(1) },
        { head: [...head, atom] },
        { body: body.map((l, i) => (i === 0 ? -l : l)) },
        { body: [atom, ...body], weights: weights && [1, ...weights] },
        { body: body.slice(1), weights: weights?.slice(1) },
        ...(weights ? [-1, 1, 2].map((step) => ({ bound: (bound ?? 0) + step })) : []),
      ]);
      const assumptions = [...program.assumed(), ...(seed % 9 ? [] : [atom])];
      const other = buildProgram(rules.with(at, { ...rules[at], ...change }), { assumptions });
      const options = { loops: "all", weights: ENCODINGS[seed % 4] } as const;
      const { cnf, map } = await exported(other, undefined, options);
      const [sets, parsed] = [answerSets(program), JSON.parse(map)];
      await judge.expectSound(program, sets, parseCnf(cnf), parsed);
      for (const entry of parsed.variables)
        if (entry.kind === "weight") entry.bound = bound ?? entry.bound;
      await judge.expectSound(program, sets, parseCnf(cnf), parsed);
    });
    expect(judge.harmful).toBeGreaterThan(200);
  });

  it("in a proof for more clauses than the CNF has", async () => {
    let satisfiable = 0;
    await forSeeds(150, async (seed) => {
      const { program, proof } = await provedProgram(seed);
      const files = await exported(program, proof, { trim: true, lrat: true });
      const clauses = parseCnf(files.cnf);
      const at = new Rng(seed).int(0, clauses.length - 1);
      const { variables } = JSON.parse(files.map);
      if (variables.length === 0) return;
      clauses[at].push(new Rng(seed).pick<{ variable: number }>(variables).variable);
      if (!isSatisfiable(clauses)) return;
      satisfiable++;
      const { rejection } = await audited(program, { ...files, cnf: cnfOf(clauses) });
      expect(rejection?.code).toBe("bad-hints");
    });
    expect(satisfiable).toBeGreaterThan(20);
  });
});

describe("the audit names", () => {
  // {a; b}. c :- 2{a; b}.
  const PROGRAM = "asp 1 0 0\n1 1 2 1 2 0 0\n1 0 1 3 1 2 2 1 1 2 1\n0\n";
  const ATOMS = range(3).map((atom) => ({ variable: atom, kind: "atom", atom }));
  const sum = (variable, bound, weights = [1, 1]) => ({
    variable,
    kind: "count",
    literals: [1, 2],
    weights,
    bound,
  });
  const run = (variables, claims: [number[], object][], lrat?: string) => {
    const clauses = claims.map(([, origin], i) => ({ clause: i + 1, ...origin }));
    const map = JSON.stringify({ version: 1, variables: [...ATOMS, ...variables], clauses });
    return audited(PROGRAM, { cnf: cnfOf(claims.map(([clause]) => clause)), map, lrat });
  };
  const most = 2 ** 31 - 1;
  const body = (variable, literals) => ({ variable, kind: "body", literals });

  it.each([
    [[body(4, [-4])], [], /uses a variable that has none before it/],
    [[body(4, [1]), body(4, [2])], [], /twice/],
    [[{ variable: 4, kind: "atom", atom: 1 }], [], /it is not atom 1/],
    [[sum(4, 1, [1, -1])], [], /out of range/],
    [[], [[[1, 9], { origin: "assumption" }]], /lacks one of its variables/],
    [[], [[[1], { origin: "lemma" }]], /origin is unknown/],
    [[], [[[1], { origin: "rule", rule: 1 }]], /does not follow from that rule/],
    [[], [[[], { origin: "rule", rule: 3 }]], /out of range/],
    [[], [[[-3], { origin: "support", atom: 3 }]], /overlooks the support of rule 2/],
    [[body(4, [])], [[[-4], { origin: "loop", atoms: [4] }]], /does not negate an atom/],
    [[sum(4, 2)], [[[-4, -1], { origin: "weight-reason", variable: 4 }]], /from that sum/],
    [[sum(4, 2)], [[[4, -1], { origin: "weight-reason", variable: 4 }]], /from that sum/],
    [[sum(4, 1)], [[[-4, 1], { origin: "sum", premises: [4], multipliers: [1] }]], /can hold/],
    [[sum(4, 2)], [[[4, -1], { origin: "sum", premises: [-4], multipliers: [1] }]], /can hold/],
    [
      [sum(4, 0)],
      [[[3], { origin: "weight-circuit", variable: 4 }]],
      /does not end in its variable/,
    ],
    [[sum(4, 3)], [[[], { origin: "sum", premises: [4], multipliers: [1] }]], /its premise 4/],
    [
      [sum(4, most, [most, most])],
      [[[-4], { origin: "sum", premises: [4], multipliers: [most] }]],
      /exactly/,
    ],
  ])("the fault in %j %j", async (variables, claims, reason) => {
    const { rejection } = await run(variables, claims as never);
    expect(rejection).toMatchObject({ code: "bad-export", reason: expect.stringMatching(reason) });
  });

  it.each([
    ["2 0 1 0", /clause 2 does not follow/],
    ["2 3 0 0", /clause 2 does not follow/],
    ["2 3 0 -1 0", /clause 2 does not follow/],
    ["2 9 0 0\n3 -9 0 0\n4 0 2 3 0", /clause 3 does not follow/],
    ["2 9 0 0\n2 d 2 0\n3 -9 0 0\n4 0 2 3 0", /clause 4 does not follow/],
    ["2 9 1 0 0\n3 9 0 0\n4 -9 -1 0 -2 -2 0", /clause 4 does not follow/],
    ["1 9 0 0", /is there already/],
    ["2 9 0 0", /ends without the empty clause/],
  ])("the fault in the proof %j", async (lrat, reason) => {
    const { rejection } = await run([sum(4, 2)], [[[-3, 4], { origin: "support", atom: 3 }]], lrat);
    expect(rejection).toMatchObject({ code: "bad-hints", reason: expect.stringMatching(reason) });
  });

  it.each([
    ["asp 1 0 0\n9 0 1 2\n0\n", /:2: theory atoms/],
    ["asp 1 0 0\n5 1 0\n1 0 1 1 0 0\n0\n", /also heads a rule/],
    ["asp 1 0 0\n0\n1 0 1 1 0 0\n0\n", /:3: the program has ended/],
    ["1 2 0 0\n1 3 1", /:2: .*cut off/],
  ])("the fault in the program %j", async (text, message) => {
    const attempt = audited(text, await exported(await programFrom("a.")));
    await expect(attempt).rejects.toThrow(InputError);
    await expect(attempt).rejects.toThrow(message);
  });
});

describe("check-export", () => {
  useScratchFolder();

  it("exits with 1 on a CNF that does not follow, and with 2 on one that cannot be read", async () => {
    await cli(`to-dimacs ${PIGEONS} -o a.cnf --map a.map`);
    const run = (program = "pigeons-card-5", map = "a.map") =>
      cli(`check-export samples/${program}.sm a.cnf --map ${map}`);
    expect(await run("petersen-11")).toMatchObject({
      code: 1,
      err: expect.stringMatching(/hint: .* one run/),
    });
    expect(await run(undefined, "a.cnf")).toMatchObject({
      code: 2,
      err: expect.stringMatching(/a.cnf:1: /),
    });
    const cnf = read("a.cnf");
    write("a.cnf", `${cnf}0\n`);
    expect(await run()).toMatchObject({
      code: 1,
      out: "s NOT VERIFIED\n",
      err: expect.stringMatching(/more clauses than the map/),
    });
    write("a.cnf", cnf.replace(/\n.*/, "\n0"));
    expect((await run()).err).toMatch(/^rejected: a.cnf:2: /);
  });
});
