// With every suspect on, an instrumented copy has the answer sets of its source.
// DRUPE_EXAMPLES names a folder of further .lp files to try, such as clingo's examples.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Copier } from "../../src/explain/source/copier.js";
import type { Copy } from "../../src/explain/source/copy.js";
import { PREFIX } from "../../src/explain/source/instrument.js";
import { readStatements } from "../../src/explain/source/statements.js";
import { findSuspects } from "../../src/explain/source/suspects.js";
import { type GroundOptions, groundProgram } from "../../src/io/grounder/ground.js";
import { programToString } from "../../src/io/programs/write-program.js";
import type { Program } from "../../src/model/program.js";
import { randomSource } from "../oracles/random-source.js";
import { lacks, runTool } from "./support.js";

const MOST_MODELS = 1000;

/** Sorted, or only their number if there are many. */
function answerSets(program: Program, assumed: readonly number[] = []): string[] | string {
  const assume = `6 ${assumed.length} ${assumed.join(" ")}\n0\n`;
  const aspif = programToString(program, { format: "aspif" }).replace(/0\n$/, assume);
  const flags = [`${MOST_MODELS}`, "--eq=0", "--opt-mode=ignore", "--outf=2", "--time-limit=20"];
  const { Call, Models } = JSON.parse(runTool("clasp", flags, aspif).stdout);
  const witnesses: { Value: string[] }[] = Call[0].Witnesses ?? [];
  if (Models.More === "yes") return `at least ${Models.Number}`;
  const own = (atoms: string[]): string[] => atoms.filter((atom) => !atom.startsWith(PREFIX));
  return witnesses.map(({ Value }) => own(Value).sort().join(" ")).sort();
}

async function compare(file: string, bytes: Uint8Array, original: Program, options: GroundOptions) {
  const statements = await readStatements([{ file, bytes }]);
  const ground = async (source: Uint8Array) => (await groundProgram([source], options)).program;
  const rejoin = (some: typeof statements) =>
    ground(Buffer.from(some.map(({ text }) => text).join("\n"), "latin1"));
  expect(answerSets(await rejoin(statements)), "split").toEqual(answerSets(original));

  const expected = answerSets(await rejoin(statements.filter(({ kind }) => kind !== "idle")));
  const suspects = findSuspects(statements);
  const copier = new Copier(statements, options);
  for (const plan of [
    { statements: suspects.statements, facts: [], instances: false },
    { ...suspects, instances: true },
  ]) {
    const copy = (await copier.ground(plan, Infinity)) as Copy;
    const on = [copy.open, ...copy.switches.values(), ...copy.freeFacts().keys()];
    expect(answerSets(copy.program, on), JSON.stringify(plan)).toEqual(expected);
  }
}

async function compareText(text: string): Promise<void> {
  const bytes = Buffer.from(text);
  await compare("in", bytes, (await groundProgram([bytes])).program, {});
}

describe.skipIf(lacks("instrumented copies", "gringo", "clasp"))("an instrumented copy", () => {
  test.each([
    '{ p("a.b"; "%*"; "\\":-") }. %* :- . %* nested. *% *% :- p("a.b"), % :- .\n not p("%*").',
    "#const n=2. #const p=1. p. q(1..n). 1 { r(X) : q(X) } n-1 :- p. #show r/1.",
    "d(1;2;3). { a(X) } :- d(X). :- a(X;Y), d(X), d(Y), X+Y=5. :- a(X), a(X+1;3), X=1.",
    "d(1..3). { e(X,Y) : d(Y) } = 1 :- d(X). :- d(Y), not e(_,Y). :- e(X,_), e(_,X), X > 3.",
    "d(1..3). { a(X) } :- d(X). :- a(X) : d(X). :- not a(X) : d(X), X > 1; a(1).",
    "w(a,2). w(b,3). 2 #sum { W,I : t(I) : w(I,W) } 4. #min { W : u(I) : w(I,W) } = 2.",
    "d(1..2). #count { X : a(X) : d(X); 1 : b } != 1. 1 < { c; not b; not not a(1) } < 3.",
    "-a(1). { a(1..2); -b }. :- -b, not -a(2). -b :- a(2).",
    "{ a; b }. not a :- b. not not b :- a. #false :- not a, not b. #true :- a. 1 < 2 :- b.",
    "d(-2..2). { a(X) } :- d(X). |X| < 2 :- a(X). b(X) | c(X) :- a(X). x | y. z; v :- x.",
    "d(0..1). 1/X { a(X); b(X) } :- d(X). (1;2) { c; e } 2. 1..2 { f; g; h }.",
    "{ a; b; c }. N { x; y } N :- N = #count { 1 : a; 2 : b }. :- N = { a; b; c }, N > 2.",
    "a. #program other(k). :- a. b(k). #program base. { c }. :- c, a.",
    "#external e. [true] #external f(X) : d(X). d(1). { a }. :- a, e. :- f(1).",
    "{ e(1,2); e(2,1) }. #edge (X,Y) : e(X,Y). #heuristic e(1,2). [1,true] :~ e(2,1). [1@2]",
    "p'(1). _q(a'). { r(X',_Y) } :- p'(X'), _q(_Y). :- r(X',_Y), X' > 1. #defined s/0.",
  ])("keeps the answer sets of %s", compareText);

  test("keeps those of random programs", async () => {
    for (let seed = 0; seed < 40; seed++) {
      const { encoding, facts } = randomSource(seed);
      await compareText(`${encoding.map(({ text }) => text).join("\n")}\n${facts.join(". ")}.`);
    }
  });

  const folder = process.env.DRUPE_EXAMPLES;
  const files = folder ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [];
  const examples = files.filter((file) => file.endsWith(".lp")).sort();
  test.for(examples)("keeps those of %s", async (name, { skip }) => {
    const file = join(folder as string, name);
    const options = { signal: AbortSignal.timeout(30_000) };
    const loaded = await groundProgram([file], options).catch((error) => skip(error.message));
    await compare(file, readFileSync(file), loaded.program, options);
  });
});
