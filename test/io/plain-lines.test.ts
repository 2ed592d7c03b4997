import { expect, test, vi } from "vitest";
import { programToString } from "../../src/index.js";
import { readProgram } from "../../src/io/programs/read-program.js";
import { Directives } from "../../src/model/directives.js";
import { randomProgram } from "../oracles/random.js";
import { Rng } from "../oracles/rng.js";
import { ASPIF, contents, inPieces, SMODELS } from "./examples.js";
import { damage } from "./fuzzer.js";

const outcome = (source) =>
  readProgram(source).then(contents, ({ line, reason, name }) => ({ line, reason, name }));

/** The fast path only starts on a large piece of input, so small pieces meet the general reader. */
async function compare(text: string): Promise<number> {
  const bytes = Buffer.from(text, "latin1");
  const collect = vi.spyOn(Directives.prototype, "addOutputs");
  const general = await outcome(inPieces(bytes, 2000));
  expect(collect).not.toHaveBeenCalled();
  expect(await outcome(bytes), text.trim().slice(0, 2000)).toEqual(general);
  const taken = collect.mock.calls.length;
  collect.mockRestore();
  return taken;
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

test("also across its slices, and on lines that fill one", async () => {
  const many = (count: number, word: string) => ` ${word}`.repeat(count);
  const rules = Array.from(
    { length: 40_000 },
    (_, i) => `1 0 1 ${i + 1} 0 2 -${i + 2} 7\n4 2 a${i % 10} 1 ${i + 1}\n`,
  );
  expect(await compare(`asp 1 0 0\n${rules.join("")}0\n`)).toBeGreaterThan(10);
  for (const [count, slices] of [
    [32_000, 1],
    [70_000, 0],
  ]) {
    for (const text of [
      `asp 1 0 0\n1 0 1 1 1 5 ${count}${many(count, "2 3")}\n0\n`,
      `2 1 ${2 * count} 1 5${many(2 * count, "2")}\n0\n0\nB+\n0\nB-\n0\n1\n`,
    ]) {
      const collect = vi.spyOn(Directives.prototype, "addOutputs");
      const general = await outcome({ text: text.replace(" 5 ", "  5 ") });
      expect(await outcome({ text })).toEqual(general);
      expect(collect).toHaveBeenCalledTimes(slices);
      collect.mockRestore();
    }
  }
});
