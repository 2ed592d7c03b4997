// One seeded round of fuzzing: a damaged example must end in a typed error or in a faithful result.
import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { InputError, LimitError } from "../../src/base/errors.js";
import { atOnce } from "../../src/base/work.js";
import { collectBytes } from "../../src/io/bytes/byte-writer.js";
import { readProgram } from "../../src/io/programs/read-program.js";
import { emitProgram } from "../../src/io/programs/write-program.js";
import { readProof } from "../../src/io/proofs/read-proof.js";
import { proofToString } from "../../src/io/proofs/write-proof.js";
import type { Program, ProgramFormat } from "../../src/model/program.js";
import type { Proof } from "../../src/model/proof.js";
import { fitsSmodels, shapingForSmodels } from "../../src/transforms/programs/to-smodels.js";
import { Rng } from "../oracles/rng.js";
import { ASPIF, contents, inPieces, PROOF, SMODELS, TEXT } from "./examples.js";

const ASPIF_2 = "asp 2 0 0 incremental\n1 1 1 1 0 0\n4 0 1 1 a\n4 1 0 1 t\n4 2 0 1 -1\n0\n";
const LOOPS = "l 1 11 111 12 2 0\nl 11 1 111 12 2 0\nl 111 1 11 12 2 0\nl 12 1 11 111 2 0\n";
const PROGRAMS = [SMODELS, ASPIF, ASPIF_2, TEXT];
const PROOFS = [PROOF, LOOPS];
const PIECES = [
  ...'012 \n\r\t-%.,;()"{}\\\0\xff',
  ..."-0 00 2147483647 2147483648 268435456 200000000 not x_1 :- %* #show".split(" "),
];

export function damage(rng: Rng, original: string): string {
  const at = rng.int(0, original.length);
  const [before, after] = [original.slice(0, at), original.slice(at)];
  const lines = original.split("\n");
  return rng.pick([
    () => before + rng.pick(PIECES) + after,
    () => before + rng.pick(PIECES) + after.slice(1),
    () => before + after.replace(/\d+/, rng.pick(PIECES)),
    () => before + after.replace(/\d/, `${rng.int(0, 9)}`),
    () => before + after.replace(/(\d+) (\d+)/, "$2 $1"),
    () => before + after.slice(rng.int(1, 8)),
    () => before + String.fromCharCode(rng.int(0, 255)) + after,
    () => before + after.replace("\n", `\n${rng.pick(lines)}\n`),
    () => before,
  ])();
}

async function typed<T>(work: () => Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof InputError || error instanceof LimitError) return undefined;
    throw error;
  }
}

/** Throws if the readers mishandle this seed's input. Says whether they accepted it. */
export async function fuzzRound(seed: number): Promise<boolean> {
  const rng = new Rng(seed);
  const original = rng.pick([...PROGRAMS, ...PROOFS]);
  let text = Buffer.from(original).toString("latin1");
  for (let i = rng.int(1, 3); i > 0; i--) text = damage(rng, text);
  const packed = rng.chance(0.03);
  if (packed) text = damage(rng, gzipSync(Buffer.from(text, "latin1")).toString("latin1"));
  const bytes = Buffer.from(text, "latin1");
  const size = rng.int(1, 40);
  try {
    const program = await typed(() => readProgram(bytes));
    const proof = await typed(() => readProof(bytes));
    if (program) await checkRoundTrips(program);
    if (packed) return false;
    const pieced = await typed(() => readProgram(inPieces(bytes, size)));
    assert.deepEqual(pieced && contents(pieced), program && contents(program));
    const piecedProof = await typed(() => readProof(inPieces(bytes, size)));
    assert.deepEqual(piecedProof && [...piecedProof.steps()], proof && [...proof.steps()]);
    if (proof) await checkProof(proof, text);
    return program !== undefined || proof !== undefined;
  } catch (cause) {
    throw new Error(`seed ${seed} fails on ${JSON.stringify(text)}`, { cause });
  }
}

async function checkRoundTrips(program: Program): Promise<void> {
  const fitted = (format: ProgramFormat): Program =>
    format === "smodels" && !fitsSmodels(program)
      ? atOnce(shapingForSmodels(program)).program
      : program;
  const again = async (format: ProgramFormat) =>
    readProgram(collectBytes((writer) => atOnce(emitProgram(fitted(format), format, writer))));
  for (const format of ["aspif", "text"] as const) {
    const copy = await again(format);
    assert.deepEqual([...copy.rules()], [...program.rules()]);
    assert.deepEqual(copy.assumptions, program.assumptions);
    assert.deepEqual(outputs(copy), outputs(program));
  }
  // The only excuse is that no number is left for a new atom.
  await again("smodels").catch((error) => assert.ok(error instanceof LimitError, error));
}

function outputs(program: Program): string[] {
  const shown = contents(program).directives.filter(([kind]) => kind === 0);
  return shown.map((directive) => JSON.stringify(directive)).sort();
}

/** Compares with the plainest reading of each line, and with a round trip. */
async function checkProof(proof: Proof, text: string): Promise<void> {
  const lines = text.split(/^[^\r\n]*\r*\n/.test(text) ? "\n" : /[\r\n]/);
  const spell = (kind: string, numbers: readonly number[]): string =>
    kind === "l" ? `l ${numbers[0]} ${numbers.toSorted()}` : `${kind} ${numbers}`;
  const steps = [...proof.steps()];
  for (const { kind, numbers, line = 0 } of steps) {
    const [plain] = lines[line - 1].trim().split("%");
    const words: string[] = plain.match(/-?\d+/g) ?? [];
    const last = words.pop() ?? "";
    if (Number(last) !== 0) words.push(last.slice(0, -1));
    assert.equal(spell(kind, numbers), spell(/[a-z]/.exec(plain)?.[0] ?? "", words.map(Number)));
  }
  const copy = await readProof({ text: proofToString(proof) });
  const spellAll = (all: typeof steps) => all.map(({ kind, numbers }) => spell(kind, numbers));
  assert.deepEqual(spellAll([...copy.steps()]), spellAll(steps));
}
