import { describe, expect, it } from "vitest";
import { failure } from "../../src/cli/failure.js";
import {
  cli,
  madeFiles,
  PAPER,
  PIGEONS,
  pigeons,
  read,
  useScratchFolder,
  write,
} from "./support.js";

useScratchFolder();

describe("bad usage", () => {
  // No input exists, so each of these is found before any reading.
  it.each([
    ["", "name one of the commands"],
    ["chek p q", "Did you mean check?"],
    ["check p q --backwards", "Did you mean --backward?"],
    ["check p", "missing required argument 'proof'"],
    ["check p q r", "p: no such file"],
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
  const LONG_BODIES = "{b; c}. a :- b, c. a :- not b, not c.";

  it.each(["log", "-"])("is sure that %s is for the output of normalize", async (path) => {
    await cli(`convert ${PAPER} --to wasp -o log --program-out short`);
    const stdin = read("log");
    const { err } = await cli(`check samples/paper.sm ${path}`, { stdin });
    expect(err).toContain('past this step for what "drupe-tool normalize" makes of');
    const advice = /"drupe-tool (convert [^"]*)"/.exec(err)?.[1] ?? "";
    expect((await cli(advice.replace("NORMALIZED", "short"), { stdin })).code).toBe(0);
  });

  it.each(["a 1 0\n", "a 1 0\na 1 -2 0\n", "a 1 0\na 0\n"])(
    "does not take %j for a proof of the normalized program, where atom 1 is false",
    async (stdin) => {
      write("p.lp", "{a}.");
      const { code, err } = await cli("check p.lp -", { stdin });
      expect(code).toBe(1);
      expect(err).not.toContain("normalize");
    },
  );

  it("names the format that normalize was given", async () => {
    write("p.lp", pigeons(3));
    await cli("normalize p.lp --format smodels -o short");
    await cli("prove short --to wasp -o log");
    expect((await cli("check p.lp log")).err).toContain('"drupe-tool normalize --format smodels"');
    expect((await cli("convert short log --original p.lp")).code).toBe(0);
  });

  it.each(["a -40 0\na 0\n", "b 50 40 0\n"])(
    "suspects another normalizer behind %j, which --original would refuse",
    async (stdin) => {
      write("p.lp", LONG_BODIES);
      const { err } = await cli("check p.lp -", { stdin });
      expect(err).toMatch(/hint: .* may be for a normalized program/);
      expect(err).not.toContain("--original");
    },
  );

  it.each([
    [/^l .*\n/m, ""],
    [/^s 1 10 6/m, "s 1 10"],
    [/^b .*\n/m, ""],
  ])("is absent for a proof that is just wrong at %s", async (step, replacement) => {
    const stdin = read("samples/paper.drupe").replace(step, replacement);
    write("wrong", stdin);
    for (const path of ["wrong", "-"]) {
      const { code, err } = await cli(`check samples/paper.sm ${path}`, { stdin });
      expect(code).toBe(1);
      expect(err).not.toContain("hint");
    }
  });

  it("points to check-model for the proof of an optimum", async () => {
    await cli("prove samples/cover.lp --optimize -o proof");
    expect((await cli("check samples/cover.lp proof")).err).toMatch(/hint: .*--optimal PROOF/);
  });

  it("points to convert for a wasp log under --strict", async () => {
    expect((await cli(`check ${PIGEONS} --strict`)).err).toMatch(/hint: .*convert --strict/);
  });

  it("points to repair for a gap in the log of a disjunctive program", async () => {
    const { err } = await cli("check samples/parity-qbf-3.sm samples/parity-qbf-3.log");
    expect(err).toMatch(/hint: wasp skips steps .*convert --repair/);
  });

  it("tells a log that is cut off from that of a consistent program", async () => {
    write("cut", read("samples/paper.drupe").replace(/^a 0.*/ms, ""));
    expect((await cli("trim samples/paper.sm cut")).err).toMatch(/is incomplete.*convert --repair/);
    expect((await cli("convert samples/paper.sm cut --repair")).code).toBe(0);
    await cli("prove samples/cover.lp -o log");
    const { err } = await cli("check samples/cover.lp log");
    expect(err).toContain("cover.lp is consistent");
    expect(err).not.toContain("--repair");
  });

  it("names repair for an unfinished log of a hard program, unless that has just failed", async () => {
    write("hard.lp", pigeons(10));
    expect((await cli("check hard.lp -")).err).toMatch(/hint: if the solver .*convert --repair/);
    expect((await cli("convert hard.lp - --repair --conflicts 1")).err).not.toContain("hint");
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

it("tells check-model that prove found no answer set", async () => {
  const { out: stdin } = await cli("prove samples/paper.sm -o proof");
  const { code, err } = await cli("check-model samples/paper.sm -", { stdin });
  expect(code).toBe(2);
  expect(err).toContain("the solver found no answer set");
});
