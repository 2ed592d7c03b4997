// The WebAssembly paths for text against the general readers, and against the language's own digits.
import { expect, test, vi } from "vitest";
import { programToString } from "../../src/index.js";
import { readProgram } from "../../src/io/programs/read-program.js";
import { ProofParser } from "../../src/io/proofs/proof-parser.js";
import { openProof } from "../../src/io/proofs/read-proof.js";
import { Directives } from "../../src/model/directives.js";
import { randomProgram } from "../oracles/random.js";
import { Rng } from "../oracles/rng.js";
import { ASPIF, contents, inPieces, PROOF, SMODELS } from "./examples.js";
import { damage } from "./fuzzer.js";

const fault = ({ line, reason, name }) => ({ line, reason, name });
const outcome = (source) =>
  readProgram(source).then((program) => [contents(program), program.maxAtom], fault);

/** The fast path only starts on a large piece of input, so small pieces meet the general reader. */
async function compare(text: string): Promise<number> {
  const bytes = Buffer.from(text, "latin1");
  const collect = vi.spyOn(Directives.prototype, "append");
  const general = await outcome(inPieces(bytes, 2000));
  expect(collect).not.toHaveBeenCalled();
  expect(await outcome(bytes), text.trim().slice(0, 2000)).toEqual(general);
  const taken = collect.mock.calls.length;
  collect.mockRestore();
  return taken;
}

/** Of any length, and often next to a power of ten. */
function anyAtom(rng: Rng): number {
  const power = 10 ** rng.int(1, 9);
  return rng.pick([power - 1, power, power + 1, rng.int(1, power), rng.int(1, 2 ** 31 - 1)]);
}

test("the fast path reads what the general reader does, and leaves it the same errors", async () => {
  let taken = 0;
  for (let seed = 0; seed < 400; seed++) {
    const rng = new Rng(seed);
    const format = rng.pick(["aspif", "smodels"] as const);
    const random = await programToString(randomProgram(seed >> 2, { maxAtoms: 5 }), { format });
    let text = Buffer.from(rng.pick([random, random, ASPIF, SMODELS])).toString("latin1");
    if (rng.chance(0.2)) text = text.replaceAll("\n", "\r\n");
    for (let i = rng.int(0, 2); i > 0; i--) text = damage(rng, text);
    taken += Math.sign(await compare("\n".repeat(9000) + text));
  }
  expect(taken).toBeGreaterThan(270);
});

test("also from one chunk to the next, and on lines that are longer than a chunk", async () => {
  const rules = Array.from(
    { length: 40_000 },
    (_, i) => `1 0 1 ${i + 1} 0 2 -${i + 2} 7\n4 2 a${i % 10} 1 ${i + 1}\n`,
  );
  expect(await compare(`asp 1 0 0\n${rules.join("")}0\n`)).toBe(2);
  const many = (word: string) => ` ${word}`.repeat(600_000);
  for (const text of [
    `asp 1 0 0\n1 0 1 1 1 5 600000${many("2 3")}\n0\n`,
    `2 1 600000 1 5${many("2")}\n0\n0\nB+\n0\nB-\n0\n1\n`,
  ]) {
    const collect = vi.spyOn(Directives.prototype, "append");
    const general = await readProgram({ text: text.replace(" 5 ", "  5 ") });
    expect(collect).not.toHaveBeenCalled();
    const fast = await readProgram({ text });
    expect(collect).toHaveBeenCalledOnce();
    collect.mockRestore();
    expect(fast.data.join()).toBe(general.data.join());
    expect(await programToString(fast)).toBe(text);
  }
});

test("numbers of every length are read and written as they are", async () => {
  const rng = new Rng(1);
  const signed = () => rng.pick([1, -1]) * anyAtom(rng);
  const rules = rng.some(3000, 3000, () => ({
    head: [anyAtom(rng)],
    choice: false,
    body: [signed()],
    weights: [anyAtom(rng)],
    bound: signed(),
  }));
  const lines = rules.map((r) => `1 0 1 ${r.head} 1 ${r.bound} 1 ${r.body} ${r.weights}\n`);
  const costs = rng.some(300, 300, () => `2 ${signed()} 1 ${signed()} ${signed()}\n`);
  const text = `asp 1 0 0\n${lines.join("")}${costs.join("")}0\n`;
  const program = await readProgram({ text });
  expect([...program.rules()]).toEqual(rules);
  expect(await programToString(program)).toBe(text);
  expect(await compare(text)).toBeGreaterThan(500);
});

/** Steps as solvers write them, with wasp's glued deletions and its runs of `l` lines. */
function randomSteps(rng: Rng): string[] {
  const literals = rng.some(1, 6, () => rng.pick([1, 1, -1]) * anyAtom(rng));
  if (rng.chance(0.1)) return [`d ${literals.join(" ")}0`];
  if (rng.chance(0.1)) return [rng.pick(PROOF.split("\n").slice(0, -2))];
  if (rng.chance(0.7)) return [`${rng.pick([..."aaddbcse"])} ${literals.join(" ")} 0`];
  const set = literals.map((literal) =>
    rng.chance(0.9) ? Math.abs(literal) % 1000 || 1 : literal,
  );
  return set.map((_, i) => {
    [set[0], set[i]] = [set[i], set[0]];
    if (rng.chance(0.1)) set[rng.int(0, set.length - 1)] ^= 2;
    return `l ${set.map((atom) => atom || 1).join(" ")} 0`;
  });
}

async function pagesOf(source): Promise<string> {
  const seen: unknown[] = [];
  try {
    for await (const page of (await openProof(source, { from: "full" })).pages)
      seen.push(page.join());
  } catch (error) {
    seen.push(JSON.stringify(fault(error)));
  }
  return seen.join();
}

test("proofs give the same steps and errors on both paths, wherever the chunks end", async () => {
  const anyLine = vi.spyOn(ProofParser.prototype as never, "anyLine");
  const lines = { general: 0, fast: 0 };
  for (let seed = 0; seed < 600; seed++) {
    const rng = new Rng(seed);
    let text =
      rng
        .some(1, 30, () => randomSteps(rng))
        .flat()
        .join("\n") + rng.pick(["\n", ""]);
    if (rng.chance(0.2)) text = text.replaceAll("\n", "\r\n");
    for (let i = rng.int(-2, 2); i > 0; i--) text = damage(rng, text);
    const bytes = Buffer.from(`${"%".repeat(999)}\n`.repeat(9) + text, "latin1");
    async function* startingLarge() {
      yield bytes.subarray(0, 9000);
      yield* inPieces(bytes.subarray(9000), rng.pick([7, 40, 200, 10_000]));
    }
    const general = await pagesOf(inPieces(bytes, 2000));
    lines.general += anyLine.mock.calls.length - 9;
    anyLine.mockClear();
    expect(await pagesOf(startingLarge()), text).toBe(general);
    lines.fast += anyLine.mock.calls.length - 9;
    anyLine.mockClear();
  }
  anyLine.mockRestore();
  expect(lines.fast).toBeLessThan(0.7 * lines.general);
});
