import { describe, expect, test } from "vitest";
import { readProgram } from "../../src/io/programs/read-program.js";
import { programToString } from "../../src/io/programs/write-program.js";
import { DirectiveKind } from "../../src/model/directives.js";
import { Names } from "../../src/model/names.js";
import { RuleFlag } from "../../src/model/program.js";
import { ASPIF, contents, PROOF, SMODELS } from "./examples.js";
import { failure, program } from "./support.js";

const TAIL = "0\n0\nB+\n0\nB-\n0\n1\n";
const aspif = (body: string): string => `asp 1 0 0\n${body}\n0\n`;

describe("smodels", () => {
  test("every statement", async () => {
    const read = await program(SMODELS);
    expect([...read.rules()]).toEqual([
      { head: [2], choice: false, body: [-3, 4] },
      { head: [5], choice: false, body: [-2, 3, 4], weights: [1, 1, 1], bound: 2 },
      { head: [3, 4], choice: true, body: [] },
      { head: [6], choice: false, body: [-2, 3], weights: [2, 0], bound: 3 },
      { head: [7, 8], choice: false, body: [5] },
      { head: [1], choice: false, body: [6] },
      { head: [9], choice: true, body: [] },
      { head: [10], choice: false, body: [] },
    ]);
    expect([...read.assumptions]).toEqual([2, -1]);
    expect([read.format, read.maxAtom]).toEqual(["smodels", 12]);
    expect(contents(read).directives[0]).toEqual([DirectiveKind.Minimize, [0, 5, 7], [-3, 4], ""]);
    expect([3, 4].map((atom) => new Names(read).given(atom))).toEqual(['p("x y",1)', "é"]);
    expect(programToString(read)).toBe(SMODELS);
  });

  test("rules may span lines, and E lists free externals", async () => {
    const read = await program("90 0\n1 2\n1 0\n3 1 4 0 0 0 0 B+ 0 B- 0 E 3 0 1");
    expect([...read.rules()].map(({ head }) => head)).toEqual([[2], [4], [3]]);
    expect(read.flags[2]).toBe(RuleFlag.External | RuleFlag.Choice);
  });
});

describe("aspif", () => {
  test("every statement", async () => {
    const read = await program(ASPIF);
    expect([...read.rules()].slice(2, 5)).toEqual([
      { head: [], choice: false, body: [1, -2], weights: [2, 2], bound: 3 },
      { head: [4, 5], choice: false, body: [3], weights: [0], bound: -1 },
      { head: [], choice: true, body: [1] },
    ]);
    expect([...read.assumptions]).toEqual([1, -4]);
    expect(programToString(read)).toBe(ASPIF);
  });

  test("version 2 outputs become those of version 1", async () => {
    const read = await program("asp 2 0 0\n4 0 3 1 a\n4 1 7 3 t 1\n4 2 7 1 -3\n4 2 7 0\n0\n");
    expect(programToString(read)).toBe(aspif("4 1 a 1 3\n4 3 t 1 1 -3\n4 3 t 1 0"));
  });

  test("a string may hold a line feed", async () => {
    const text = aspif("4 3 a\nb 1 1");
    expect(programToString(await program(text))).toBe(text);
    expect(await failure(program(aspif("4 3 a\nb 1 1\n11")))).toContain("in:4: 11 is not");
  });

  test("the last value of an external wins, but release is final", async () => {
    const read = await program(aspif("5 1 0\n5 1 1\n5 2 3\n5 2 0\n5 3 1\n5 3 2\n1 0 1 3 0 0"));
    expect(programToString(read)).toBe(aspif("1 0 1 3 0 0\n5 1 1\n5 2 3\n5 3 2"));
  });

  test("a large atom number costs nothing", async () => {
    const before = process.memoryUsage().arrayBuffers;
    const read = await program(aspif("1 0 1 200000000 0 0\n5 2147483647 0\n4 1 a 1 200000000"));
    expect(programToString(read, { format: "text" })).toContain("%#atom 200000000 a\n");
    expect(read.maxAtom).toBe(2147483647);
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(2 ** 24);
  });

  test("a rule may be longer than a chunk", async () => {
    const body = Array.from({ length: 400_000 }, (_, i) => i + 2);
    const [rule] = (await program(aspif(`1 0 1 1 0 ${body.length}\n${body.join("\n")}`))).rules();
    expect(rule.body.join()).toBe(body.join());
  });
});

test.each([
  ["", "in: the program is empty"],
  [`4 2 0 0\n${TAIL}`, "in:1: 4 is not an smodels rule type"],
  [`1 2 0 0\n1 2 1 2 3\n${TAIL}`, "in:2: 2 of 1 literals cannot be negative"],
  [`1 0 0 0\n${TAIL}`, "in:1: expected an atom, found 0"],
  [`1 2 1 0 -3\n${TAIL}`, "in:1: expected an atom, found -3"],
  [`1 2 2 0 3\n${TAIL}`, "in:2: expected an atom, found 0 (the statement starts on line 1)"],
  [`3 0 0 0\n${TAIL}`, "in:1: a rule of type 3 needs a head atom"],
  [`5 2 -1 0 0\n${TAIL}`, "in:1: expected a bound of 0 or more, found -1"],
  [`5 2 1 1 0 3 -1\n${TAIL}`, "in:1: expected a weight of 0 or more, found -1"],
  [`1 2 1 0 3x\n${TAIL}`, 'in:1: expected an atom, found "3x"'],
  ["1 2 0 0\n1 3 1", "in:2: expected the number of negative literals, but the file ends"],
  ["1 2 0 0\n0\n0\nB-\n0\n", 'in:4: expected "B+", found "B-"'],
  [`90 0\n${TAIL}90 0\n${TAIL}`, "a second step of an incremental program is not supported"],
  [`1 2 0 0\n91 2 2\n${TAIL}`, "in:2: atom 2 is a free external and also heads a rule"],
  ["asp 1 1 0\n0\n", "in:1: aspif 1.1 is not supported"],
  ["asp 2 0 0 symbols\n0\n", 'in:1: the aspif tag "symbols" is not supported'],
  ["asp 1 0 0\n1 0 1 1 0 0\n", "in:2: expected a statement type or the 0 that ends the program"],
  ["asp 1 0 0 incremental\n0\n1 0 1 1 0 0\n0\n", "in:3: the program has ended; a second step"],
  ["asp 2 0 0\n4 2 0 0\n0\n", "in:2: term 0 is shown before it is defined"],
  [aspif("1 0 1 1 2 1 0"), "in:2: expected a body type (0 or 1), found 2"],
  [aspif("1 0 1 1 0 1 0"), "in:2: expected a literal, found 0"],
  [aspif("8 1 2 1 0"), "in:2: expected a literal, found 0"],
  [aspif("9 0 1 1"), "in:2: theory atoms are not supported"],
  [aspif("4 1 é 0"), "in:2: this string does not end after its declared 1 bytes"],
  [aspif("4 200000000 a 0"), "in:2: the file ends within a string of 200000000 bytes"],
  [aspif("5 1 1\n1 1 1 1 0 0"), "in:2: atom 1 is a true external and also heads a rule"],
  [PROOF, "in:1: this looks like a proof, not a program; the program comes first"],
  ["c made by a script\np cnf 2 1\n1 -2 0\n", "in:1: this looks like a DIMACS CNF formula"],
  ["1 2 0\nd 1 2 0\n-1 0\n0\n", "in:1: this looks like a DRAT proof"],
  ["a\x02\x05\0d\x02\x05\0a\0", "in:1: this looks like a binary DRAT proof"],
  ["drupe-model 1\n2 3 0\n", "in:1: this is a model file"],
  ["PK\x03\x04\0\0", "in:1: this is a zip archive"],
  ["clasp version 3.3.5\nReading from stdin\n", "in:1: this is what a solver prints"],
])("refuses %j", async (text, message) => {
  const reported = await failure(program(text));
  expect(reported).toMatch(/^InputError in:/);
  expect(reported).toContain(message);
});

test.each([
  [`1 2147483648 0 0\n${TAIL}`, 'in:1: "2147483648" is too large for an atom'],
  [`1 2 2147483648 0 3\n${TAIL}`, "too large for the number of literals"],
  [`5 2 2147483648 0 0\n${TAIL}`, "too large for a bound"],
  ["1 2 2147483648 0\n0\n", "too large for the number of literals"],
  [aspif("1 0 268435457 1"), "in:2: 268435457 is too large for the number of head atoms"],
  [aspif("4 2147483647 a 0"), "too large for the length of a string; the limit is 268435456"],
])("%j passes a limit", async (text, message) => {
  const reported = await failure(program(text));
  expect(reported).toMatch(/^LimitError /);
  expect(reported).toContain(message);
});

test("a source of the wrong type is a usage error", async () => {
  expect(await failure(readProgram({} as never))).toMatch(/^UsageError a source is a path/);
});
