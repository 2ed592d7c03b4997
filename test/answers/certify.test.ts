import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { certify, programToString } from "../../src/index.js";
import { cli, useScratchFolder, write } from "../cli/support.js";
import { failure } from "../io/support.js";
import { answerSets } from "../oracles/answer-sets.js";
import { buildProgram, compareNaiveCosts, naiveCost } from "../oracles/build.js";
import { randomSpec } from "../oracles/random.js";
import { Rng } from "../oracles/rng.js";
import { KINDS, randomClaim } from "./claims.js";

useScratchFolder();

const CASES = fileURLToPath(new URL("../cases/claims/", import.meta.url));
const judge = (program: string, said: string, options = {}) =>
  certify({ text: program }, { claim: { text: said, name: "said" }, ...options });
const listing = (answers: string[], totals: string) =>
  `clasp version 3.4.1\n${answers.map((line, i) => `Answer: ${i + 1}\n${line}\n`).join("")}${totals}\n`;
const all = (...answers: string[]) => listing(answers, `SATISFIABLE\nModels : ${answers.length}`);

it.each(KINDS)("a random claim of the kind %s is verified just if it is true", async (kind) => {
  let rejected = 0;
  for (let seed = 0; seed < 240; seed++) {
    const { program, sets, project, holds, text } = randomClaim(seed, kind, seed % 3 > 0);
    const result = await certify(program, { claim: { text }, project });
    const context = `seed ${seed}\n${await programToString(program, { format: "text" })}${text}`;
    expect(result.verdict, context).toBe(holds ? "verified" : "not-verified");
    if (holds) expect(result.claim, context).toMatchObject({ kind, uncertified: [] });
    else rejected++;
    if (result.answerSet) expect(sets, context).toContainEqual(result.answerSet.atoms);
  }
  expect(rejected).toBeGreaterThan(50);
});

it("without a claim it solves, optimizes and checks", async () => {
  for (let seed = 0; seed < 200; seed++) {
    const spec = randomSpec(seed, { maxAtoms: 7 });
    const program = buildProgram(spec.rules, spec);
    const sets = answerSets(program);
    const best = sets.map((set) => naiveCost(spec, set)).sort(compareNaiveCosts)[0];
    const { verdict, answerSet, claim } = await certify(program);
    expect(verdict).toBe(!best ? "unsatisfiable" : best.length > 0 ? "optimum" : "satisfiable");
    expect(answerSet?.cost).toEqual(best);
    if (answerSet) expect(sets).toContainEqual(answerSet.atoms);
    if (verdict !== "satisfiable") expect(claim?.proofs).toBeGreaterThan(0);
  }
});

it("counts where resolution is hopeless", async () => {
  const holes = Array.from({ length: 20 }, (_, h) => h);
  const pigeons = [...holes, 20];
  const text = [
    ...pigeons.map((p) => `1 {${holes.map((h) => `in(${p},${h})`).join(";")}}.`),
    ...holes.map((h) => `:- 2 {${pigeons.map((p) => `in(${p},${h})`).join(";")}}.`),
  ].join("\n");
  const { verdict, claim } = await certify({ text }, { output: "ev", timeLimit: 60 });
  expect([verdict, claim?.steps.p]).toEqual(["unsatisfiable", expect.any(Number)]);
  expect((await cli("check ev")).code).toBe(0);
});

describe("the solver on its own thread", () => {
  const padding = Array.from({ length: 6000 }, (_, i) => `p(${i}).`).join("\n");

  it("is followed to a refutation or an answer set", async () => {
    const refuted = await certify({ text: `${padding} {a; b}. :- a. :- b. :- not a, not b.` });
    expect(refuted).toMatchObject({ verdict: "unsatisfiable", claim: { proofs: 1 } });
    const solved = await certify({ text: `${padding} {a; b}. :- a. :- not b. #show b/0.` });
    expect(solved).toMatchObject({ verdict: "satisfiable", answerSet: { shown: ["b"] } });
  });

  it("stops at the time limit and at a signal", async () => {
    // Random constraints just past the threshold, far beyond any search and of no use to counting.
    const rng = new Rng(1);
    const atoms = Array.from({ length: 1500 }, (_, i) => `v${i}`);
    const literal = () => `${rng.pick(["", "not "])}${rng.pick(atoms)}`;
    const constraints = rng.some(7000, 7000, () => `:- ${rng.some(3, 3, literal).join(", ")}.`);
    const text = `{${atoms.join(";")}}.\n${constraints.join("\n")}`;
    expect(await certify({ text }, { timeLimit: 0.4 })).toEqual({ verdict: "unknown" });
    const signal = AbortSignal.timeout(400);
    expect(await failure(certify({ text }, { signal }))).toContain("TimeoutError");
  });
});

it.each([
  ["lost", "3.3.5", 1, /^s NOT VERIFIED\nAnswer: 1\non (left|right)\n$/],
  ["refuted", "3.3.5", 1, /^s NOT VERIFIED\nAnswer: 1\non left\n$/],
  ["lost", "3.4", 0, /^s VERIFIED\n$/],
  ["refuted", "3.4", 0, /^s VERIFIED\n$/],
])("%s.lp as clasp %s answers it", async (name, version, code, out) => {
  const line = `certify ${CASES}${name}.lp --claim ${CASES}${name}.clasp-${version}.txt`;
  expect(await cli(line)).toMatchObject({ code, out: expect.stringMatching(out) });
});

it("exits as prove does without a claim", async () => {
  for (const [text, code] of [
    ["a.", 10],
    [":- not a.", 20],
    ["{a}. :~ a. [-1]", 30],
  ] as const) {
    write("p.lp", text);
    expect((await cli("certify p.lp")).code).toBe(code);
  }
  expect((await cli("certify p.lp --opt-mode ignore")).code).toBe(10);
  expect((await cli("certify p.lp --project")).code).toBe(2);
});

it("a list too long for one refutation is split, and no part is left out", async () => {
  const atoms = Array.from({ length: 12 }, (_, i) => `a${i}`);
  const answers = Array.from({ length: 4096 }, (_, mask) =>
    atoms.filter((_, i) => (mask >> i) & 1).join(" "),
  );
  const program = `{${atoms.join(";")}}.`;
  expect((await judge(program, all(...answers))).claim?.proofs).toBe(5);
  // Around the first row of the second case, where the first atom is the highest bit.
  const edges = [999, 1000].map((row) =>
    Number.parseInt([...row.toString(2).padStart(12, "0")].reverse().join(""), 2),
  );
  for (const lost of [0, 1234, 4095, ...edges]) {
    const { answerSet } = await judge(program, all(...answers.toSpliced(lost, 1)));
    expect(answerSet?.shown.join(" ")).toBe(answers[lost]);
  }
});

it("many answer sets that show the same are all found, and not one more", async () => {
  const program = `{${Array.from({ length: 12 }, (_, i) => `a${i}`).join(";")}}. #show a0/0.`;
  const answers = Array.from({ length: 4096 }, (_, i) => (i % 2 ? "a0" : ""));
  expect((await judge(program, all(...answers))).claim?.proofs).toBe(5);
  expect((await judge(program, all(...answers, ""))).rejection?.reason).toContain("one too many");
});

const HIDDEN = "{a; h}. #show a/0.";
const PRICED = "{a; h}. :- not a, not h. :~ a. [2] :~ h. [1] #show a/0.";
const PROJECTED = "{a; b}. #project{a}.";
const LOOSE = "{h; a}. :- h, a. #show a/0. #project{h}.";
const cautious = (line: string, totals: string) =>
  listing([`${line}\nConsequences: [0;2]`], `SATISFIABLE\n${totals}\n  Cautious : yes`);

it.each([
  [HIDDEN, all("", "", "a", "a"), {}, "all-answers"],
  [HIDDEN, all("", "a"), { project: true }, "all-answers"],
  [HIDDEN, "SATISFIABLE\nModels : 4\n", {}, "all-answers"],
  [HIDDEN, "Answer: 4\na\nSATISFIABLE\nModels : 4\n", {}, "all-answers"],
  [HIDDEN, "SATISFIABLE\n", {}, "answers"],
  [
    HIDDEN,
    listing(["a"], "*** Info : (clasp): INTERRUPTED by signal!\nSATISFIABLE\nModels : 1"),
    {},
    "answers",
  ],
  [HIDDEN, "WASP 2.0\n{a}\n{}\n", {}, "answers"],
  [HIDDEN, "WASP 2.0\n{a}\n{}\n{a}\n{}\n", { all: true }, "all-answers"],
  [HIDDEN, "WASP 2.0\n{}\n", { enumMode: "cautious" }, "cautious"],
  [HIDDEN, "drupe-model 1\n1 2 0\n", {}, "answers"],
  [HIDDEN, cautious("a", "Models : 1+"), {}, "cautious-estimate"],
  [PROJECTED, all("b", "a"), { project: true }, "all-answers"],
  ["#external e. [free] #external f. a :- e, not f.", all("", "e a"), {}, "all-answers"],
  [PRICED, "WASP 2.0\n{a}\nCOST 3@1\n{a}\nCOST 2@1\n{}\nCOST 1@1\nOPTIMUM\n", {}, "optimum"],
  [
    PRICED,
    listing(["a\nOptimization: 3"], "SATISFIABLE\nModels : 1+\nOptimization : 3"),
    {},
    "answers",
  ],
  [PRICED, "OPTIMUM FOUND\nModels : 2\nOptimization : 1\n", {}, "optimum"],
  [PRICED, all("", "a", "a"), { optMode: "ignore" }, "all-answers"],
])("%s %j %j is verified as %s", async (program, said, options, kind) => {
  expect(await judge(program, said, options)).toMatchObject({
    verdict: "verified",
    claim: { kind, uncertified: [] },
  });
});

it.each([
  [
    HIDDEN,
    all("", "a"),
    {},
    /an answer set is missing.* only in hidden atoms; if the solver ran with --project/,
  ],
  [HIDDEN, all("", "", "a", "a", "a"), {}, /^10 this answer is one too many/],
  [HIDDEN, all("", "", "a", "a"), { project: true }, /one too many.*without --project/],
  [HIDDEN, "SATISFIABLE\nModels : 5\n", {}, /it counts 5 answer sets, but there are 4/],
  [HIDDEN, "SATISFIABLE\nModels : 3\n", {}, /is missing/],
  [HIDDEN, listing(["", "", "a"], "SATISFIABLE\nModels : 4"), {}, /is missing: {a}/],
  [
    HIDDEN,
    listing(["", "", "a", "a"], "SATISFIABLE\nModels : 3"),
    {},
    /lists 4 answers but counts 3/,
  ],
  [HIDDEN, listing(["", "", "a", "a"], "SATISFIABLE\nModels : 5+"), {}, /counts 5 answer sets/],
  [HIDDEN, all("h"), {}, /never shows h/],
  [HIDDEN, cautious("a", "Models : 1"), {}, /a is no cautious consequence: it is not in {}/],
  ["a. {b}.", cautious("b", "Models : 1+"), {}, /a is missing from the cautious consequences/],
  [":- not a.", cautious("", "Models : 1"), {}, /a is missing|no such answer set/],
  [":- not a.", "SATISFIABLE\n", {}, /the program has no answer set/],
  [PROJECTED, all("b", "a"), {}, /is missing.*--project/],
  [PROJECTED, all("b", ""), { project: true }, /one too many/],
  ["a; b. a :- b. b :- a. {c}. d :- e. e :- d.", all("a b d e"), {}, /{d, e} is unfounded/],
  ["a; b; c. a :- b. b :- a.", all("a b c"), {}, /is unfounded/],
  ["a. b :- a.", all("a"), {}, /rule 2 is violated: b :- a./],
  [
    PRICED,
    listing(["a\nOptimization: 1"], "OPTIMUM FOUND"),
    {},
    /no answer set that shows this costs 1/,
  ],
  [
    PRICED,
    listing(["a\nOptimization: 2"], "OPTIMUM FOUND"),
    {},
    /2 is not the optimum, since 1 is the cost of {}/,
  ],
  [
    PRICED,
    listing(["\nOptimization: 1"], "OPTIMUM FOUND\nOptimization : 0"),
    {},
    /costs 1, but its total is 0/,
  ],
  [PRICED, listing(["\nOptimization: 1 0"], "OPTIMUM FOUND"), {}, /one number for each/],
  [PRICED, "OPTIMUM FOUND\nModels : 1\nOptimization : 0\n", {}, /no answer set costs 0/],
  [
    PRICED,
    "OPTIMUM FOUND\nModels : 3\n Optimal : 2\nOptimization : 1\n",
    {},
    /counts 2 optimal answer sets, but there are 1/,
  ],
])("%s %j %j is rejected", async (program, said, options, why) => {
  const { verdict, rejection } = await judge(program, said, options);
  expect(verdict).toBe("not-verified");
  expect(rejection?.code).toBe("false-claim");
  expect(`${rejection?.line} ${rejection?.reason} ${rejection?.hint}`).toMatch(why);
});

it("says that it has left out an answer that is cut off, and with it the claim to be all", async () => {
  const warnings = [];
  const options = { all: true, onWarning: (text) => warnings.push(text) };
  const { claim } = await judge(HIDDEN, "clasp version 3.4.1\nAnswer: 1\na\nAnswer: 2\nh", options);
  expect(claim?.kind).toBe("answers");
  expect(warnings.join()).toMatch(/answer on line 4, which is cut off.*that these are all/);
});

it("says what a projection on hidden atoms leaves open, and still judges the count", async () => {
  const results = [];
  for (const answers of [
    ["", "a"],
    ["a", "a"],
  ])
    results.push(await judge(LOOSE, all(...answers), { project: true }));
  expect(results[0].verdict).toBe("verified");
  expect(results[1].claim?.uncertified).toEqual([expect.stringContaining("1 of the answers")]);
  for (const answers of [["a"], ["a", "", ""]]) {
    expect((await judge(LOOSE, all(...answers), { project: true })).verdict).toBe("not-verified");
  }
});

it.each([
  ["a\nConsequences: [1;1]\nSATISFIABLE\n", {}, "brave or cautious; pass --enum-mode"],
  [cautious("", "Models : 1"), { enumMode: "brave" }, "its consequences are cautious"],
  [
    listing(["a\nConsequences: [1;1]\nOptimization: 2"], "OPTIMUM FOUND\nModels : 1\n Brave : yes"),
    {},
    "order of the search",
  ],
  [
    listing(["\nOptimization: 1", "a\nOptimization: 2"], "OPTIMUM FOUND\nModels : 2"),
    {},
    "--opt-mode=enum",
  ],
  [listing(["\nOptimization: 1"], "OPTIMUM FOUND"), { optMode: "ignore" }, "the output has costs"],
  [listing([""], "OPTIMUM FOUND"), {}, "but not its cost"],
  [
    listing(["a\nOptimization: 2", "a\nOptimization: 2"], "OPTIMUM FOUND\nModels : 2"),
    {},
    "--opt-mode=enum",
  ],
  [
    listing(["a\nOptimization: 2"], "OPTIMUM FOUND\nOptimization : 2"),
    { optMode: "enum" },
    "a total cost",
  ],
  ["UNKNOWN\nModels : 0+\n", {}, "claims nothing"],
  ["Answer: 1\na\nSATISFIABLE\nUNSATISFIABLE\n", {}, "2 solver calls"],
  [
    "SATISFIABLE\nModels : 123456789\n",
    {},
    "LimitError said: it counts answer sets that it does not print",
  ],
])("%j %j leaves the claim open", async (said, options, message) => {
  expect(await failure(judge(PRICED, said, options))).toContain(message);
});
