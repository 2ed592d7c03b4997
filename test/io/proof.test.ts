import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { collectBytes } from "../../src/io/bytes/byte-writer.js";
import { openInput } from "../../src/io/bytes/input.js";
import { LineWindow } from "../../src/io/bytes/line-window.js";
import { ProofParser } from "../../src/io/proofs/proof-parser.js";
import { openProof, readProof } from "../../src/io/proofs/read-proof.js";
import { ProofWriter, proofToString } from "../../src/io/proofs/write-proof.js";
import { StepCode } from "../../src/model/steps.js";
import { ASPIF, inPieces, PROOF, SMODELS } from "./examples.js";
import { failure, proof } from "./support.js";

const rewritten = async (text: string) => proofToString(await proof(text));

async function codes(text: string): Promise<number[]> {
  const found: number[] = [];
  (await proof(text)).sendTo({ step: (code) => found.push(code) });
  return found;
}

test("every kind of step", async () => {
  const read = await proof(PROOF);
  expect(read.dialect).toBe("full");
  expect(read.counts()).toEqual({ b: 1, c: 1, s: 1, a: 3, e: 1, d: 2, l: 4, u: 1, w: 1 });
  expect([...read.steps()][4]).toEqual({ kind: "w", numbers: [15, 0, 1, 0, -2, 3], line: 5 });
});

test.each([
  ["d -54 -51 -580", "d -54 -51 -58 0"],
  ["d 5 10 0", "d 5 10 0"],
  ["d 5 100", "d 5 10 0"],
  ["d 5 10", "d 5 1 0"],
  ["d 5 100 \r", "d 5 10 0"],
  ["d -21474836470", "d -2147483647 0"],
  ["d0", "d 0"],
  ["d 0", "d 0"],
  ["\t a\t1  -2 0 % why", "a 1 -2 0"],
])("%j is %j", async (line, proper) => {
  expect(await rewritten(`${line}\n`)).toBe(`${proper}\n`);
});

test("comments and blank lines count as lines", async () => {
  const read = await proof("% one\n\na 1 0\n  \na 0");
  expect([...read.steps()].map(({ line }) => line)).toEqual([3, 5]);
});

test("what follows the empty nogood is not parsed", async () => {
  expect(await rewritten("a 1 0\na 0\nb 1 0\nrubbish")).toBe("a 1 0\na 0\n");
  expect((await proof("a 0\nb 1 0\n")).dialect).toBe("wasp");
});

test("the first 1,000 steps settle the dialect, unless it is given", async () => {
  const after = (steps: number) => inPieces(`% x\n${"a 1 0\n".repeat(steps)}s 1 0\n`, 500);
  expect((await readProof(after(999))).dialect).toBe("full");
  const late = await readProof(after(1000));
  expect([late.dialect, late.counts().a]).toEqual(["wasp", 1000]);
  expect((await readProof(after(0), { from: "wasp" })).dialect).toBe("wasp");
  expect((await proof("")).dialect).toBe("wasp");
});

describe("lines of one unfounded set", () => {
  const { Loop, LoopAgain, Add } = StepCode;

  test("share the set, in wasp's order or any other", async () => {
    const text = "l 1 20 3 0\nl 20 1 3 0\nl 3 1 20 0\nl  20 3 1 0\n";
    expect(await codes(text)).toEqual([Loop, LoopAgain, LoopAgain, LoopAgain]);
    expect(await rewritten(text)).toBe("l 1 20 3 0\nl 20 1 3 0\nl 3 20 1 0\nl 20 1 3 0\n");
    expect(await codes("l 1 2 0\na 1 0\nl 2 1 0\n")).toEqual([Loop, Add, Loop]);
  });

  test.each([
    ["l 1 2 3 0", "l 2 1 4 0"],
    ["l 1 4 0", "l 2 3 0"],
    ["l 1 23 0", "l 3 21 0"],
    ["l 1 23 0", "l 2 13 0"],
    ["l 1 2 2 3 0", "l 2 1 1 4 0"],
    ["l 1 -2 0", "l 2 -1 0"],
    ["l 1 2 0", "l 2 1 3 0"],
  ])("%j and %j do not", async (first, second) => {
    expect(await codes(`${first}\n${second}\n`)).toEqual([Loop, Loop]);
  });

  test("count as l steps when written", () => {
    collectBytes((bytes) => {
      const writer = new ProofWriter(bytes);
      writer.step(Loop, [1, 2, 9], 2);
      writer.step(LoopAgain, [2]);
      expect(writer.counts.l).toBe(2);
      expect(() => writer.step(LoopAgain, [9])).toThrow("not in the latest loop");
    });
  });
});

describe("a stream", () => {
  function endless(pack: (bytes: Buffer) => Buffer = (bytes) => bytes) {
    const state = { chunks: 0, released: false };
    const chunk = pack(Buffer.from("a 1 -2 0\n".repeat(100_000)));
    async function* source() {
      try {
        for (;;) {
          state.chunks++;
          yield chunk;
        }
      } finally {
        state.released = true;
      }
    }
    return { state, source: source() };
  }

  test("is read no further than needed, and released when the consumer stops", async () => {
    const { state, source } = endless();
    for await (const page of (await openProof(source)).pages) if (page.length > 0) break;
    expect(state).toEqual({ chunks: 1, released: true });
  });

  test("is released by close, through gzip too", async () => {
    const { state, source } = endless(gzipSync);
    await (await openProof(source)).close();
    expect(state.released).toBe(true);
  });

  test("gives the steps before a fault first", async () => {
    const { pages } = await openProof({ text: "b 2 1 0\noops\n", name: "in" });
    const seen: number[] = [];
    const walk = async () => {
      for await (const page of pages) seen.push(...page);
    };
    expect(await failure(walk())).toContain("in:2: expected a step");
    expect(seen).toEqual([StepCode.Body, 1, 2, 2, 1]);
  });
});

test.each([
  [
    "a 1 0\na 2 -3",
    "in:2: the last line has no closing 0, so the log looks cut off by a killed solver",
  ],
  ["a 1 0\na 2 30\n\n", "in:2: the last line has no closing 0"],
  ["a 1 0\na 2 -", "in:2: the last line has no closing 0"],
  ["a 1 0\nd 25", "in:2: the last line has no closing 0"],
  ["a 1 0\nl", "in:2: the last line has no closing 0"],
  ["a 1\na 0\n", "in:1: this step has no closing 0"],
  ["a 1 0 2 0\n", "in:1: 0 is not a literal"],
  ["a 1 -0\n", 'in:1: expected a number, found "-0"'],
  ["a 1 0 a 0\n", 'in:1: expected a number, found "a"'],
  ["a 1 0\nx 1 0\n", 'in:2: expected a step (b, c, s, a, e, d, l, u, w, k, p), found "x"'],
  ["l 0\n", "in:1: this l step has no numbers"],
  ["u 3 1 2 0\n", "in:1: this u step declares a set of 3 atoms"],
  ["w 5 1 2 0\n", "in:1: a w step is a variable"],
  ["c by my solver\na 0\n", '"c" is a step here, not a comment as in DIMACS'],
  ["a 1 0\nc\na 0\n", 'in:2: this step has no numbers; "c" is a step here'],
  [`${"c 6 1 0 \n".repeat(60)}oops\n`, "in:61: expected a step"],
  ["c ---\na 0\n", '"c" is a step here'],
  [SMODELS, "in:1: this looks like a program in smodels format, not a proof"],
  [ASPIF, "in:1: this looks like a program in aspif format"],
  ["a :- b.\n", "in:1: this looks like a program in text format"],
  ["c x\np cnf 1 1\n1 0\n", "in:1: this looks like a DIMACS CNF formula"],
  ["d 1 2 0\n-1 0\n0\n", "in:1: this looks like a DRAT proof"],
  ["9 -1 0 1 2 0\n9 d 1 0\n", "in:1: this looks like an LRAT proof"],
  ["a\x02\x05\0a\0", "in:1: this looks like a binary DRAT proof"],
  ["WASP 2.0\n\nINCOHERENT\n", "--proof-log"],
  ["a 2147483648 0\n", 'LimitError in:1: "2147483648" is too large'],
])("refuses %j", async (text, message) => {
  expect(await failure(proof(text))).toContain(message);
});

test("line numbers end at 2^31 - 1", async () => {
  const window = new LineWindow(await openInput({ text: "a 1 0\na 2 0\n" }));
  const parser = new ProofParser(window);
  parser.line = 2 ** 31 - 1;
  await window.advance(0, 1);
  expect(() => parser.parse()).toThrow("more than 2147483647 lines");
  expect([...parser.steps()]).toEqual([StepCode.Add, 2 ** 31 - 1, 1, 1]);
});
