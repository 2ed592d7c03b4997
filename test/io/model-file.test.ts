import { PassThrough } from "node:stream";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DrupeError, LimitError } from "../../src/base/errors.js";
import { answerLine } from "../../src/io/answers/answer-line.js";
import { writeModel, writeModelTo } from "../../src/io/answers/model-file.js";
import { readAnswers } from "../../src/io/answers/read-answers.js";
import { collectBytes } from "../../src/io/bytes/byte-writer.js";
import { readProgram } from "../../src/io/programs/read-program.js";
import { decodeLosslessly } from "../../src/model/names.js";

async function readAll(source, program?) {
  const answers = [];
  const summary = await readAnswers(source, program, (answer) => void answers.push(answer));
  return { answers, summary };
}
const readModel = async (source, program?) =>
  (await readAll(source, program)).answers.at(-1)?.model;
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
    ["commas", "Answer: 1\na,p(1,2),b\n", ["a", "p(1,2)", "b"]],
    ["DLV", "DLV [build BEN]\n\nBest model: {a, b}\nCost ([Weight:Level]): <[1:1]>\n", ["a", "b"]],
    ["braces over lines", "{\n a,\n b\n}\n", ["a", "b"]],
    ["wasp with its proof", "a 1 0\nWASP 2.0\n\n{a}\na -2 0\nd 3 40\n{}\n", []],
    ["facts", "% Note: mine\na.b. % c.\n%* d.\ne. *%\np(1).\n", ["a", "b", "p(1)"]],
    ["warnings", "a.lp:1:1-2: info: odd:\n  x\n\nb c\nSATISFIABLE\n", ["b", "c"]],
    ["prove's output", "search: 0 conflicts\ns SATISFIABLE\nAnswer: 1\nc a\n", ["c", "a"]],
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
    ['Answer: 1\np("a b', "m:2: the answer ends inside a name"],
    ["a :- b.\n", "m:1: expected a file that starts with"],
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

test.each([
  [
    `${BANNER}Answer: 1\na\nOptimization: 2 -1\nOPTIMUM FOUND\n\nModels : 3\n  Optimum : yes\n  Optimal : 2\nOptimization : 2 -1\n`,
    { verdict: "optimum", models: 3, more: false, optimal: 2, cost: [2, -1], interrupted: false },
  ],
  [
    "% Answer: 7\nANSWER\na.\nCOST 2 -1\n% \n% TIME LIMIT : 1\n% Models : 7+\n%   Brave : yes\n",
    { models: 7, more: true, interrupted: true, consequences: "brave" },
  ],
  ["WASP 2.0\n{a}\nCOST -1@1 2@2\nOPTIMUM\n", { family: "wasp", verdict: "optimum", runs: 1 }],
  [
    JSON.stringify(
      {
        Call: [{ Witnesses: [{ Value: ["a"], Costs: [2, -1] }] }],
        Result: "SATISFIABLE",
        INTERRUPTED: 1,
        Models: { Number: 1, More: "yes", Cautious: "yes", Costs: [2, -1] },
        Calls: 2,
      },
      null,
      2,
    ),
    { models: 1, more: true, interrupted: true, consequences: "cautious", cost: [2, -1], runs: 2 },
  ],
])("what %j says beside its answer", async (text, expected) => {
  const { answers, summary } = await readAll({ text });
  expect(answers).toMatchObject([{ model: { shown: ["a"] }, cost: [2, -1] }]);
  expect(summary).toMatchObject(expected);
});

test("an answer that we print is one clean line, and reads back for any names", async () => {
  const pieces = fc.constantFrom(
    ...'ab \n\r\t.,;%{}()"\\\x1b\xe9\0|*',
    ...[
      "\\x1b",
      "\xc3\xa9",
      "\xc2\xa0",
      "s",
      "VERIFIED",
      "SATISFIABLE",
      "Answer: 2",
      "Optimization: 1",
    ],
  );
  const name = fc.array(pieces, { minLength: 1, maxLength: 3 }).map((parts) => parts.join(""));
  const cases = fc
    .uniqueArray(name, { maxLength: 6 })
    .chain((all) => fc.tuple(fc.constant(all), fc.shuffledSubarray(all)));
  const property = fc.asyncProperty(cases, async ([all, some]) => {
    const outputs = all.map((text) => `4 ${text.length} ${text} 0\n`).join("");
    const program = await readProgram(Buffer.from(`asp 1 0 0\n${outputs}0\n`, "latin1"));
    const shown = some.map((text) => decodeLosslessly(Buffer.from(text, "latin1")));
    const line = answerLine(program, shown);
    expect(line).not.toMatch(/[\p{Cc}\p{Cs}]|^s VERIFIED/u);
    const { answers } = await readAll({ text: `s SATISFIABLE\nAnswer: 1\n${line}\n` }, program);
    expect(answers.map(({ model }) => model)).toEqual([{ shown }]);
  });
  await fc.assert(property, { seed: 3, numRuns: 3000 });
});
