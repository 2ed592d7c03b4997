import {
  copyFileSync,
  createReadStream,
  existsSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import * as drupe from "../../src/index.js";
import { failure, PAPER, PIGEONS, sample, scratch } from "./support.js";

// biome-ignore lint/suspicious/noExplicitAny: these are the calls that the types would stop.
const untyped: any = drupe;

describe("inputs", () => {
  it.each<[string, (path: string) => drupe.Source]>([
    ["a path", (path) => path],
    ["a URL", (path) => pathToFileURL(path)],
    ["bytes", (path) => readFileSync(path)],
    ["a stream", (path) => createReadStream(path, { highWaterMark: 50 })],
    ["text", (path) => ({ text: readFileSync(path, "utf8") })],
  ])("may be %s", async (_, source) => {
    const { verdict, steps } = await drupe.check(source(PAPER[0]), source(PAPER[1]));
    expect([verdict, steps.b, steps.a]).toEqual(["verified", 8, 5]);
  });

  it("take their dialect from the option from", async () => {
    for (const proof of [PIGEONS[1], await drupe.readProof(PIGEONS[1])]) {
      const { verdict, dialect } = await drupe.check(PIGEONS[0], proof, { from: "full" });
      expect([verdict, dialect]).toEqual(["not-verified", "full"]);
    }
  });

  it("are streamed, so that an early fault leaves the rest unread", async () => {
    let chunks = 0;
    async function* endless() {
      yield "b 6 3 0\na 1 0\n";
      for (; chunks < 1000; chunks++) yield "d 1 0\n".repeat(50_000);
    }
    const { rejection } = await drupe.check(PAPER[0], endless(), { threads: 1 });
    expect(rejection?.line).toBe(2);
    expect(chunks).toBeLessThan(100);
  });

  it.runIf(existsSync("/proc/self/fd"))("are closed however the call ends", async () => {
    // Long enough that the reader cannot have reached its end.
    const long = join(scratch(), "long.log");
    writeFileSync(long, "d 1 0\n".repeat(1_000_000));
    const before = readdirSync("/proc/self/fd").length;
    const model = { atoms: [1] };
    expect((await drupe.checkModel(PAPER[0], model, { optimal: long })).reason).toBeDefined();
    const calls = [
      () => drupe.convert(PAPER[0], long, { strict: true, to: "wasp" }),
      () => drupe.convert(PAPER[0], long, { original: PIGEONS[0] }),
      () => drupe.expandWeights(PIGEONS[0], long, { weights: "subsets", subsetLimit: 1 }),
      () => drupe.writeProof(long, long),
    ];
    for (const call of calls) await expect(call()).rejects.toThrow(drupe.DrupeError);
    expect(readdirSync("/proc/self/fd").length).toBe(before);
  });

  it("give an InputError for a stream that fails while the program is read", async () => {
    const missing = createReadStream(sample("missing.log"));
    await expect(drupe.check(sample("petersen-11.sm"), missing)).rejects.toThrow(drupe.InputError);
  });
});

describe("outputs", () => {
  it("go to paths, URLs and streams", async () => {
    const folder = scratch();
    await drupe.writeProof(PAPER[1], pathToFileURL(join(folder, "proof.gz")));
    expect(gunzipSync(readFileSync(join(folder, "proof.gz")))).toEqual(readFileSync(PAPER[1]));
    const stream = new PassThrough();
    await drupe.writeProgram({ text: "a :- not b." }, stream, { format: "aspif" });
    expect(String(stream.read())).toBe("asp 1 0 0\n1 0 1 1 0 1 -2\n4 1 a 1 1\n4 1 b 1 2\n0\n");
    expect(stream.writableEnded).toBe(false);
  });

  it("never replace an input", async () => {
    const path = join(scratch(), "paper.sm");
    copyFileSync(PAPER[0], path);
    const calls = [
      () => drupe.writeProgram(path, path, { format: "text" }),
      () => drupe.prove(path, { output: path }),
      async () => (await drupe.toDimacs(path)).write({ cnf: path }),
    ];
    for (const call of calls)
      expect(await failure(call)).toContain("is the same file as the input");
    expect(readFileSync(path)).toEqual(readFileSync(PAPER[0]));
  });
});

describe("a call that the types would stop", () => {
  const [program, proof] = PAPER;
  it.each<[string, () => unknown]>([
    ["threads must be an integer from 1", () => untyped.check(program, proof, { threads: 0 })],
    ['not "2"', () => untyped.trim(program, proof, { threads: "2" })],
    ["not 1.5", () => untyped.normalize(program, proof, { threads: 1.5 })],
    ['did you mean "backward"?', () => untyped.check(program, proof, { backwards: true })],
    ["strict must be true or false", () => untyped.check(program, proof, { strict: "no" })],
    ["options must be an object, not null", () => untyped.check(program, proof, null)],
    ['did you mean "bdd"?', () => untyped.expandWeights(program, proof, { weights: "BDD" })],
    ["subsetLimit must be a whole", () => untyped.toDimacs(program, proof, { subsetLimit: NaN })],
    ["to must be one of full, wasp", () => untyped.convert(program, proof, { to: "drat" })],
    ["from must be one of", () => untyped.readProof(proof, { from: "strict" })],
    ["only.1 must be one of b, c", () => untyped.trim(program, proof, { only: ["c", "x"] })],
    ["only must be an array", () => untyped.trim(program, proof, { only: "c,s" })],
    ["timeLimit must be a number", () => untyped.prove(program, { timeLimit: -1 })],
    ["signal must be an AbortSignal", () => untyped.prove(program, { signal: {} })],
    ["onProgress must be a function", () => untyped.readProgram(program, { onProgress: true })],
    ["options come after the proof", () => untyped.normalize(program, { format: "text" })],
    ["expected a proof", () => untyped.check(program)],
    ["expected a program", () => untyped.stats(7)],
    ["so await it", () => untyped.check(drupe.readProgram(program), proof)],
    ["the program comes first", async () => untyped.trim(await drupe.readProof(proof), program)],
    ["as { text }", () => untyped.readProgram("a.\nb.\n")],
    ["two inputs come from standard input", () => untyped.check("-", "-")],
    ["not the URL of a local file", () => untyped.readProgram(new URL("data:,a."))],
    ["a destination is a path", () => untyped.writeProof(proof, { write() {} })],
    ["the passes come third", () => untyped.pipe(program, "normalize")],
    ["a pass is a name or a function", () => untyped.pipe(program, proof, [7])],
    ["a cost is an array", () => untyped.bound(program, 5)],
    ["a model is {", () => untyped.checkModel(program, [1, 2])],
    ["a model is {", () => untyped.checkModel(program, { atoms: ["a"] })],
    ["an array of atom numbers", () => untyped.writeModel(["a"], new PassThrough())],
    ["the parts are", async () => (await untyped.toDimacs(program)).toString("qbf")],
    ["give one of", async () => (await untyped.toDimacs(program)).write({})],
    ["rule 1: a rule is {", () => untyped.buildProgram([{ head: 1, body: [] }])],
    ["rule 1: a rule is {", () => untyped.buildProgram([{ head: [1], body: ["2"] }])],
    ["rule 1: a head entry", () => untyped.buildProgram([{ head: [-1], body: [] }])],
    ["must be an array or another", () => untyped.buildProgram("a.")],
    ["names go from atom numbers", () => untyped.buildProgram([], { names: { a: "a" } })],
    ["assumptions.0 must be a literal", () => untyped.buildProgram([], { assumptions: [0] })],
    ["step 1: a step is {", () => untyped.buildProof([null])],
    ['step 1: "x" is not a kind', () => untyped.buildProof([{ kind: "x", numbers: [] }])],
    ["step 1: 0 is not a literal", () => untyped.buildProof([{ kind: "a", numbers: [1, 0] }])],
  ])("gets a UsageError with: %s", async (message, call) => {
    const error = await failure(call);
    expect(error).toMatch(/^UsageError: /);
    expect(error).toContain(message);
  });

  it("may pass undefined for an option", async () => {
    const result = await drupe.check(program, proof, { threads: undefined, from: undefined });
    expect(result.verdict).toBe("verified");
  });
});
