import { describe, expect, test } from "vitest";
import { certify, programToString } from "../../src/index.js";
import { randomGroundText } from "../oracles/ground-text.js";
import { randomProgram } from "../oracles/random.js";
import { Rng } from "../oracles/rng.js";
import { lacks, runTool } from "./support.js";

const SHOWS = ["", "#show a/0.", "#show. #show x : a, b. #show x : c. #show y : not e.", "#show."];
const LAYOUTS = ["--outf=0", "--outf=1", "--outf=2", "-V3", "--stats=2", "--quiet=1"];

describe.skipIf(lacks("certify on solvers' output", "gringo", "clasp", "wasp"))("certify", () => {
  test.each([
    ["0 --opt-mode=ignore", {}, "all-answers"],
    ["0 --opt-mode=ignore --project", { project: true }, "all-answers"],
    ["1 --opt-mode=ignore", {}, "answers"],
    ["0", {}, "optimum"],
    ["0 --opt-mode=optN", { optMode: "optN" }, "all-optimal"],
    ["0 --opt-mode=enum", { optMode: "enum" }, "all-answers"],
    ["0 --opt-mode=ignore --enum-mode=brave", {}, "brave"],
    ["0 --opt-mode=optN --enum-mode=cautious", { optMode: "optN" }, "cautious"],
  ])("verifies clasp %s", async (args, options, kind) => {
    const kinds = new Set();
    for (let seed = 0; seed < 24; seed++) {
      const text = randomGroundText(seed).text + new Rng(seed).pick(SHOWS);
      const { bytes } = runTool("gringo", [], text);
      const said = runTool("clasp", [...args.split(" "), LAYOUTS[seed % LAYOUTS.length]], bytes);
      const { rejection, claim } = await certify(bytes, { ...options, claim: said.bytes });
      expect(rejection, text + said.stdout).toBeUndefined();
      kinds.add(claim?.kind);
    }
    expect(kinds).toContain(kind);
  });

  test("verifies wasp's list, and misses an answer that is struck from it", async () => {
    const plain = {
      disjunction: false,
      weights: false,
      falseAtom: "always",
      oddities: false,
      sparse: false,
      minimize: false,
      outputs: false,
      inconsistent: 0,
    };
    for (let seed = 0; seed < 30; seed++) {
      const text = await programToString(randomProgram(seed, plain), { format: "smodels" });
      const { stdout } = runTool("wasp", ["-n0", "--disable-simplifications"], text);
      const judge = async (said: string) =>
        (await certify({ text }, { claim: { text: said }, all: true })).verdict;
      expect(await judge(stdout), text + stdout).toBe("verified");
      if (/\}\n.*\}\n/s.test(stdout))
        expect(await judge(stdout.replace(/\{.*\n/, ""))).toBe("not-verified");
    }
  });

  test("drops a projection on an atom without rules, as the grounder does", async () => {
    const text = "{a; b}. #project c.";
    const claim = runTool("clasp", ["0", "--project"], runTool("gringo", [], text).bytes).bytes;
    expect((await certify({ text }, { claim, project: true })).verdict).toBe("verified");
  });

  test("takes the priorities of typed text as the grounder leaves them", async () => {
    const text = "{a}. :~ a. [1@1] :~ never. [1@2]";
    const claim = runTool("clasp", [], runTool("gringo", [], text).bytes).bytes;
    expect(await certify({ text }, { claim })).toMatchObject({
      verdict: "verified",
      claim: { kind: "optimum" },
    });
  });
});
