import { expect, test } from "vitest";
import { ByteWriter, collectBytes } from "../../src/io/bytes/byte-writer.js";
import { Rng } from "../oracles/rng.js";

const rng = new Rng(1);
const edges = Array.from({ length: 16 }, (_, n) => [10 ** n - 1, 10 ** n, 10 ** n + 1]).flat();
const VALUES = [
  ...edges,
  2 ** 31 - 1,
  2 ** 31,
  ...rng.some(3000, 3000, () => rng.int(0, 2 ** rng.int(1, 33))),
].flatMap((n) => [n, -n]);

test("integers of every length, across buffer ends", () => {
  const spaced = `${VALUES.join(" ")} `;
  expect(`${collectBytes((writer) => writer.ints(VALUES))}`).toBe(spaced);
  const each = collectBytes((writer) => {
    for (const value of VALUES) writer.next(value);
  });
  expect(`${each}`).toBe(` ${VALUES.join(" ")}`);
});

test.each([1, 5, 64])("every method keeps its order in a buffer of %i bytes", (capacity) => {
  const blocks: Uint8Array[] = [];
  const writer = new ByteWriter((block) => blocks.push(block.slice()), capacity);
  writer.ascii("abc ");
  writer.int(-2147483647);
  writer.byte(32);
  writer.ints(Int32Array.of(1, 22, -333, 4), 1, 3);
  writer.field(7);
  writer.text("é".repeat(40));
  writer.bytes(Buffer.from("xyz"), 1);
  writer.flush();
  const expected = `abc -2147483647 22 -333 7 ${"é".repeat(40)}yz`;
  expect(`${Buffer.concat(blocks)}`).toBe(expected);
  expect(writer.size).toBe(Buffer.byteLength(expected));
});
