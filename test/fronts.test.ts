// Each case goes through the command line and through the library, which must agree byte for byte.
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { beforeEach, expect, it } from "vitest";
import * as drupe from "../src/index.js";
import { cli, PAPER, PETERSEN, PIGEONS, read, useScratchFolder, write } from "./cli/support.js";

useScratchFolder();
beforeEach(async () => {
  write("even.lp", "a :- not b. b :- not a. :- a. :- b.");
  await drupe.prove("even.lp", { output: "even.drupe" });
  const dimacs = await drupe.toDimacs(...paper, { lrat: true });
  await dimacs.write({
    cnf: "paper.cnf",
    drat: "paper.drat",
    lrat: "paper.lrat",
    map: "paper.map",
  });
  write("heavy.lp", "{a; b}. #minimize{a=2000000000; b=2000000000}@0.");
  write("cut.drupe", read("samples/paper.drupe").replace(/^a 0.*/ms, ""));
});

const [paper, petersen, pigeons] = [PAPER, PETERSEN, PIGEONS].map((pair) => pair.split(" "));
const GAPS = ["samples/parity-qbf-3.sm", "samples/parity-qbf-3.log"];
const PAIR = "-o out.program --proof-out out.proof";
const CONVERTED = "-o out.proof --program-out out.program";

const savePair = async (made, options?) => {
  const { program, proof } = await made;
  await drupe.writeProgram(program, "out.program", options);
  await drupe.writeProof(proof, "out.proof");
};
const smodels = { format: "smodels" } as const;

/** A command line, and the calls that write the same files or give parts of the same report. */
const CASES = {
  [`check ${PIGEONS}`]: async () => {
    const { verdict, ...result } = await drupe.check(...pigeons);
    return { verdict, result };
  },
  [`check ${GAPS.join(" ")}`]: async () => {
    const { rejection } = await drupe.check(...GAPS);
    expect(rejection).toMatchObject({ code: "not-rup", hint: expect.stringContaining("--repair") });
    return { rejection };
  },
  "trim samples/paper.sm cut.drupe -o out.proof": async () => {
    const { rejection } = await drupe.trim(paper[0], "cut.drupe").catch((error) => error);
    expect(rejection.hint).toContain("incomplete");
    return { rejection };
  },
  [`trim ${PETERSEN} --fixpoint -o out.proof --core out.program`]: async () => {
    const { core, proof, rounds } = await drupe.trim(...petersen, { fixpoint: true, core: true });
    await savePair({ program: core, proof });
    return { result: { rounds } };
  },
  [`convert ${PIGEONS} --strict ${CONVERTED}`]: () =>
    savePair(drupe.convert(...pigeons, { strict: true })),
  [`convert ${PAPER} --to wasp ${CONVERTED}`]: () =>
    savePair(drupe.convert(...paper, { to: "wasp" })),
  [`convert ${GAPS.join(" ")} --repair ${CONVERTED}`]: () =>
    savePair(drupe.convert(...GAPS, { repair: true })),
  [`convert even.lp even.drupe --format smodels ${CONVERTED}`]: async () => {
    await savePair(drupe.convert("even.lp", "even.drupe", smodels), smodels);
    return { verdict: (await drupe.check("out.program", "out.proof")).verdict };
  },
  [`normalize even.lp even.drupe --format smodels ${PAIR}`]: () =>
    savePair(drupe.normalize("even.lp", "even.drupe", smodels), smodels),
  [`expand ${PIGEONS} --weights bdd ${PAIR}`]: () =>
    savePair(drupe.expandWeights(...pigeons, { weights: "bdd" })),
  [`run ${PIGEONS} --passes expand,normalize,trim ${PAIR}`]: () =>
    savePair(drupe.pipe(...pigeons, "expand,normalize,trim")),
  "bound samples/cover.lp --cost 3 --format smodels -o out.program": async () =>
    drupe.writeProgram(await drupe.bound("samples/cover.lp", [3]), "out.program", smodels),
  "bound heavy.lp --cost 2000000001 -o out.program": async () => {
    const warnings = [];
    const onWarning = (text) => warnings.push(text);
    await drupe.writeProgram(
      await drupe.bound("heavy.lp", [2e9 + 1], { onWarning }),
      "out.program",
    );
    expect(warnings).toEqual([expect.stringMatching(/sum to 4000000000, and clasp refuses/)]);
    return { warnings };
  },
  [`to-dimacs ${PIGEONS} --trim -o out.cnf --drat out.drat --lrat out.lrat --map out.map`]:
    async () => {
      const dimacs = await drupe.toDimacs(...pigeons, { trim: true, lrat: true });
      await dimacs.write({ cnf: "out.cnf", drat: "out.drat", lrat: "out.lrat", map: "out.map" });
    },
  "check-export samples/paper.sm paper.cnf --map paper.map --lrat paper.lrat": async () => {
    const files = { map: "paper.map", lrat: "paper.lrat" };
    const { verdict, ...result } = await drupe.checkExport(paper[0], "paper.cnf", files);
    return { verdict, result };
  },
  [`convert samples/paper.sm paper.drat --from drat --cnf paper.cnf --map paper.map ${CONVERTED}`]:
    () =>
      savePair(
        drupe.convert(paper[0], "paper.drat", { from: "drat", cnf: "paper.cnf", map: "paper.map" }),
      ),
  "to-dimacs samples/paper.sm --loops none -o out.cnf": async () => {
    const warnings = [];
    const options = { loops: "none", onWarning: (text) => warnings.push(text) } as const;
    await (await drupe.toDimacs(paper[0], undefined, options)).write({ cnf: "out.cnf" });
    expect(warnings).toHaveLength(1);
    return { warnings };
  },
  [`prove ${pigeons[0]} --seed 3 -o out.proof`]: async () => {
    const { proof, conflicts, decisions } = await drupe.prove(pigeons[0], { seed: 3 });
    await drupe.writeProof(proof, "out.proof");
    expect(conflicts).toBeGreaterThan(0);
    return { result: { conflicts, decisions } };
  },
  "prove samples/cover.lp --optimize --strategy cores -o out.proof": async () => {
    const options = { optimize: true, strategy: "cores", output: "out.proof" } as const;
    const { cost, steps } = await drupe.prove("samples/cover.lp", options);
    expect(steps?.p).toBeGreaterThan(0);
    return { result: { answerSet: { cost }, proof: { steps } } };
  },
  "prove samples/cover.lp --optimize -o out.proof --model out.model": async () => {
    const options = { optimize: true, output: "out.proof", model: "out.model" };
    const { cost, shown } = await drupe.prove("samples/cover.lp", options);
    return { result: { answerSet: { cost, shown } } };
  },
  [`explain ${PAPER} --dot out.dot`]: async () => {
    const { explanation, toDot } = await drupe.explain(...paper);
    write("out.dot", toDot());
    return { result: { explanation } };
  },
  "certify samples/cover.lp --claim samples/cover.said": async () => {
    const { verdict, claim } = await drupe.certify("samples/cover.lp", {
      claim: "samples/cover.said",
    });
    return { verdict, result: { claim } };
  },
  [`stats ${PETERSEN}`]: async () => ({ result: await drupe.stats(...petersen) }),
};

/** The files that a case has written, which are removed. */
function takeOutputs(): Record<string, string> {
  const names = readdirSync(".").filter((name) => name.startsWith("out."));
  const contents = names.map((name) => [name, readFileSync(name, "latin1")]);
  for (const name of names) rmSync(name);
  return Object.fromEntries(contents);
}

it.each(Object.keys(CASES))("%s", async (line) => {
  const report = JSON.parse((await cli(`${line} --json`)).out);
  const files = takeOutputs();
  expect(report.error).toBeNull();
  expect(report).toMatchObject((await CASES[line]()) ?? {});
  expect(takeOutputs()).toEqual(files);
});

it("takes options without effect in the library, which the command line refuses", async () => {
  await drupe.expandWeights(pigeons[0], undefined, { threshold: 3 });
  await drupe.convert(...paper, { conflicts: 5 });
  expect((await cli(`expand ${pigeons[0]} --threshold 3`)).code).toBe(2);
  expect((await cli(`convert ${PAPER} --conflicts 5`)).code).toBe(2);
});
