// Every export passes the audit, and its LRAT proof with it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { checkExport, programToString, toDimacs } from "../../src/index.js";
import { cli, PIGEONS, ROOT, read, useScratchFolder, write } from "../cli/support.js";
import { buildProgram } from "../oracles/build.js";
import { checkDrat, checkLrat } from "../oracles/clausal.js";
import { exhaustiveProof, mutated, proofOf, STYLES } from "../oracles/exhaustive-prover.js";
import { randomProgram } from "../oracles/random.js";
import { forSeeds, programFrom, provedProgram, solved } from "../support.js";
import { audited, countingSteps, ENCODINGS, exported, oneWeightRule, range } from "./support.js";

const WEIGHTS = ["propagator", ...ENCODINGS] as const;

async function expectAccepted(program, files) {
  const { rejection, inconsistent } = await audited(program, files);
  expect(rejection).toBeUndefined();
  expect(inconsistent).toBe(files.lrat !== undefined);
}

describe("the audit accepts", () => {
  it("exports without a proof, in every loop mode and encoding, from both formats", () =>
    forSeeds(400, async (seed) => {
      const format = seed % 2 ? "smodels" : "aspif";
      const text = await programToString(randomProgram(seed), { format });
      const loops = (["none", "lazy", "all"] as const)[seed % 3];
      const options = { loops, weights: ENCODINGS[(seed >>> 1) % 4] };
      await expectAccepted(text, await exported(await programFrom(text), undefined, options));
    }));

  it("exports of proofs, with their LRAT", () =>
    forSeeds(400, async (seed) => {
      const { program, proof } = await provedProgram(seed);
      const options = { weights: WEIGHTS[seed % 5], trim: seed % 7 < 3, lrat: true };
      await expectAccepted(program, await exported(program, proof, options));
    }));

  it("unchecked exports of damaged proofs", () =>
    forSeeds(200, async (seed) => {
      const program = randomProgram(seed, { maxAtoms: 4 });
      const { steps, dialect } = exhaustiveProof(program, STYLES[seed % 4], seed);
      const proof = proofOf(mutated([...steps, { kind: "a", numbers: [] }], seed), dialect);
      const options = { unchecked: true, weights: WEIGHTS[seed % 5] };
      await expectAccepted(program, await exported(program, proof, options));
    }));

  it("proofs that count over extension variables", () =>
    forSeeds(60, async (seed) => {
      const { program, proof } = await provedProgram(seed, { sparse: false });
      const steps = [...countingSteps(program), ...proof.steps()];
      const options = { weights: WEIGHTS[seed % 5], lrat: true };
      const dimacs = await toDimacs(program, proofOf(steps, proof.dialect), options);
      const [cnf, drat, lrat, map] = (["cnf", "drat", "lrat", "map"] as const).map(dimacs.toString);
      expect(map).toMatch(/"kind":"count".*"origin":"sum","premises"/s);
      checkDrat(cnf, drat);
      checkLrat(cnf, lrat);
      await expectAccepted(program, { cnf, map, lrat });
    }));

  it("the circuits of wide weight bodies", () =>
    forSeeds(90, async (seed) => {
      const weights = ENCODINGS[1 + (seed % 3)];
      const program = oneWeightRule(seed, 5, weights === "subsets" ? 10 : 60);
      await expectAccepted(program, await exported(program, undefined, { weights }));
    }));

  it("a subset of more literals than the stack has room for", async () => {
    const body = range(30_000);
    const rule = { head: [], body, weights: body.map(() => 1), bound: body.length };
    const program = buildProgram([{ head: body, choice: true, body: [] }, rule]);
    await expectAccepted(program, await exported(program, undefined, { weights: "subsets" }));
  });

  it.each(["full", "wasp"] as const)("a wide disjunction in the %s dialect", async (dialect) => {
    const head = range(40, 3);
    const program = buildProgram([
      { head: [1, 2], choice: true, body: [] },
      { head, body: [1, -2] },
      { head, body: [1, 2], weights: [1, 1], bound: 2 },
      { head: [3], body: [4] },
      { head: [4], body: [3] },
      { head: [], body: [-3] },
      { head: [], body: [-42] },
    ]);
    await expectAccepted(program, await exported(program));
    await expectAccepted(
      program,
      await exported(program, await solved(program, dialect), { lrat: true }),
    );
  });

  it.each([
    "asp 1 0 0 incremental\n5 1 0\n5 2 1\n5 3 3\n5 3 0\n1 0 1 4 0 2 1 -3\n6 1 -4\n10 a 9\n0\n",
    "asp 1 0 0\n1 1 2 1 2 0 0\n8 0 1 1 1\n8 1 0 2 2 -1\n8 1 1 1 3\n4 3 a\nb 1 7\n2 0 1 9 -1\n5 4 0\n0\n",
    "asp 2 0 0\n1 1 1 1 0 0\n4 0 5 1 a\n4 1 0 0\n4 2 0 1 -6\n7 0 1 -1 0 1 2\n3 1 7\n8 0 0 1 1\n0\n",
    "90 0\n91 2 2\n91 3 1\n92 4\n6 0 1 1 2 5\n2 5 2 1 1\n 2 3\r\n0\n2 a b\n0\nB+\n5\n0\nB-\n0\nE\n6\n0\n1",
  ])("externals, edges and directives: %j", async (text) => {
    await expectAccepted(text, await exported(await programFrom(text)));
  });

  it("the units that the first release wrote for a body with a literal and its complement", async () => {
    const map = JSON.stringify({
      version: 1,
      variables: [
        ...range(2).map((atom) => ({ variable: atom, kind: "atom", atom })),
        { variable: 3, kind: "body", literals: [-1, 1] },
      ],
      clauses: [
        { clause: 1, origin: "body", variable: 3 },
        { clause: 2, origin: "support", atom: 2 },
      ],
    });
    await expectAccepted(await programFrom("{a}. b :- a, not a."), {
      cnf: "p cnf 3 2\n-3 0\n-2 0\n",
      map,
    });
  });

  it("a map in any layout, and files in pieces of any size", async () => {
    const { program, proof } = await provedProgram(4);
    const { cnf, map, lrat = "" } = await exported(program, proof, { lrat: true });
    const { variables, clauses } = JSON.parse(map);
    variables[0].name = 'p("}],\\")';
    async function* bytewise(text: string) {
      yield* text;
    }
    const aspif = await programToString(program, { format: "aspif" });
    for (const indent of [0, 2]) {
      const sorted = JSON.stringify({ clauses, note: [{}], variables, version: 1 }, null, indent);
      const files = { map: bytewise(sorted), lrat: bytewise(lrat) };
      const result = await checkExport(bytewise(aspif), bytewise(`c note\n${cnf}`), files);
      expect(result).toMatchObject({ inconsistent: true, clauses: clauses.length });
    }
  });
});

describe("check-export", () => {
  useScratchFolder();

  it("gives the whole verdict from compressed files and binary LRAT", async () => {
    await cli(`to-dimacs ${PIGEONS} -o a.cnf.gz --map a.map.gz --lrat a.lrat.gz --binary`);
    write("a.sm.gz", gzipSync(read("samples/pigeons-card-5.sm")) as never);
    const { code, out, err } = await cli(
      "check-export a.sm.gz a.cnf.gz --map a.map.gz --lrat a.lrat.gz",
    );
    expect([code, out]).toEqual([0, "s VERIFIED\n"]);
    expect(err).toMatch(/^the CNF follows.*so the program has no answer set\n$/s);
  });

  it("opens the files of the first release, and says that a text program is read for it", async () => {
    for (const name of ["clash.lp", "clash.cnf", "clash.map"])
      write(name, readFileSync(join(ROOT, "test/released/files", name), "utf8"));
    const { code, err } = await cli("check-export clash.lp clash.cnf --map clash.map");
    expect(code).toBe(0);
    expect(err).toMatch(/warning: clash.lp was read by drupe-tool's main reader/);
  });
});
