import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import type { Progress } from "../../src/base/progress.js";
import { readBytes } from "../../src/io/bytes/input.js";
import { readProgram } from "../../src/io/programs/read-program.js";
import { programToString } from "../../src/io/programs/write-program.js";
import { readProof } from "../../src/io/proofs/read-proof.js";
import { proofToString } from "../../src/io/proofs/write-proof.js";
import { ASPIF, contents, inPieces, PROOF, SMODELS, TEXT } from "./examples.js";
import { failure, program, proof, scratch } from "./support.js";

const utf16 = (text: string): Buffer => Buffer.from(text, "utf16le");

const SAVED: Record<string, (text: string) => string | Buffer> = {
  "as it is": (text) => text,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "CR alone": (text) => text.replaceAll("\n", "\r"),
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16 from PowerShell": (text) => utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "UTF-16 without a mark": utf16,
  "big-endian UTF-16": (text) => utf16(`\ufeff${text}`).swap16(),
  tabs: (text) => text.replace(/(?<=^[-\d\t ]*\d) (?=-?\d)/gm, "\t"),
  "blank lines": (text) => `\n${text.replaceAll("\n", "\n\n")}`,
  "spaces around lines": (text) => text.replaceAll("\n", " \t\n  "),
  "no final newline": (text) => text.trimEnd(),
  gzip: (text) => gzipSync(text),
  "gzip in two members": (text) =>
    Buffer.concat([text.slice(0, 9), text.slice(9)].map((part) => gzipSync(part))),
  "gzip twice, around UTF-16": (text) => gzipSync(gzipSync(utf16(`\ufeff${text}`))),
};

describe.each(Object.entries(SAVED))("%s", (_, save) => {
  test.each([1, 7, 1 << 20])("in pieces of %i bytes", async (size) => {
    for (const text of [SMODELS, ASPIF, TEXT]) {
      expect(contents(await readProgram(inPieces(save(text), size)))).toEqual(
        contents(await program(text)),
      );
    }
    const { pages } = await readProof(inPieces(save(PROOF), size));
    const numbers = (read: readonly Int32Array[]) => {
      const all = read.flatMap((page) => [...page]);
      for (let at = 0; at < all.length; at += 3 + all[at + 2]) all[at + 1] = 0;
      return all;
    };
    expect(numbers(pages)).toEqual(numbers((await proof(PROOF)).pages));
  });
});

test("names that are not UTF-8 are kept byte for byte", async () => {
  const read = await readProgram(Buffer.from("0\n2 caf\xe9 \xff\n0\nB+\n0\nB-\n0\n1\n", "latin1"));
  expect(contents(read).directives[0][3]).toBe("caf\xe9 \xff");
});

test("a path, a stream of strings and progress", async () => {
  const path = join(scratch(), "no extension");
  const packed = gzipSync(ASPIF);
  writeFileSync(path, packed);
  const seen: Progress[] = [];
  expect((await readProgram(path, { onProgress: (p) => seen.push(p) })).file).toBe(path);
  expect(seen.at(-1)).toEqual({
    phase: "reading",
    unit: "bytes",
    done: packed.length,
    total: packed.length,
  });
  expect(await readBytes(Readable.from(["\ufeffa ", "b"]))).toEqual({
    file: "<stream>",
    bytes: Buffer.from("a b"),
  });
});

test.each<[string, (text: string) => Uint8Array]>([
  ["plain", (text) => Buffer.from(text)],
  ["packed", (text) => gzipSync(text, { level: 0 })],
  ["UTF-16", (text) => Buffer.from(text, "utf16le")],
  ["carriage returns", (text) => Buffer.from(text.replaceAll("\n", "\r"))],
])("a file of many chunks loses nothing to the reuse of their memory: %s", async (name, encode) => {
  const lines = (line: (n: number) => string): string =>
    Array.from({ length: 30_000 }, (_, i) => `${line(i + 1)}\n`).join("");
  const rules = `asp 1 0 0\n${lines((n) => `1 0 1 ${n} 0 1 -${7 * n}`)}0\n`;
  const steps = lines((n) => `a ${n} -${7 * n} 0`);
  const [program, proof] = [rules, steps].map((text, i) => {
    const path = join(scratch(), `${name}${i}`);
    writeFileSync(path, encode(text));
    return path;
  });
  expect(programToString(await readProgram(program)) === rules).toBe(true);
  expect(proofToString(await readProof(proof)) === steps).toBe(true);
});

test("a missing file and a directory are named", async () => {
  const folder = scratch();
  const path = join(folder, "none");
  expect(await failure(readProof(path))).toBe(`InputError ${path}: no such file or directory`);
  expect(await failure(readProgram(folder))).toBe(
    `InputError ${folder}: this is a directory, not a file`,
  );
});

test("a damaged archive is reported as one, even past the empty nogood", async () => {
  const packed = gzipSync(`${PROOF}${"% more\n".repeat(600_000)}`);
  expect(await failure(readProof(packed.subarray(0, -6)))).toContain("the gzip data ends early");
  packed[packed.length - 6] ^= 1;
  expect(await failure(readProof(packed))).toContain("the gzip data is corrupt");
});

test("a missing decompressor is named", async () => {
  vi.stubEnv("PATH", scratch());
  onTestFinished(() => void vi.unstubAllEnvs());
  const xz = Buffer.from("\xfd7zXZ\0\0\0\0\0", "latin1");
  expect(await failure(readProof(xz))).toContain(
    'needs the "xz" program, which is not on the PATH',
  );
});

test("endless binary data is refused early", async () => {
  async function* zeros() {
    for (;;) yield new Uint8Array(1 << 20);
  }
  expect(await failure(readProgram(zeros()))).toContain("this is binary data");
});

describe.each([1, 2, 30, 31, 1 << 20])(
  "what follows a gzip member, in pieces of %i bytes",
  (size) => {
    const [first, second] = [gzipSync(":- not a.\n"), gzipSync("a.\n")];
    const read = (...parts) => readProgram(inPieces(Buffer.concat(parts.map(Buffer.from)), size));

    test("may be another, or padding", async () => {
      expect((await read(first, second)).ruleCount).toBe(2);
      expect((await read(first, second, Buffer.alloc(100))).ruleCount).toBe(2);
    });

    test.each(["\0", "\0\0\0", "x", "\x1f"])("may not be %j and then more", async (stray) => {
      expect(await failure(read(first, stray, second))).toContain("the gzip data");
      expect(await failure(read(first, stray, "a.\n"))).toContain("the gzip data");
    });

    test("may not be a part of another", async () => {
      for (let end = 1; end < second.length; end++) {
        expect(await failure(read(first, second.subarray(0, end)))).toContain("the gzip data");
      }
    });
  },
);

test("a signal ends the wait for a silent stream, and the reading of bytes in memory", async () => {
  async function* silent() {
    yield "a. b. c. d. e. f.\n";
    await new Promise(() => {});
  }
  for (const source of [silent(), { text: "a :- b.\n".repeat(4_000_000) }]) {
    const reading = readProgram(source, { signal: AbortSignal.timeout(5) });
    expect(await failure(reading)).toMatch(/^TimeoutError/);
  }
});
