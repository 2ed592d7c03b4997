// For each kind of step, what is accepted and why the rest is not. Atoms count by first appearance.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { type CheckOptions, check } from "../../src/check/check.js";
import { readProof } from "../../src/io/proofs/read-proof.js";
import type { Dialect } from "../../src/model/steps.js";
import { programFrom } from "../support.js";

async function judge(
  program: string,
  steps: string,
  options: CheckOptions & { from?: Dialect } = {},
) {
  const proof = await readProof(
    { text: steps.replaceAll("|", "\n") },
    { from: options.from ?? "full" },
  );
  return check(await programFrom(program), proof, { derivation: true, ...options });
}

const NORMAL = "a :- b, not c. a :- d. {b; c; d}. :- a, b.";
const DISJUNCTIVE = "a; b; c :- d. {d}.";
const WEIGHTS = "a :- 3{b=2; c=1; d=2}. {b; c; d}.";
const LOOP = "a :- b. b :- a. a :- c. {c}. d :- a.";
const HEAD_CYCLE = "a; b. a :- b. b :- a.";
const RECURSIVE = "a :- 2{b=1; c=1; d=1}. b :- a. {c; d}.";

const STRICT = { strict: true };
const WASP = { from: "wasp" } as const;

describe("valid steps", () => {
  it.each([
    ["a body and its rule", NORMAL, "b 5 2 -3 0|c 5 1 0|a -1 2 -3 0"],
    ["a constraint", NORMAL, "b 5 1 2 0|c 5 0|a 1 2 0"],
    ["support in any order, with repeats", NORMAL, "b 5 -3 2 0|b 6 4 0|s 1 6 5 6 0|a 1 -2 -4 0"],
    ["two names for one body", NORMAL, "b 5 2 -3 0|b 6 2 -3 0|a -5 6 0|c 6 1 0|a 5 -1 0"],
    ["an e step that names a body", NORMAL, "e 5 2 -3 0|c 5 1 0"],
    ["no support for an atom without rules", "a :- b.", "s 2 0|a 2 0"],
    ["an induced body of a disjunction", DISJUNCTIVE, "b 5 4 -2 -3 0|c 5 1 0|s 1 5 0"],
    ["a whole disjunctive head", DISJUNCTIVE, "b 5 4 0|c 5 3 2 1 0|a 4 -1 -2 -3 0"],
    ["a partly negated head", DISJUNCTIVE, "b 5 4 -2 0"],
    ["the weight propagator, both ways", WEIGHTS, "a -1 2 3 0|a 1 -2 -3 0"],
    ["a name for a weight body", WEIGHTS, "w 5 3 4 2 3 1 2 2 0|a 5 -1 0"],
    ["minimal subsets", WEIGHTS, "b 5 2 3 0|b 6 2 4 0|b 7 3 4 0|c 6 1 0|s 1 5 6 7 0", STRICT],
    ["a loop whose external body has no name", LOOP, "l 2 1 0|a 2 -3 0", STRICT],
    ["a set that is no loop", LOOP, "l 4 1 2 0|a 4 -3 0"],
    ["a loop through a weight rule", RECURSIVE, "l 1 2 0|a 1 -3 0"],
    ["an unfounded set", LOOP, "u 2 1 2 1 -3 0|a 1 -3 0", STRICT],
    ["a set blocked by a body's variable", LOOP, "b 5 3 0|u 2 1 2 1 -5 0"],
    ["a set blocked by a head atom outside it", DISJUNCTIVE, "u 1 1 1 2 0"],
    ["a set whose weight rule falls short", RECURSIVE, "u 2 1 2 2 -4 0"],
    ["an extension", NORMAL, "e 9 3 4 0|a 9 -3 0|a -9 3 4 0"],
    ["the whole completion in a wasp log", NORMAL, "a 1 2 0|a 4 2 0|a 1 -4 0", WASP],
    [
      "e variables among a loop's atoms",
      "a :- b, c. a :- d. b :- a. {c; d}.",
      "e 5 2 3 0|l 5 1 2 0|l 2 1 5 0|a 2 -4 0",
      WASP,
    ],
    [
      "wasp's name for a choice rule's support",
      "{p; q; r; s}. {a} :- p, q. {a} :- r, s.",
      "e 6 1 2 5 0|e 7 3 4 5 0|a 5 -6 -7 0",
      WASP,
    ],
    [
      "wasp's name for a body without its facts",
      "{p; q; r; s}. f. a :- p, q, f. a :- r, s, f.",
      "e 7 1 2 0|e 8 3 4 0|a 6 -7 -8 0",
      WASP,
    ],
    [
      "such a name that spells another rule's body",
      "{p; q; r; s}. f. a :- p, q, f. a :- r, s, f. {b} :- p, q.",
      "a -5 0|e 8 1 2 0|e 9 3 4 0|a 6 -8 -9 0",
      WASP,
    ],
    [
      "a second copy of a body's definition",
      "{a; b}. {c} :- a, b.",
      "e 4 1 2 0|d 4 -1 0|e 5 1 2 0|a 5 -1 0",
    ],
    ["self-support in a wasp log", "a :- a, b. {b}.", "a 1 0", WASP],
    ["a deleted reason", "a.", "b 2 0|c 2 1 0|d 2 -1 0|a -1 0"],
  ])("%s", async (_name, program, steps, options = {}) => {
    const { verdict, rejection } = await judge(program, steps, options);
    expect(rejection).toBeUndefined();
    expect(verdict).toBe("valid-derivation");
  });
});

describe("invalid steps, each the last of its proof", () => {
  it.each([
    ["not-fresh", NORMAL, "b 4 2 -3 0", "4 is not fresh: it is an atom already"],
    ["not-fresh", NORMAL, "b 5 4 0|b 5 2 -3 0", "5 is not fresh"],
    ["not-fresh", NORMAL, "a 5 -5 0|e 5 1 0", "5 is not fresh"],
    ["undefined-variable", NORMAL, "e 5 -5 0", "5 is neither an atom nor a defined variable"],
    ["not-a-variable", NORMAL, "e -5 1 0", "-5 is not a variable"],
    ["no-such-body", NORMAL, "b 5 2 0", "no rule of the program has this body"],
    ["no-such-rule", NORMAL, "b 5 0|c 5 2 0", "{} is not an induced body of a non-choice rule"],
    ["no-such-rule", NORMAL, "b 5 4 0|c 5 0", "{d} is not a constraint's body"],
    ["not-a-body-variable", NORMAL, "c 4 1 0", "4 is not the variable of a body"],
    [
      "missing-body",
      NORMAL,
      "b 5 4 0|s 1 5 0",
      'the body {not c, b} of "a :- b, not c." is missing',
    ],
    ["extra-body", NORMAL, "b 5 0|b 6 4 0|s 2 5 6 0", "{d} is not an induced body of the atom"],
    ["not-an-atom", NORMAL, "b 5 4 0|s 5 0", "5 is not an atom"],
    ["not-rup", NORMAL, "b 5 4 0|c 5 1 0|a 4 0", "propagation reaches {T a, T v5} and no conflict"],
    ["not-rup", NORMAL, "b 5 4 0|c 5 1 0|d 5 -1 0|a 4 -1 0", "not RUP"],
    [
      "not-a-body-variable",
      NORMAL,
      "e 5 2 -3 0|c 5 1 0",
      "5 is not the variable of a body",
      STRICT,
    ],
    ["no-such-rule", DISJUNCTIVE, "b 5 4 0|c 5 1 0", "is not an induced body"],
    ["no-such-rule", DISJUNCTIVE, "b 5 4 0|c 5 1 2 0", "exactly this disjunctive head"],
    ["no-such-rule", DISJUNCTIVE, "b 5 4 -2 0|c 5 1 0", "is not an induced body"],
    ["no-such-body", WEIGHTS, "b 5 2 3 4 0", "no rule of the program has this body"],
    ["missing-body", WEIGHTS, "b 5 2 3 0|b 6 2 4 0|s 1 5 6 0", "the body {c, d}"],
    [
      "no-such-weight-body",
      WEIGHTS,
      "w 5 2 2 2 3 1 4 2 0",
      "no rule of the program has this weight body",
    ],
    ["not-strict", WEIGHTS, "w 5 3 2 2 3 1 4 2 0", "the paper's format has no w step", STRICT],
    ["not-rup", WEIGHTS, "a -1 2 3 0", "not RUP", STRICT],
    ["not-a-loop", LOOP, "l 4 1 2 0", "not strongly connected", STRICT],
    ["not-an-atom", LOOP, "l 1 -2 0", "-2 is not an atom"],
    ["not-rup", LOOP, "l 2 1 0|a 2 0", "not RUP"],
    ["supported-set", LOOP, "u 2 1 2 1 0", 'the rule "a :- c." supports the set'],
    ["no-true-atom", LOOP, "u 2 1 2 -3 0", "no atom of the set is true"],
    ["supported-set", HEAD_CYCLE, "u 2 1 2 1 2 0", 'the rule "a; b." supports the set'],
    ["not-rup", HEAD_CYCLE, "l 1 2 0|a 1 0", "not RUP", WASP],
    ["supported-set", RECURSIVE, "u 2 1 2 1 0", "supports the set"],
    ["not-rup", "a :- a, b. {b}.", "a 1 0", "not RUP"],
    ["not-rup", "a.", "b 2 0|c 2 1 0|d 2 -1 0|a -1 0", "not RUP", STRICT],
    ["not-rup", "{a}.", "a 1 0", "not RUP", WASP],
  ])("%s: %s %s", async (code, program, steps, reason, options = {}) => {
    const { verdict, rejection } = await judge(program, steps, options);
    expect(verdict).toBe("not-verified");
    expect(rejection).toMatchObject({ code, line: steps.split("|").length });
    expect(rejection?.reason).toContain(reason);
  });
});

it("has a row in the manual for each code of rejection", () => {
  const read = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
  const codes = [...read("src/base/errors.ts").matchAll(/^ {2}\| "(.*)"/gm)].map((m) => m[1]);
  const table = read("docs/proof-format.md").split("## Rejections")[1].split("\n## ")[0];
  expect([...table.matchAll(/^\| `(.*?)` \|/gm)].map((m) => m[1]).sort()).toEqual(codes.sort());
});

describe("a whole proof", () => {
  const ODD = "a :- not a. {b}.";

  it("needs the empty nogood, and ignores what follows it", async () => {
    const unfinished = await judge(ODD, "a 1 0", { ...WASP, derivation: false });
    expect(unfinished.rejection).toMatchObject({
      code: "unfinished",
      line: null,
      reason: expect.stringContaining("cut off"),
    });
    expect((await judge(ODD, "a 1 0|a 0|e 1 0", WASP)).verdict).toBe("verified");
  });

  it("counts deletions of absent nogoods, and removes one copy of the others", async () => {
    const steps = "b 3 -1 0|c 3 1 0|c 3 1 0|d 3 -1 0|d 2 0|d 7 0|a -1 0";
    expect(await judge(ODD, steps, STRICT)).toMatchObject({
      verdict: "valid-derivation",
      absentDeletions: 2,
    });
  });

  it("may have unused invalid steps when checked backwards", async () => {
    const steps = "a 2 0|s 2 0|b 3 -1 0|c 3 1 0|s 1 3 0|a 1 0|a 0";
    expect((await judge(ODD, steps)).rejection?.line).toBe(1);
    expect((await judge(ODD, steps, { backward: true, derivation: false })).verdict).toBe(
      "verified",
    );
  });

  it("costs no memory for large numbers", async () => {
    const steps = "e 2147483647 2000000000 0|a 2147483647 0|a 0";
    expect((await judge("x_2000000000 :- not x_2000000000.", steps, WASP)).verdict).toBe(
      "verified",
    );
  });
});
