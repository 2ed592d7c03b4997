// What commit aa10cc7 promised. That release wrote the files and reports beside this test, and
// surface.json lists its flags and options. They are never to be regenerated.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, describe, expect, it } from "vitest";
import * as drupe from "../../src/index.js";
import { reportSchema } from "../../src/reports.js";
import { cli, read, useScratchFolder } from "../cli/support.js";

const fixture = (name) => readFileSync(join(import.meta.dirname, name), "utf8");
const { flags, options } = JSON.parse(fixture("surface.json"));
const REPORTS = fixture("reports.jsonl").trim().split("\n").map(JSON.parse);

useScratchFolder();
beforeEach(() => cpSync(join(import.meta.dirname, "files"), ".", { recursive: true }));

/** The value with each leaf replaced by its type, and each list by the shape of its first entry. */
function shapeOf(value) {
  if (Array.isArray(value)) return value.slice(0, 1).map(shapeOf);
  if (value === null || typeof value !== "object") return value === null ? null : typeof value;
  const fields = Object.entries(value).filter(([key]) => !/^(\d+|hint)$/.test(key));
  return Object.fromEntries(fields.map(([key, field]) => [key, shapeOf(field)]));
}

it.each(Object.keys(flags))("%s keeps its flags", async (command) => {
  const offered = (await cli(`${command} --help`)).out.match(/(?<=^ {2}|^ {2}-\w, )--?[\w-]+/gm);
  expect(offered).toEqual(expect.arrayContaining(flags[command].split(" ")));
});

describe("each released option is still taken", () => {
  const pair = ["clash.lp", "clash.drupe"];
  const operands = {
    readProgram: ["clash.lp"],
    readProof: ["clash.drupe"],
    writeProgram: ["clash.lp", "copy.lp"],
    programToString: ["clash.lp"],
    checkModel: ["cheap.lp", "best.model"],
    pipe: [...pair, "normalize"],
    prove: ["clash.lp"],
  };
  const values = {
    onProgress: () => {},
    signal: new AbortController().signal,
    from: "full",
    to: "full",
    format: "aspif",
    weights: "bdd",
    loops: "proof",
    only: ["a"],
    optimal: "best.drupe",
    original: "clash.lp",
    output: "out.drupe",
  };
  const valueFor = (name) =>
    values[name] ?? (/Limit$|^(threads|seed|conflicts|threshold)$/.test(name) ? 200 : true);
  it.each(Object.keys(options))("by %s", async (name) => {
    for (const option of options[name].split(" ")) {
      const given = { [option]: option === "threads" ? 1 : valueFor(option) };
      const files = option === "original" ? ["short.sm", "short.log"] : (operands[name] ?? pair);
      const call = Reflect.get(drupe, name)(...files, given).then(() => option);
      await expect(call).resolves.toBe(option);
    }
  });
});

it.each(REPORTS)("reports as before: $line", async ({ line, report }) => {
  expect(reportSchema.parse(report)).toMatchObject(report);
  const now = JSON.parse((await cli(`${line} --json`)).out);
  const { schemaVersion, command, exitCode, verdict, inputs, outputs } = report;
  expect(now).toMatchObject({ schemaVersion, command, exitCode, verdict, inputs, outputs });
  expect(shapeOf(now)).toMatchObject(shapeOf(report));
});

it.each([
  "check clash.lp clash.drupe",
  "check clash.lp trimmed.drupe --backward",
  "check clash.lp strict.drupe --strict",
  "check short.sm short.log",
  "check short.aspif short.drupe",
  "check normal.lp normal.drupe",
  "check piped.lp piped.drupe",
  "check cheaper.lp best.drupe",
  "check-model cheap.lp best.model --optimal best.drupe",
  "convert short.sm short.log --original clash.lp -o lifted.drupe",
])("verifies released files: %s", async (line) => {
  expect(await cli(`${line} -q`)).toMatchObject({ code: 0, out: "s VERIFIED\n" });
});

it("writes maps with the released fields", async () => {
  await cli("to-dimacs clash.lp clash.drupe -o new.cnf --map new.map");
  const [before, now] = ["clash.map", "new.map"].map((path) => JSON.parse(read(path)));
  expect(now.version).toBe(1);
  for (const list of ["variables", "clauses"]) {
    const shapes = before[list].map((entry) => expect.objectContaining(shapeOf(entry)));
    expect(now[list].map(shapeOf)).toEqual(expect.arrayContaining(shapes));
  }
});
