import { cpSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, it } from "vitest";
import { reportSchema, resultSchemas } from "../../src/reports.js";
import { cli, PAPER, PIGEONS, ROOT, read, useScratchFolder } from "./support.js";

useScratchFolder();
beforeEach(() => cpSync(join(ROOT, "test/released/files"), ".", { recursive: true }));

const CASES: [line: string, exitCode: number, verdict: string | null, rest?: object][] = [
  [`check ${PAPER}`, 0, "verified", { result: { dialect: "full", steps: { b: 8, l: 1 } } }],
  [`trim ${PAPER} -o q --core c`, 0, "verified", { outputs: { output: "q", core: "c" } }],
  [`convert ${PIGEONS} -o q --repair`, 0, "verified", { result: { repairs: { repaired: [] } } }],
  [`to-dimacs ${PAPER} -o f --solve`, 20, "unsatisfiable", { result: { loops: "proof" } }],
  [
    "check-export samples/paper.sm clash.cnf --map clash.map",
    1,
    "not-verified",
    { result: { inconsistent: false }, rejection: { code: "bad-export" } },
  ],
  [`normalize ${PAPER} -o p`, 0, "verified", { warnings: [expect.any(String)] }],
  ["expand samples/pigeons-card-5.sm -o p", 0, null, { result: { after: { weightRules: 0 } } }],
  [
    `run ${PAPER} --passes normalize -o p --proof-out q`,
    0,
    "verified",
    { result: { movedAtom: 6 } },
  ],
  ["bound samples/cover.lp --cost -2 -o p", 0, null, { result: { cost: [-2] } }],
  [
    "prove samples/cover.lp --optimize -o q",
    30,
    "optimum",
    { result: { answerSet: { cost: [5] } } },
  ],
  ["prove samples/paper.sm -o q --model m", 20, "unsatisfiable", { outputs: { output: "q" } }],
  ["check-model samples/cover.lp -", 0, "verified", { result: { cost: [7], optimal: false } }],
  [
    "certify samples/cover.lp --claim samples/cover.said -o ev",
    0,
    "verified",
    {
      inputs: { claim: "samples/cover.said" },
      outputs: { output: "ev" },
      result: { claim: { kind: "optimum" } },
    },
  ],
  [`explain ${PAPER}`, 0, "verified", { result: { explanation: { loops: [[1, 2]] } } }],
  ["explain samples/cover.lp", 10, "satisfiable", { result: { explanation: null } }],
  [`stats ${PAPER}`, 0, null, { result: { program: { rules: 8, tight: false } } }],
  [
    "trim samples/cover.lp samples/paper.drupe -o q",
    1,
    "not-verified",
    { rejection: { file: "samples/paper.drupe", line: 1 }, outputs: {}, result: null },
  ],
  ["stats samples/paper.drupe", 2, null, { error: { kind: "input", line: 1 } }],
  ["check --mistyped", 2, null, { command: "check", error: { kind: "usage" } }],
  ["mistyped", 2, null, { command: null, error: { kind: "usage" } }],
];

it.each(CASES)("reports on %s", async (line, exitCode, verdict, rest = {}) => {
  const { code, out } = await cli(`${line} --json`, { stdin: "Answer: 1\nin(2) in(4) in(5)\n" });
  const report = JSON.parse(out);
  // Parsing drops what the schema lacks, so this also finds fields that it does not describe.
  expect(reportSchema.parse(report)).toEqual(report);
  expect(report).toMatchObject({ schemaVersion: 1, exitCode, verdict, ...rest });
  expect(code).toBe(exitCode);
});

it("has a case for every command", () => {
  const tried = CASES.map(([line]) => line.split(" ")[0]);
  expect(tried).toEqual(expect.arrayContaining(Object.keys(resultSchemas)));
});

it("leaves standard output to a result, and is then alone on standard error", async () => {
  const { out, err } = await cli(`normalize ${PAPER} --json`);
  await cli("normalize samples/paper.sm -o p");
  expect(out).toBe(read("p"));
  expect(reportSchema.parse(JSON.parse(err)).outputs).toEqual({ output: "-" });
});
