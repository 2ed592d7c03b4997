// Clashes and fixes, judged by clingo on programs that the test weakens by itself.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { explain, type SourceExplanation } from "../../src/index.js";
import { bounded, constraint, randomSource, type Source } from "../oracles/random-source.js";
import { lacks, runTool } from "./support.js";

const RUNS = 100 * Number(process.env.DRUPE_TEST_SCALE ?? 1);

function clingo(lines: readonly string[], ...flags: string[]): string {
  // clasp 3.3 loses answer sets of disjunctive programs in its preprocessing.
  const { stdout } = runTool("clingo", ["--eq=0", ...flags], lines.join("\n"));
  expect(stdout).toMatch(/SATISFIABLE|OPTIMUM/);
  return stdout;
}

const isConsistent = (lines: readonly string[]): boolean =>
  !clingo(lines, "--opt-mode=ignore").includes("UNSATISFIABLE");

async function explained({ encoding, facts }: Source) {
  const files = [
    { name: "encoding", text: encoding.map(({ text }) => text).join("\n") },
    { name: "facts", text: facts.map((fact) => `${fact}.`).join("\n") },
  ];
  const result = await explain(files, undefined, { fix: true, minimal: true });
  return result.status === "inconsistent" ? result.source : undefined;
}

/** The program with only these statements and instances, these facts, and the others open. */
function weakened(source: Source, clash: Pick<SourceExplanation, "statements" | "facts">) {
  const rules = source.encoding.flatMap(({ text, dropped, guarded }, index) => {
    const kept = clash.statements.find(({ line }) => line === index + 1);
    const instances = (kept?.instances ?? []).map((values) => {
      const tests = Object.entries(values).map(([name, value]) => `${name}=${value}`);
      return guarded?.(tests.join("; ")) ?? "";
    });
    return [dropped ?? text, ...instances];
  });
  const facts = clash.facts.map(({ text }) => text);
  return [...rules, ...facts, ...source.facts.map((fact) => `{ ${fact} }.`)];
}

function judgeClash(source: Source, { statements, facts, minimal }: SourceExplanation): void {
  expect(minimal).toBe(true);
  expect(isConsistent(weakened(source, { statements, facts }))).toBe(false);
  const whole = statements.map((statement) => ({ ...statement, instances: [{}] }));
  const all = source.facts.map((fact) => ({ ...facts[0], text: `${fact}.` }));
  for (const [i, { text, line, instances }] of statements.entries()) {
    expect(text).toBe(source.encoding[line - 1].text);
    const others = whole.toSpliced(i, 1);
    expect(isConsistent(weakened(source, { statements: others, facts: all })), text).toBe(true);
    for (const j of instances.keys()) {
      const fewer = statements.with(i, { ...statements[i], instances: instances.toSpliced(j, 1) });
      expect(isConsistent(weakened(source, { statements: fewer, facts })), text).toBe(true);
    }
  }
  for (const [i, { text, line }] of facts.entries()) {
    expect(text).toBe(`${source.facts[line - 1]}.`);
    const fewer = { statements: whole, facts: facts.toSpliced(i, 1) };
    expect(isConsistent(weakened(source, fewer)), text).toBe(true);
  }
}

function judgeFix({ encoding, facts }: Source, { fix, fixMinimal }: SourceExplanation): void {
  const removable = [
    ...encoding.flatMap(({ text, dropped, guarded }, i) => {
      if (!guarded) return text.startsWith(":~") ? [] : [text];
      return [dropped ?? "", guarded(`not off(encoding,${i + 1})`), `{ off(encoding,${i + 1}) }.`];
    }),
    ...facts.map((fact, i) => `${fact} :- not off(facts,${i + 1}). { off(facts,${i + 1}) }.`),
  ];
  const fewest = clingo([...removable, ":~ off(F,L). [1,F,L]"]);
  expect(fixMinimal).toBe(true);
  expect(String(fix?.length)).toBe(/^Optimization : (\d+)/m.exec(fewest)?.[1] ?? "undefined");
  if (!fix) return;
  const removed = fix.map(({ file, line }) => `off(${file},${line}).`);
  expect(isConsistent([...removable, ...removed, `:- ${fix.length + 1} { off(F,L) }.`])).toBe(true);
}

/** One of the cases, with its choice rule given in pieces. */
function caseOf(encoding: string, instance: string, ...choices: Source["encoding"]): Source {
  const lines = (path: string): string[] => readFileSync(path, "utf8").trimEnd().split("\n");
  const pieces = (text: string) =>
    choices.find((choice) => choice.text === text) ??
    (text.startsWith(":- ") ? constraint(text.slice(3, -1)) : { text });
  const facts = lines(instance).flatMap((line) => line.match(/[a-z]+\(.*?\)/g) ?? []);
  const spread = (fact: string): string[] =>
    fact === "seat(1..3)" ? ["seat(1)", "seat(2)", "seat(3)"] : [fact];
  return { encoding: lines(encoding).map(pieces), facts: facts.flatMap(spread) };
}

describe.skipIf(lacks("explain against clingo", "clingo"))("explain against clingo", () => {
  const cases = "test/explain/cases";
  const seating = bounded("", "{ sits(G,S) : seat(S) }", "= 1", "guest(G)");

  test.each([
    ["samples/shifts.lp", "samples/week.lp", [4, 5], ["needs(tue,keys).", "away(owner,tue)."]],
    [`${cases}/seats.lp`, `${cases}/wishes.lp`, [2, 3], ["wants(g2,2).", "wants(g2,3)."]],
    [`${cases}/licence.lp`, `${cases}/people.lp`, [2], ["drives(p2)."]],
  ])("%s", async (encoding, instance, lines, facts) => {
    const source = caseOf(encoding, instance, seating);
    const found = (await explained(source)) as SourceExplanation;
    expect(found.statements.map(({ line }) => line)).toEqual(lines);
    expect(found.facts.map(({ text }) => text)).toEqual(facts);
    judgeClash(source, found);
    judgeFix(source, found);
  });

  test("on random programs, the clash is one, each member is needed, and no fix is smaller", async () => {
    const [statements, facts, fixes] = [new Set(), new Set(), new Set()];
    for (let seed = 0; seed < RUNS; seed++) {
      const source = randomSource(seed);
      const lines = [
        ...source.encoding.map(({ text }) => text),
        ...source.facts.map((f) => `${f}.`),
      ];
      try {
        const found = await explained(source);
        expect(found === undefined).toBe(isConsistent(lines));
        if (!found) continue;
        judgeClash(source, found);
        judgeFix(source, found);
        statements.add(found.statements.length);
        facts.add(found.facts.length);
        fixes.add(found.fix?.length);
      } catch (cause) {
        throw new Error(`seed ${seed}:\n${lines.join("\n")}`, { cause });
      }
    }
    for (const sizes of [statements, facts]) {
      expect([...sizes]).toEqual(expect.arrayContaining([0, 1, 2]));
    }
    expect([...fixes]).toEqual(expect.arrayContaining([1, 2]));
  });
});
