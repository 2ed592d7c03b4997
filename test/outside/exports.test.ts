// The audit on real logs, and proofs that come back from CaDiCaL.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { check, checkExport, convert, normalize, toDimacs, writeProgram } from "../../src/index.js";
import { ENCODINGS } from "../audit/support.js";
import { randomProgram } from "../oracles/random.js";
import { forSeeds } from "../support.js";
import { CORPUS, corpusPairs, ground, lacks, runTool } from "./support.js";

const folder = mkdtempSync(join(tmpdir(), "drupe-exports-"));
afterAll(() => rmSync(folder, { recursive: true }));
const [program, log, cnf, map, drat, lrat] = ["program", "log", "cnf", "map", "drat", "lrat"].map(
  (name) => join(folder, name),
);

async function expectAudited(file: string, proof: string, options = {}) {
  await (await toDimacs(file, proof, { ...options, lrat: true })).write({ cnf, map, lrat });
  const { rejection, inconsistent } = await checkExport(file, cnf, { map, lrat });
  expect([rejection, inconsistent]).toEqual([undefined, true]);
}

describe.skipIf(lacks("the audit of the corpus", "corpus"))("the audit", () => {
  it.each(corpusPairs("full", "logs", "wasp-suite"))(
    "accepts the exports of $name",
    async (pair) => {
      await expectAudited(pair.program, pair.proof);
      await expectAudited(pair.program, pair.proof, { trim: true, weights: "auto" });
    },
  );
});

describe.skipIf(lacks("the audit of wasp's logs", "wasp"))("the audit, with wasp", () => {
  it("accepts the exports of wasp's logs for choice rules on loops", () =>
    forSeeds(150, async (seed) => {
      const options = {
        inconsistent: 1,
        disjunction: false,
        weights: false,
        minimize: false,
        sparse: false,
      };
      const short = await normalize(randomProgram(seed, options), undefined, { format: "smodels" });
      await writeProgram(short.program, program, { format: "smodels" });
      runTool("wasp", ["--disable-simplifications", `--proof-log=${log}`], readFileSync(program));
      await expectAudited(program, log, { trim: seed % 2 === 0 });
    }));
});

describe.skipIf(lacks("proofs from CaDiCaL", "cadical", "gringo", "corpus"))("CaDiCaL", () => {
  const offers = (option: string) => runTool("cadical", ["--help"]).stdout.includes(`--${option}=`);
  async function refute(bytes: Uint8Array, flags: string[] = [], options = {}) {
    writeFileSync(program, bytes);
    await (await toDimacs(program, undefined, options)).write({ cnf, map });
    expect(runTool("cadical", ["-q", ...flags, cnf, drat]).status).toBe(20);
  }
  async function expectImported() {
    const { proof } = await convert(program, drat, { from: "drat", cnf, map });
    expect((await check(program, proof)).verdict).toBe("verified");
    return proof.counts();
  }

  it.each(["HanoiTower", "Sokoban", "Visit-all"])("proves %s inconsistent", async (name) => {
    const files = ["encoding.lp", "instance.lp"].map((file) => join(CORPUS, "real", name, file));
    await refute(runTool("gringo", files).bytes);
    expect((await checkExport(program, cnf, { map })).verdict).toBe("verified");
    await expectImported();
  });

  it.each(ENCODINGS)("proves cardinality rules inconsistent in text, as %s", async (weights) => {
    await refute(ground("pigeons-card", 6, "smodels"), ["--no-binary"], { weights });
    await expectImported();
  });

  it.each(["bdd", "network"])("proves wide weight rules inconsistent, as %s", async (weights) => {
    const text = "{p(1..24)}. :- #sum{X\\7+1,X : p(X)} < 40. :- #count{X : p(X)} > 5.";
    await refute(runTool("gringo", [], text).bytes, [], { weights });
    expect((await expectImported()).p).toBeGreaterThan(0);
  });

  it("may define variables and write LRAT, from version 3 on", async ({ skip }) => {
    if (!offers("factor")) skip("SKIPPED: this CaDiCaL has no --factor");
    await refute(ground("pigeons", 8, "aspif"), ["--factor", "--factordelay=0", "--no-binary"]);
    const variables = Number(readFileSync(cnf, "latin1").split(" ")[2]);
    expect(readFileSync(drat, "latin1")).toContain(`${variables + 1} `);
    await expectImported();
    for (const binary of ["--binary", "--no-binary"]) {
      runTool("cadical", ["-q", "--factor", "--factordelay=0", "--lrat", binary, cnf, lrat]);
      expect((await checkExport(program, cnf, { map, lrat })).inconsistent).toBe(true);
    }
  });
});
