import { describe, expect, it } from "vitest";
import {
  cli,
  madeFiles,
  PAPER,
  PETERSEN,
  PIGEONS,
  pigeons,
  read,
  useScratchFolder,
  write,
} from "./support.js";

useScratchFolder();

const VERIFIED = { code: 0, out: "s VERIFIED\n" };

describe("check", () => {
  it.each(["", "--backward", "--strict", "--from full --threads 2"])(
    "verifies %s",
    async (flags) => {
      expect(await cli(`check ${PAPER} ${flags}`)).toEqual({
        ...VERIFIED,
        err: "proof: 26 steps (b 8, c 7, s 5, a 5, l 1), full dialect\n",
      });
    },
  );

  it("reads standard input, and keeps the verdict under --quiet", async () => {
    const stdin = read("samples/paper.drupe");
    expect(await cli("--quiet check samples/paper.sm -", { stdin })).toEqual({
      ...VERIFIED,
      err: "",
    });
  });
});

describe("a rejected proof", () => {
  it.each([
    "check",
    "trim -o out --core core",
    "convert -o out",
    "convert --to wasp -o out --program-out program",
    "to-dimacs -o out --drat drat",
    "normalize -o out --proof-out proof",
    "expand -o out --proof-out proof",
    "run --passes trim -o out --proof-out proof",
    "explain --dot out",
  ])("fails %s and leaves the files alone", async (command) => {
    write("p.lp", "{a}. b :- a.");
    write("out", "old");
    const { code, out, err } = await cli(`${command} p.lp -`, {
      stdin: "% a comment\na 1 0\na 0\n",
    });
    expect({ code, out }).toEqual({ code: 1, out: "s NOT VERIFIED\n" });
    expect(err).toMatch(/^rejected: <stdin>:2: a \{T a\}: not RUP/);
    expect(madeFiles()).toEqual(["out", "p.lp"]);
    expect(read("out")).toBe("old");
  });
});

describe("trim", () => {
  it("moves the verdict aside when the proof goes to standard output", async () => {
    const { code, out, err } = await cli(`trim ${PETERSEN}`);
    expect(code).toBe(0);
    expect(err).toMatch(/^steps +before +after\na +1163 +\d+\n.*\nl +2388 +\d+\n.*s VERIFIED\n$/s);
    expect(await cli("check samples/petersen-11.sm -", { stdin: out })).toMatchObject(VERIFIED);
  });

  it("drops only the kinds asked for, and writes an inconsistent core", async () => {
    const { out } = await cli(`trim ${PAPER} --only c,s -o t --core core --format text --json`);
    const { before, after } = JSON.parse(out).result;
    expect([after.a, after.b, after.l]).toEqual([before.a, before.b, before.l]);
    expect(after.c + after.s).toBeLessThan(before.c + before.s);
    expect(read("core")).toContain("a :- c.");
    expect((await cli("prove core")).code).toBe(20);
  });
});

describe("the passes", () => {
  it.each([
    ["normalize", PAPER],
    ["normalize --format aspif", PIGEONS],
    ["expand --weights bdd --format text", PIGEONS],
    ["expand --weights propagator --threshold 3", PIGEONS],
    ["expand --format smodels", "samples/paper.lp samples/paper.drupe"],
    ["run --passes expand:network,normalize,trim", PIGEONS],
  ])("%s carries the proof", async (command, inputs) => {
    expect(await cli(`${command} ${inputs} -o p --proof-out q`)).toMatchObject(VERIFIED);
    expect(await cli("check p q")).toMatchObject(VERIFIED);
  });

  it.each([
    "convert --strict --format smodels --program-out p -o q",
    "run --passes convert:strict --format smodels -o p --proof-out q",
  ])("%s stays strict when atom 1 moves", async (command) => {
    write("in.lp", "{a; b}. c :- 2{a; b; d}. d :- not c, not d. d :- a, not d.");
    await cli("prove in.lp -o in.drupe");
    expect((await cli(`${command} in.lp in.drupe`)).err).toContain("atom 1 moved to 5");
    expect(await cli("check --strict p q")).toMatchObject(VERIFIED);
  });

  it("gives no verdict without a proof, and warns when a proof is not kept", async () => {
    expect(await cli("normalize samples/paper.sm -o p -q")).toEqual({ code: 0, out: "", err: "" });
    expect((await cli(`normalize ${PAPER} -o p -q`)).err).toMatch(/^warning: .*--proof-out/);
  });

  it("stops at a limit with exit code 3", async () => {
    const { code, err } = await cli(
      `expand samples/pigeons-card-5.sm --weights subsets --subset-limit 2`,
    );
    expect(code).toBe(3);
    expect(err).toContain("more than 2 subset-minimal bodies");
  });
});

describe("convert", () => {
  it("goes to wasp and is lifted back", async () => {
    await cli(`convert ${PAPER} --to wasp -o log --program-out short`);
    expect(read("log")).toMatch(/^([adl] .*\n)+$/);
    expect(await cli("convert short log --original samples/paper.sm -o back")).toMatchObject(
      VERIFIED,
    );
    expect(await cli("check samples/paper.sm back")).toMatchObject(VERIFIED);
  });

  it("warns that a log is for a program that was not written", async () => {
    expect((await cli(`convert ${PAPER} --to wasp -o log -q`)).err).toContain("--program-out");
  });

  it.each(["convert --repair -o q", "run --passes repair -o p --proof-out q"])(
    "%s lists its changes, and does not say VERIFIED",
    async (command) => {
      write("in.lp", pigeons(2));
      const { code, out, err } = await cli(`${command} in.lp -`, { stdin: "e 1 2 0\na 0\n" });
      expect({ code, out }).toEqual({ code: 0, out: "s REPAIRED\n" });
      expect(err).toMatch(/^<stdin>:1: dropped: .*\n<stdin>:2: repaired: /);
      expect(await cli("check in.lp q")).toMatchObject(VERIFIED);
      expect(await cli(`${command} ${PAPER}`)).toMatchObject(VERIFIED);
    },
  );
});

describe("to-dimacs", () => {
  it("writes every part", async () => {
    const line = `to-dimacs ${PAPER} -o cnf --drat drat --lrat lrat --map map --trim`;
    expect(await cli(line)).toMatchObject(VERIFIED);
    const clauses = Number(/^p cnf \d+ (\d+)\n/.exec(read("cnf"))?.[1]);
    expect(JSON.parse(read("map")).clauses).toHaveLength(clauses);
    expect(read("drat")).toMatch(/(^|\n)0\n$/);
    expect(read("lrat")).toMatch(/\d 0( -?\d+)+ 0\n$/);
  });

  it("gives no verdict on an unchecked proof", async () => {
    const line = "to-dimacs samples/cover.lp - --unchecked -o cnf --drat drat -q";
    expect(await cli(line, { stdin: "a 1 0\na 0\n" })).toEqual({ code: 0, out: "", err: "" });
    expect(read("drat")).toBe("-1 0\n0\n");
  });

  it("solves, and warns that the completion of a program with loops is too weak", async () => {
    const stdin = "a :- b. b :- a. :- not a.";
    const lazy = await cli("to-dimacs - --solve -o cnf -q", { stdin });
    expect(lazy).toEqual({ code: 20, out: "s UNSATISFIABLE\n", err: "" });
    const none = await cli("to-dimacs - --solve --loops none -o cnf -q", { stdin });
    expect(none).toMatchObject({ code: 10, out: "s SATISFIABLE\n" });
    expect(none.err).toContain("not tight");
    expect((await cli("to-dimacs samples/cover.lp --loops none -o cnf -q")).err).toBe("");
  });
});

describe("prove and check-model", () => {
  it.each(["full", "wasp"])("refutes in the %s dialect", async (to) => {
    const { code, out, err } = await cli(`prove samples/paper.sm --to ${to} --model m -q`);
    expect({ code, err }).toEqual({ code: 20, err: "s UNSATISFIABLE\n" });
    expect(/^b /m.test(out)).toBe(to === "full");
    expect(await cli("check samples/paper.sm -", { stdin: out })).toMatchObject(VERIFIED);
    expect(madeFiles()).toEqual([]);
  });

  it("prints an answer that check-model reads, and writes a derivation", async () => {
    write("p.lp", "a :- not b. b :- not a. c :- a. :- b.");
    const { code, out } = await cli("prove p.lp -o d --model m");
    expect({ code, out }).toEqual({ code: 10, out: "s SATISFIABLE\nAnswer: 1\na c\n" });
    expect(read("m")).toBe("drupe-model 1\n1 3 0\n");
    expect(await cli("check-model p.lp -", { stdin: out })).toMatchObject(VERIFIED);
    expect((await cli("check p.lp d --derivation")).out).toBe("s VALID DERIVATION\n");
    const wrong = await cli("check-model p.lp -", { stdin: "drupe-model 1\n2 0\n" });
    const report = await cli("check-model p.lp - --json", { stdin: "drupe-model 1\n2 0\n" });
    expect(JSON.parse(report.out).rejection.code).toBe("not-an-answer-set");
    expect(wrong).toMatchObject({ code: 1, out: "s NOT VERIFIED\n" });
  });

  it("certifies an optimum, for the program that bound writes", async () => {
    const { code, out } = await cli("prove samples/cover.lp --optimize -o q --model m");
    expect(code).toBe(30);
    expect(out).toBe("s OPTIMUM FOUND\nAnswer: 1\nin(1) in(2) in(4)\nOptimization: 5\n");
    expect(await cli("check-model samples/cover.lp m --optimal q")).toMatchObject(VERIFIED);
    const stdin = "Answer: 1\nin(2) in(4) in(5)\n";
    const dearer = await cli("check-model samples/cover.lp - --optimal q", { stdin });
    expect(dearer.code).toBe(1);
    expect(dearer.err).toContain("an answer set of cost [7]");
    await cli("bound samples/cover.lp --model m -o by-model");
    expect((await cli("bound samples/cover.lp --cost 5")).out).toBe(read("by-model"));
    expect(await cli("check by-model q")).toMatchObject(VERIFIED);
  });

  it("writes nothing once the time limit has passed", async () => {
    const result = await cli("prove - -o q --time-limit 0.05", { stdin: pigeons(14) });
    expect(result).toMatchObject({ code: 3, out: "s UNKNOWN\n" });
    expect(madeFiles()).toEqual([]);
  });
});

describe("explain and stats", () => {
  it("explains on standard output, unless the graph goes there", async () => {
    const stdin = "{a; b}. :- a. :- not a. :- b.";
    const { code, out } = await cli("explain - --minimal", { stdin });
    expect(code).toBe(0);
    expect(out).toMatch(/^s UNSATISFIABLE\n.*Constraints \(2\):\n {2}:- a\.\n {2}:- not a\.\n$/s);
    expect((await cli("explain - --dot -", { stdin })).out).toMatch(/^digraph core \{.*\}\n$/s);
  });

  it("says that a consistent program is consistent", async () => {
    expect(await cli("explain -", { stdin: "a." })).toMatchObject({
      code: 10,
      out: "s SATISFIABLE\nThe program is consistent: it has an answer set.\nAnswer: 1\na\n",
    });
  });

  it("counts rules and steps", async () => {
    const { out } = await cli(`stats ${PAPER} --quiet`);
    const rows = out.split("\n").map((line) => line.trim().replace(/ +/g, " "));
    expect(rows).toEqual(
      expect.arrayContaining(["rules 8", "tight no", "short-body form no", "steps 26", "c 7"]),
    );
  });
});
