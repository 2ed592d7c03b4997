// wasp's logs of competition programs, all the way to a verified checker.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { convert, normalize, toDimacs, trim, writeProgram } from "../../src/index.js";
import { CORPUS, lacks, runTool } from "./support.js";

const folder = mkdtempSync(join(tmpdir(), "drupe-real-"));
afterAll(() => rmSync(folder, { recursive: true }));
const [sm, log, cnf, lrat] = ["sm", "log", "cnf", "lrat"].map((name) => join(folder, name));

// Labyrinth's log is over a gigabyte, and wasp needs most of a minute for Visit-all.
const QUICK = ["HanoiTower", "KnightTourWithHoles", "RandomNonTight", "Sokoban"];

describe.skipIf(lacks("real logs", "corpus", "gringo", "wasp", "cake_lpr"))("wasp's log", () => {
  it.each(QUICK.flatMap((name) => [[name, false] as const, [name, true] as const]))(
    "of %s (normalized: %s) goes through trim, convert and to-dimacs to cake_lpr",
    async (name, isNormalized) => {
      const sources = ["encoding.lp", "instance.lp"].map((file) =>
        join(CORPUS, "real", name, file),
      );
      writeFileSync(sm, runTool("gringo", ["-o", "smodels", ...sources]).bytes);
      if (isNormalized) await writeProgram((await normalize(sm)).program, sm);
      const flags = ["--disable-simplifications", `--proof-log=${log}`];
      expect(runTool("wasp", flags, readFileSync(sm)).stdout).toContain("INCOHERENT");
      const trimmed = await trim(sm, log);
      const full = await convert(trimmed.program, trimmed.proof);
      expect([trimmed.searched, full.searched]).toEqual([undefined, undefined]);
      await (await toDimacs(full.program, full.proof, { lrat: true })).write({ cnf, lrat });
      expect(runTool("cake_lpr", [cnf, lrat]).stdout).toContain("s VERIFIED UNSAT");
    },
  );
});
