import { PassThrough } from "node:stream";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DrupeError, LimitError } from "../../src/base/errors.js";
import { readModel, writeModel, writeModelTo } from "../../src/io/answers/model-file.js";
import { collectBytes } from "../../src/io/bytes/byte-writer.js";
import { readProgram } from "../../src/io/programs/read-program.js";

const read = (text: string) => readModel({ text, name: "m" });
const BANNER = "clasp version 3.3.5\nReading from stdin\nSolving...\n";

describe("our model file", () => {
  test("is a header, sorted atoms and a zero", async () => {
    const stream = new PassThrough();
    await writeModel([10, 2], stream);
    expect(String(stream.read())).toBe("drupe-model 1\n2 10 0\n");
  });

  test("survives a round trip", async () => {
    const lists = fc.uniqueArray(fc.integer({ min: 1 }), { maxLength: 40, size: "max" });
    const property = fc.asyncProperty(lists, async (atoms) => {
      const bytes = collectBytes((writer) => writeModelTo(writer, atoms));
      expect(await readModel(bytes)).toEqual({ atoms: atoms.toSorted((a, b) => a - b) });
    });
    await fc.assert(property, { seed: 1 });
  });

  test("may have comments, a byte-order mark, tabs and CRLF", async () => {
    const text = "\uFEFF% mine\r\n\r\ndrupe-model\t1 \r\n3\t4 % 5\r\n0";
    expect(await read(text)).toEqual({ atoms: [3, 4] });
  });

  test("has a largest atom", async () => {
    await expect(read("drupe-model 1\n2147483648 0\n")).rejects.toThrow(LimitError);
  });
});

describe("a solver's output", () => {
  const json = (...answers: string[][]): string =>
    JSON.stringify({ Call: [{ Witnesses: answers.map((Value) => ({ Value })) }, {}] });

  test.each<[string, string, string[]]>([
    ["the last answer", `${BANNER}Answer: 1\na\nAnswer: 2\nb -c\nSATISFIABLE\n`, ["b", "-c"]],
    ["an empty answer", `${BANNER}Answer: 1\n\nSATISFIABLE\n`, []],
    ["a time stamp", "Answer: 1 (Time: 0.001s)\r\na\r\nOptimization: 3\r\n", ["a"]],
    ["strings", 'Answer: 1\np("x \\" ) y",1) "\\\\" é', ['p("x \\" ) y",1)', '"\\\\"', "é"]],
    ["verbosity 0", "a\nOptimization: 2\nb c\nOptimization: 1\nOPTIMUM FOUND\n", ["b", "c"]],
    ["an empty answer at verbosity 0", "\nSATISFIABLE\n", []],
    ["the competition format", '% Answer: 1\nANSWER\na. p("x. y").\nCOST 1\n', ["a", 'p("x. y")']],
    ["JSON", json(["a"], ["b", 'p("x y")']), ["b", 'p("x y")']],
  ])("%s", async (_, text, shown) => {
    expect(await read(text)).toEqual({ shown });
  });
});

describe("bad model files", () => {
  test.each([
    ["drupe-model 2\n0\n", "m:1: only model files that start with"],
    ["drupe-model 1\n1\n2 -3 0\n", 'm:3: expected the number of a true atom, found "-3"'],
    ["drupe-model 1\n1 2\n", "m:2: the closing 0 is missing"],
    ["drupe-model 1\n1 0\n2\n", "m:3: there is more after the closing 0"],
    [`${BANNER}Answer: 1\n`, "m:4: the output is cut off"],
    ['Answer: 1\np("a b', "m:2: the answer ends inside a name"],
    [`${BANNER}UNSATISFIABLE\n`, "m: the solver found no answer set"],
    [`${BANNER}SATISFIABLE\n\nModels : 1\n`, "m: the solver printed no answer"],
    ['{"Call": [{}], "Result": "UNSATISFIABLE"}', "m: the solver found no answer set"],
    ['{"Call": [', "but is not JSON"],
    ["", "m: expected a file that starts with"],
  ])("%j", async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });

  test("any mix of pieces ends in a model or a typed error", async () => {
    const pieces = fc.constantFrom(
      ...["drupe-model 1", "Answer: 1", "ANSWER", "SATISFIABLE", "Optimization: 1", "0", "7"],
      ...["\n", "\n", "\n", " ", "%", '"', "\\", "(", ")", "{", "}", '"Call":', "[null]"],
    );
    const property = fc.asyncProperty(fc.array(pieces), async (parts) => {
      await read(parts.join("")).catch((error) => expect(error).toBeInstanceOf(DrupeError));
    });
    await fc.assert(property, { seed: 2, numRuns: 2000 });
  });
});

test("the program tells where a name that is no term ends", async () => {
  const names = ["two words", "two words  more", 'a 5" nail', "open(", "two"];
  const symbols = names.map((name, index) => `${index + 2} ${name}\n`).join("");
  const program = await readProgram({ text: `0\n${symbols}0\nB+\n0\nB-\n0\n1\n` });
  const text = `Answer: 1\n${names.join(" ")}\n`;
  expect(await readModel({ text }, program)).toEqual({ shown: names });
});
