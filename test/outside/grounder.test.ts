import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { loadProgram } from "../../src/io/grounder/load-program.js";
import { shownStrings } from "../../src/model/shown.js";
import { failure, scratch } from "../io/support.js";
import { findTool, lacks, runTool } from "./support.js";

const hasModule = () =>
  findTool("python3") && runTool("python3", ["-c", "import clingo"]).status === 0;

for (const grounder of ["gringo", "clingo", "python3"]) {
  const needs = grounder === "python3" && !hasModule() ? "python3 with clingo" : grounder;
  describe.skipIf(lacks(`grounding with ${grounder}`, needs))(grounder, () => {
    const load = (sources, options = {}) => loadProgram(sources, { grounder, ...options });

    test("odd names, constants, and includes beside a packed file", async () => {
      const before = process.cwd();
      process.chdir(scratch());
      onTestFinished(() => process.chdir(before));
      mkdirSync("sub");
      writeFileSync("-x $y.lp", "p(1..n).");
      writeFileSync("5", "q(X) :- p(X), X > 1.");
      writeFileSync(join("sub", "r.gz"), gzipSync('#include "s.lp".'));
      writeFileSync(join("sub", "s.lp"), "s.");
      const { program } = await load(["-x $y.lp", "5", "sub/r.gz"], { constants: ["n=2"] });
      expect(shownStrings(program, []).sort()).toEqual(["p(1)", "p(2)", "q(2)", "s"]);
    });

    test("errors and warnings have their file and line", async () => {
      const source = (text) => [{ text, name: "in.lp" }];
      expect(await failure(load(source("a.\np(X).\n")))).toMatch(/^InputError in.lp:2: .*unsafe/s);
      expect(await failure(load(source('#include "none.lp".')))).toMatch(/in.lp:1: .*none.lp/s);
      const onWarning = vi.fn();
      await load(source("\np(X) :- q(X).\n"), { onWarning });
      expect(onWarning.mock.calls).toEqual([[expect.stringMatching(/^in.lp:2:.*q\(X\)$/s)]]);
    });

    test("a grounding that never ends is stopped", async () => {
      const endless = load([{ text: "p(0). p(X+1) :- p(X)." }], {
        signal: AbortSignal.timeout(500),
      });
      expect(await failure(endless)).toMatch(/^TimeoutError/);
    });
  });
}
