import { readdirSync } from "node:fs";
import { Writable } from "node:stream";
import { expect, it } from "vitest";
import * as drupe from "../../src/index.js";
import { PAPER, useScratchFolder } from "../cli/support.js";

useScratchFolder();

const [program, proof] = PAPER.split(" ");
const reason = new Error("enough");

it.each([
  ["check", program, proof],
  ["trim", program, proof],
  ["convert", program, proof],
  ["normalize", program, proof],
  ["expandWeights", program, proof],
  ["pipe", program, proof, "trim"],
  ["toDimacs", program, proof],
  ["explain", program, proof],
  ["stats", program, proof],
  ["bound", program, []],
  ["checkModel", program, { atoms: [] }],
  ["atomNames", program],
  ["readProgram", program],
  ["readProof", proof],
  ["programToString", program],
  ["proofToString", proof],
  ["writeProgram", program, "out"],
  ["writeProof", proof, "out"],
])("%s throws the reason of its signal", async (name, ...operands) => {
  const signal = AbortSignal.abort(reason);
  await expect(Reflect.get(drupe, name)(...operands, { signal })).rejects.toBe(reason);
  expect(readdirSync(".")).toEqual(["samples"]);
});

it.each(["smodels", "aspif", "text"])("a write of %s heeds a signal on its way", async (format) => {
  const rules = Array.from({ length: 60_000 }, (_, i) => ({
    head: [i + 2],
    body: [i + 3, -i - 4],
  }));
  const large = drupe.buildProgram(rules);
  const controller = new AbortController();
  const sizes: number[] = [];
  const slow = new Writable({
    write(chunk, _encoding, done) {
      sizes.push(chunk.length);
      // As long as a slow disk, so that a break is due.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
      setImmediate(() => controller.abort(reason));
      done();
    },
  });
  const options = { format, signal: controller.signal };
  await expect(drupe.writeProgram(large, slow, options)).rejects.toBe(reason);
  expect(sizes).toHaveLength(1);
});
