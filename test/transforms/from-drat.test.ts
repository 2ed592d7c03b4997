import { describe, expect, it } from "vitest";
import { readExport } from "../../src/audit/export.js";
import { type ConvertOptions, check, convert, toDimacs } from "../../src/index.js";
import type { Program } from "../../src/model/program.js";
import { Proof } from "../../src/model/proof.js";
import { withInputs } from "../../src/tasks/check-export.js";
import { Draft } from "../../src/transforms/dimacs/import/draft.js";
import { Restatement } from "../../src/transforms/dimacs/import/restate.js";
import { countingSteps, ENCODINGS, exported, oneWeightRule, range } from "../audit/support.js";
import { cli, PIGEONS, read, useScratchFolder, write } from "../cli/support.js";
import { buildProgram } from "../oracles/build.js";
import { dratRefutation, parseCnf } from "../oracles/clausal.js";
import { proofOf } from "../oracles/exhaustive-prover.js";
import { randomProgram } from "../oracles/random.js";
import { expectRefutes, forSeeds, programFrom, provedProgram } from "../support.js";

async function imported(
  program: Program,
  { cnf, map },
  drat?: string,
  options: ConvertOptions = {},
) {
  const text = drat ?? dratRefutation(parseCnf(cnf));
  const files = { from: "drat", cnf: { text: cnf }, map: { text: map } } as const;
  return (await convert(program, { text, name: "drat" }, { ...files, ...options })).proof;
}

describe("a refutation of an export becomes a proof", () => {
  it("for tight programs with every kind of rule, also a strict one", () =>
    forSeeds(300, async (seed) => {
      const program = randomProgram(seed, { inconsistent: 1, loops: false });
      const files = await exported(program, undefined, { weights: ENCODINGS[seed % 4] });
      const options = { trim: seed % 3 === 0, strict: seed % 5 === 0 };
      await expectRefutes(
        program,
        await imported(program, files, undefined, options),
        options.strict,
      );
    }));

  it("with loop formulas, for which a weight rule on a loop may need a repair", () =>
    forSeeds(200, async (seed) => {
      const repair = seed % 2 === 0;
      const program = randomProgram(seed, { inconsistent: 1, weights: repair });
      const files = await exported(program, undefined, { loops: seed % 3 ? "lazy" : "all" });
      await expectRefutes(program, await imported(program, files, undefined, { repair }));
    }));

  it("from our own DRAT, with its extensions, deletions and sums", () =>
    forSeeds(100, async (seed) => {
      const { program, proof } = await provedProgram(seed, { weights: false, sparse: false });
      const steps = [...(seed % 2 ? countingSteps(program) : []), ...proof.steps()];
      const dimacs = await toDimacs(program, proofOf(steps, proof.dialect));
      const [cnf, drat, map] = (["cnf", "drat", "map"] as const).map(dimacs.toString);
      await expectRefutes(program, await imported(program, { cnf, map }, drat));
    }));

  it("for a wide disjunction", async () => {
    const head = range(40, 2);
    const others = [2, 41].flatMap((atom) => [
      { head: [atom], body: [-1] },
      { head: [], body: [-atom] },
    ]);
    const program = buildProgram([{ head: [1], body: [-42] }, { head, body: [1] }, ...others]);
    await expectRefutes(program, await imported(program, await exported(program)));
  });
});

it("ties each circuit to its weight body, wide ones by counting", async () => {
  const counted = new Set<string>();
  await forSeeds(90, async (seed) => {
    const weights = ENCODINGS[1 + (seed % 3)];
    const program = oneWeightRule(seed, 4, weights === "subsets" ? 10 : 24);
    const { cnf, map } = await exported(program, undefined, { weights });
    const draft = new Draft(program.maxAtom);
    const restatement = new Restatement(program, draft, 0);
    await withInputs({}, (open) =>
      readExport(open({ text: cnf }), open({ text: map }), restatement),
    );
    restatement.endCircuit();
    draft.flush();
    const result = await check(program, new Proof("wasp", "ties", draft.pages), {
      derivation: true,
    });
    expect(result.rejection).toBeUndefined();
    if (result.steps.p) counted.add(weights);
  });
  expect([...counted].sort()).toEqual(["bdd", "network"]);
});

describe("a step that is not RUP", () => {
  const CUBE = `{x_1; x_2; x_3; x_4; x_5}. :- x_4, x_5. ${range(8, 0)
    .map((bits) => `:- ${range(3).map((a) => `${bits & (1 << (a - 1)) ? "not " : ""}x_${a}`)}.`)
    .join(" ")}`;
  const run = async (steps: string) => {
    const program = await programFrom(CUBE);
    const proof = await imported(
      program,
      await exported(program),
      `${steps.replaceAll("|", " 0\n")} 0\n`,
    );
    await expectRefutes(program, proof);
  };
  const END = "1 2|1|2|";

  it.each([
    ["a conjunction", `9 -1 -2|-9 1|-9 2|-9|-1|2|`],
    ["a conjunction, short clauses first", `-9 1|-9 2|9 -1 -2|-9|-1|2|`],
    ["an exclusive or", `-9 1 2|9 -1 2|9 1 -2|-9 -1 -2|9 1|9|1|`],
    ["a factor of several clauses", `9 2|9 -2|-9 1 3|9|1|2|`],
    ["a factor, by its long clauses", `1 2 -9|1 -2 -9|9 3|${END}`],
    ["two new variables at once", `8 9 1|d 7 1|${END}`],
  ])("may define a new variable: %s", (_, steps) => run(steps));

  it.each([
    [`c note\n1 2|-4|${END}`, 3],
    [`9 1|5 -5|-9 4|${END}`, 3],
    [`9|-9|`, 2],
  ])("is otherwise refused by line, with the solver's options: %j", async (steps, line) => {
    await expect(run(steps)).rejects.toMatchObject({
      rejection: {
        code: "not-rup",
        file: "drat",
        line,
        hint: expect.stringContaining("--no-block"),
      },
    });
  });

  it("may be the empty clause, unspelled", async () => {
    await run("1 2|1|2");
    await expect(run("1 2")).rejects.toThrow("drat: the proof ends without the empty clause");
  });
});

describe("convert --from drat", () => {
  useScratchFolder();
  const FROM = "--from drat --cnf a.cnf --map a.map -o a.drupe";

  it.each(["--binary", ""])("reads compressed DRAT %s", async (binary) => {
    await cli(
      `to-dimacs ${PIGEONS} --weights auto -o a.cnf --map a.map --drat a.drat.gz ${binary}`,
    );
    const { out } = await cli(`convert samples/pigeons-card-5.sm a.drat.gz ${FROM} --json`);
    expect(JSON.parse(out)).toMatchObject({ verdict: "verified", result: { from: "drat" } });
    expect((await cli("check samples/pigeons-card-5.sm a.drupe")).code).toBe(0);
  });

  it("trusts neither the CNF nor the map", async () => {
    write("some.lp", "{a}. :- a. b :- not a.");
    await cli("to-dimacs some.lp -o a.cnf --map a.map");
    write("a.cnf", read("a.cnf").replace("\n-1 0", "\n-2 0"));
    write("a.drat", "0\n");
    const { code, err } = await cli(`convert some.lp a.drat ${FROM}`);
    expect([code, err]).toEqual([
      1,
      expect.stringMatching(/a.cnf: it has a clause that does not follow/),
    ]);
  });

  it.each(["--from drat --cnf a.cnf", "--map a.map"])("refuses %s alone", async (flags) => {
    expect(await cli(`convert ${PIGEONS} ${flags}`)).toMatchObject({
      code: 2,
      err: expect.stringContaining("--map"),
    });
  });
});
