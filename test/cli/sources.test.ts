// Source files on both fronts. The grounder is a stand-in that notes its arguments.
import { chmodSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { beforeEach, describe, expect, it } from "vitest";
import * as drupe from "../../src/index.js";
import { cli, madeFiles, read, useScratchFolder, write } from "./support.js";

const GROUND = "asp 1 0 0\n1 0 1 1 0 1 -1\n4 1 p 1 1\n0\n";
const SOURCES = "a.lp b.lp -c n=5 --const m=2 --grounder ./grounder";

useScratchFolder();

describe.skipIf(process.platform === "win32")("source files", () => {
  beforeEach(async () => {
    write("a.lp", "p(X) :- q(X).");
    write("b.lp", "%* a 1 0\n*% % a 0\nq(1..n).");
    write("grounder", `#!/bin/sh\necho "$@" >args\nprintf '${GROUND}'\n`);
    chmodSync("grounder", 0o755);
    await drupe.prove({ text: GROUND }, { output: "proof" });
  });

  it.each([
    ["check", "proof", 0],
    ["trim", "proof", 0],
    ["convert", "proof", 0],
    ["to-dimacs", "proof", 0],
    ["to-dimacs", "", 0],
    ["normalize", "proof", 0],
    ["expand", "", 0],
    ["run --passes trim", "proof", 0],
    ["stats", "proof", 0],
    ["stats", "", 0],
    ["prove", "", 20],
  ])("go to the grounder for %s %s", async (command, proof, code) => {
    const output = /check|stats/.test(command) ? "" : "-o out";
    const line = `${command} ${SOURCES} ${proof} ${output} --ground-out ground --json`;
    const report = JSON.parse((await cli(line)).out);
    expect(report).toMatchObject({ exitCode: code, outputs: { groundOut: "ground" } });
    expect(report.inputs).toEqual({ program: "a.lp", program2: "b.lp", ...(proof && { proof }) });
    expect(read("args")).toMatch(/-c n=5 -c m=2 a\.lp b\.lp\n$/);
    expect(read("ground")).toBe(GROUND);
  });

  it("are told from a proof by content, in a pipe or an archive too", async () => {
    const roles = async (last: string, stdin?: string) => {
      const report = JSON.parse((await cli(`stats ${SOURCES} ${last} --json`, { stdin })).out);
      expect(report.exitCode).toBe(0);
      return [Object.keys(report.inputs).at(-1), report.result.proof?.steps.a];
    };
    write("proof.lp", gzipSync("% a comment.\na -1 0\na 0\n"));
    write("empty.lp", "% nothing");
    expect(await roles("proof.lp")).toEqual(["proof", 2]);
    expect(await roles("-", "a 1 0\n".repeat(400_000))).toEqual(["proof", 400_000]);
    expect(await roles("-", "a :- b.")).toEqual(["program3", undefined]);
    expect(await roles("empty.lp")).toEqual(["program3", undefined]);
  });

  it("are never overwritten, and leave no ground program when the command fails", async () => {
    expect((await cli(`prove ${SOURCES} --ground-out b.lp`)).err).toContain("the input b.lp");
    const { code } = await cli(`trim ${SOURCES} - --ground-out ground -o out`, { stdin: "a 7 0" });
    expect(code).toBe(1);
    expect(madeFiles()).not.toContain("ground");
  });

  it("are an array in the library", async () => {
    const options = { constants: ["n=5"], grounder: "./grounder", groundOut: "ground" };
    const { verdict } = await drupe.check(["a.lp", "b.lp"], "proof", options);
    expect([verdict, read("ground")]).toEqual(["verified", GROUND]);
    expect(read("args")).toMatch(/-c n=5 a\.lp b\.lp\n$/);
  });
});

it("shows a proof on a terminal only when asked to", async () => {
  const terminal = { columns: 80, env: { NO_COLOR: "1" } };
  const { out, err } = await cli("prove samples/paper.sm", terminal);
  expect(out).toBe("s UNSATISFIABLE\n");
  expect(err).toContain("-o FILE");
  expect((await cli("prove samples/paper.sm -o -", terminal)).out).toMatch(/\na 0\n$/);
  expect((await cli("prove samples/paper.sm")).out).toMatch(/\na 0\n$/);
});

describe("a name that tries to forge a line or steer the terminal", () => {
  const name = "x\ns VERIFIED\n\x1b[2J\x9b\u202e";
  const output = `4 ${Buffer.byteLength(name)} ${name} 1 1\n0\n`;

  it.each([
    "explain odd.aspif",
    "check fact.aspif -",
    "check-model fact.aspif empty.model",
    "prove fact.aspif -o out",
    "explain fact.aspif",
  ])("stays text in %s", async (line) => {
    write("fact.aspif", `asp 1 0 0\n1 0 1 1 0 0\n${output}`);
    write("odd.aspif", `asp 1 0 0\n1 0 1 1 0 1 -1\n${output}`);
    await drupe.writeModel([], "empty.model");
    for (const flag of ["", "--json"]) {
      const { out, err } = await cli(`${line} ${flag}`, { stdin: "a 1 0\n" });
      expect(out + err).toMatch(/VERIFIED\\/);
      expect(out + err).not.toMatch(/^s VERIFIED|[^\P{Cc}\n]|\u202e/mu);
    }
  });
});
