import { expect, test } from "vitest";
import { stats } from "../../src/index.js";
import { programToString } from "../../src/io/programs/write-program.js";
import { Names } from "../../src/model/names.js";
import type { Program } from "../../src/model/program.js";
import { answerSets } from "../oracles/answer-sets.js";
import { buildProgram } from "../oracles/build.js";
import { ASPIF, contents, TEXT } from "./examples.js";
import { failure, program } from "./support.js";

const asText = (read: Program): string => programToString(read, { format: "text" });
const names = (read: Program) =>
  Array.from({ length: read.maxAtom }, (_, i) => new Names(read).given(i + 1));

test("atoms count by first appearance", async () => {
  const read = await program("a :- b, d.  b :- a, d.\na:-c. c :- not d. :- .");
  expect(names(read)).toEqual(["a", "b", "d", "c"]);
  expect([...read.rules()].map(({ head, body }) => [head, body])).toEqual([
    [[1], [2, 3]],
    [[2], [1, 3]],
    [[1], [4]],
    [[4], [-3]],
    [[], []],
  ]);
});

test("each term is taken as gringo prints it", async () => {
  const terms = ["p(())", "p((1,))", "p(((),))", "p(-(1,2))", "p((f(1),(a,)),-f(-10),0)"];
  expect(names(await program(`{${terms.join("; ")}}.`))).toEqual(terms);
});

test("a line comment within a block comment hides the signs that open and close one", async () => {
  expect(names(await program("%*\n% *% :- not a. %*\n*%\nb.\n"))).toEqual(["b"]);
  expect(names(await program("%* % %*\n*% a. % *%\nb.\n"))).toEqual(["a", "b"]);
});

test("pins and x_N fix numbers wherever they stand, and other atoms fill the gaps", async () => {
  const read = await program("a :- b, x_2, c, x_02.\n%#atom 1 c\n");
  expect(names(read)).toEqual(["c", undefined, "a", "b", "x_02"]);
});

test("white space within a term is not part of its name", async () => {
  expect(names(await program('p( 1 ,\n"a b" ) :- p(1,"a b"), note.'))).toEqual([
    'p(1,"a b")',
    "note",
  ]);
});

test("every kind of statement", async () => {
  expect(
    asText(await program(TEXT))
      .split("\n")
      .slice(1),
  ).toEqual([
    "%#atom 9 c",
    "%#atom 1 a",
    "%#atom 2 b",
    '%#atom 3 p("é %.",(1,),-2)',
    "%#atom 6 e",
    "a :- b, not c.",
    '{b; p("é %.",(1,),-2)}.',
    "c; x_4 :- 2{a=2; not b=1}.",
    ":- not x_7, x_5.",
    "x_8 :- a, b.",
    "x_7 :- not a.",
    ":- b, x_5.",
    "#external e. [free]",
    "#assume{a}.",
    "#show -b : x_5.",
    "#minimize{a=-1; b=1}@2.",
    "#heuristic a : b. [1@0, sign]",
    "#project{a}.",
    "#show t(1) : a.",
    '%#output "odd \\x22" : not a.',
    "#minimize{x_8}@2.",
    "",
  ]);
});

test("not not gives no support and forms no loop", async () => {
  expect(answerSets(await program("a :- not not a."))).toEqual([[1], [2]]);
});

test("weak constraints with one tuple cost once", async () => {
  const text = asText(await program("{a;b}. :~a.[2@1,t] :~b.[2@1,t] :~a.[2@1,u]"));
  expect(text).toContain("x_3 :- a.\nx_3 :- b.\n#minimize{x_3=2; a=2}@1.\n");
});

test("#show with a signature hides the other atoms", async () => {
  const read = await program('p. p(1). p(f(1,2)). p(",",2). q(1). #show p/1.');
  expect(names(read)).toEqual([undefined, "p(1)", "p(f(1,2))", undefined, undefined]);
});

test("numbers and names survive whatever the names are", async () => {
  const odd = ["x_5", "a", "a", "not", "not(1)", "A b", "", "-a", "p( 1)", "a\nb", '"', "1", "x_1"];
  const rules = odd.map((_, i) => ({ head: [20 - i], body: [-5, i + 1] }));
  const outputs = odd.map((text, i) => ({ text, condition: [20 - i] }));
  const original = buildProgram(rules, { outputs: [...outputs, { text: "b", condition: [20] }] });
  const copy = await program(asText(original));
  expect([...copy.rules()]).toEqual([...original.rules()]);
  expect(names(copy)).toEqual(names(original));
  expect(asText(copy)).toBe(asText(original));
});

test("aspif survives a trip through text, but for its comments", async () => {
  const [original, copy] = [await program(ASPIF), await program(asText(await program(ASPIF)))];
  const { directives, ...rest } = contents(original);
  expect(contents(copy)).toMatchObject(rest);
  expect(contents(copy).directives.sort()).toEqual(
    directives.filter(([kind]) => kind !== 5).sort(),
  );
});

test("an empty program and a deeply nested term are read", async () => {
  expect((await program(asText(buildProgram([])))).ruleCount).toBe(0);
  expect((await program(`${"f(".repeat(100_000)}1${")".repeat(100_000)}.`)).maxAtom).toBe(1);
});

test.each([
  [
    "a.\np(X) :- q(X).",
    'in:2: the program is not ground ("X" is a variable); ground it first: gringo in >',
  ],
  ["a :- X = 1.", '"X" is a variable'],
  ["a :- p(_).", '"_" is a variable'],
  ["p(1..3).", '".." is an interval'],
  ["p(1+2).", "has arithmetic or a pool"],
  ["p(1;2).", "has arithmetic or a pool"],
  ["#const n = 3.", "#const is for a grounder"],
  ["#show 1/2.", "a division is not supported"],
  ["#program base.", "#program is for a grounder"],
  ["a.\n#delayed(1):-c.", "in:2: #delayed(1) is never defined; the file may have been cut off"],
  ["#delayed(1) <=> #count{}", "#delayed(1) is defined, but no rule above awaits that"],
  ["{b}.\na :- #sum{1:a; -1:b} >= 0.", 'in:2: "a" depends on itself through'],
  ["a :- b : a.", '"a" depends on itself through'],
  ["a : b; c.", "a condition in a disjunction is not supported in text; give the program as aspif"],
  ["a :- b\n:- c.", 'in:2: expected "," or "."'],
  ["a :- #max{b : c} > 1.", "expected an integer weight"],
  ["a :- #sum{-2147483647 : b; 1 : c} > 5.", "LimitError in:1: this aggregate needs a bound past"],
  ["not a.", '"not" in this place is not supported'],
  ["&p{1: a}.", "a theory atom is not supported"],
  ["c :- 1{a=-1}.", "expected a weight of 0 or more, found -1"],
  ["a :- b\nc.", 'in:2: expected "," or ".", found "c." (the statement starts on line 1)'],
  ["a :- b", "but the file ends"],
  ["a\u00a0:- b.", 'found "\\xc2\\xa0:-"'],
  ["p(a b).", "is not a well-formed term"],
  ["p(). :- not p.", "has brackets or a comma to spare"],
  ["p((1)). :- not p(1).", "has brackets or a comma to spare"],
  ["p(-(a)). :- not p(-a).", "has brackets or a comma to spare"],
  ["p(((1,2))). :- not p((1,2)).", "has brackets or a comma to spare"],
  ["p((1,2,)). :- not p((1,2)).", "has brackets or a comma to spare"],
  ["a. b. :- #count{(1) : a; 1 : b} > 1.", "has brackets or a comma to spare"],
  ["p(-0). :- not p(0).", "has arithmetic"],
  ['p(-"a"). :- p(-"a").', "has arithmetic"],
  ['p("a).\n', "in:1: this string has no closing quote"],
  ["a.\n%* open\nb.\n", 'in:2: this comment has no closing "*%"'],
  ["%#atom 1 a\n%#atom 2 a\n", 'in:2: "a" cannot be both atom 1 and atom 2'],
  ["%#atom 1 a\nx_1.\n", 'in:2: "a" and "x_1" cannot both be atom 1'],
  ["%#atom 1\na.\n", 'in:1: a pin is "%#atom NUMBER NAME"'],
  ["a.\n#external a. [true]", 'in:2: atom "a" is a true external and also heads a rule'],
])("refuses %j", async (text, message) => {
  expect(await failure(program(text))).toContain(message);
});

test("warns of a repeat that clingo would count once, and writes none", async () => {
  const warningsOf = async (text: string) => {
    const warnings: string[] = [];
    await stats({ text }, undefined, { onWarning: (message) => warnings.push(message) });
    return warnings;
  };
  const text = "a.\n:- 2 {a; a}.";
  expect(await warningsOf(text)).toEqual([expect.stringMatching(/:2: .* counts twice/)]);
  expect(await warningsOf(asText(await program(text)))).toEqual([]);
});
