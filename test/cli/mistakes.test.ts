import { describe, expect, it } from "vitest";
import { failure } from "../../src/cli/failure.js";
import { cli, madeFiles, PAPER, read, useScratchFolder, write } from "./support.js";

useScratchFolder();

describe("bad usage", () => {
  // No input exists, so each of these is found before any reading.
  it.each([
    ["", "name one of the commands"],
    ["chek p q", "Did you mean check?"],
    ["check p q --backwards", "Did you mean --backward?"],
    ["check p", "missing required argument 'proof'"],
    ["check p q r", "too many arguments"],
    ["check p q --threads 0", "a whole number from 1 to 256"],
    ["check - -", "two inputs come from standard input"],
    ["trim p q --only c,x", "kinds of step"],
    ["trim p q -o --fixpoint", "Name a file"],
    ["trim p q -o a --core a", "is the same file as the output a"],
    ["trim p q -o nowhere/a", "the folder nowhere does not exist"],
    ["normalize p --proof-out a", "--proof-out needs a proof"],
    ["normalize p q --proof-out -", "two outputs go to standard output"],
    ["expand p --weights bbd", "auto, subsets, bdd, network, propagator"],
    ["expand p --threshold 3", "--weights propagator"],
    ["convert p q --to wasp --strict", "does not go with --to wasp"],
    ["convert p q --conflicts 5", "needs --repair"],
    ["to-dimacs p --drat a", "needs a proof"],
    ["to-dimacs p q --binary", "--binary needs"],
    ["to-dimacs p q --unchecked --trim", "neither trimmed nor"],
    ["run p --passes normalise", 'did you mean "normalize"'],
    ["run p --passes trim", "needs a proof"],
    ["run p", "--passes"],
    ["prove p --time-limit soon", "seconds above 0"],
    ["bound p", "--cost"],
    ["bound p --cost 1 --model m", "cannot be used with"],
    ["check p q", "p: no such file"],
    ["check samples/paper.drupe samples/paper.sm", "the program comes first"],
    [`trim ${PAPER} -o ./samples/paper.drupe`, "the same file as the input"],
  ])("%s", async (line, message) => {
    const { code, out, err } = await cli(line);
    expect({ code, out }).toEqual({ code: 2, out: "" });
    expect(err).toContain(message);
    expect(madeFiles()).toEqual([]);
  });
});

describe("the hint for a rejection", () => {
  it("is sure about a log for the normalized program, and its advice works", async () => {
    await cli(`convert ${PAPER} --to wasp -o log --program-out short`);
    const { err } = await cli("check samples/paper.sm log");
    expect(err).toContain('hint: this proof is valid for what "drupe-tool normalize" makes of');
    const advice = /"drupe-tool (convert [^"]*)"/.exec(err)?.[1] ?? "";
    expect((await cli(advice.replace("NORMALIZED", "short"))).code).toBe(0);
  });

  it("only suspects that of a log which cannot be read again", async () => {
    const { out } = await cli(`convert ${PAPER} --to wasp`);
    const { err } = await cli("check samples/paper.sm -", { stdin: out });
    expect(err).toMatch(/hint: .* is not in short-body form, so the proof may be .*--original/);
  });

  it("is absent for a proof that is just wrong", async () => {
    write("wrong", read("samples/paper.drupe").replace(/^l .*\n/m, ""));
    const { code, err } = await cli("check samples/paper.sm wrong");
    expect(code).toBe(1);
    expect(err).not.toContain("hint");
  });

  it("tells a log that is cut off from that of a consistent program", async () => {
    write("cut", read("samples/paper.drupe").replace(/^a 0.*/ms, ""));
    expect((await cli("trim samples/paper.sm cut")).err).toContain("the log is incomplete");
    await cli("prove samples/cover.lp -o log");
    expect((await cli("check samples/cover.lp log")).err).toContain("cover.lp is consistent");
  });
});

it("gives an unexpected error a code that is no verdict", () => {
  expect(failure(new TypeError("x is not a function"))).toMatchObject({
    exitCode: 4,
    error: { kind: "internal", message: expect.stringMatching(/^x is not a function; [^\n]*$/) },
  });
  expect(failure(new RangeError("Array buffer allocation failed"))).toMatchObject({
    exitCode: 3,
    error: { kind: "limit", message: expect.stringContaining("out of memory") },
  });
});
