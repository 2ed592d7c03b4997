import * as fs from "node:fs";
import { join } from "node:path";
import { PassThrough, Writable } from "node:stream";
import { gunzipSync } from "node:zlib";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import {
  abandonOutputs,
  checkDestinations,
  type Destination,
  onPendingOutputs,
  writeOutputs,
} from "../../src/io/bytes/outputs.js";
import { failure, scratch } from "./support.js";

const LARGE = "0123456789".repeat(300_000);

let folder: string;
beforeEach(() => {
  folder = scratch();
  fs.writeFileSync(at("old"), "as it was");
});

const at = (name: string): string => join(folder, name);
const read = (name: string): string => fs.readFileSync(at(name), "utf8");
const write = (text: string, ...destinations: Destination[]) =>
  writeOutputs((open) => {
    for (const destination of destinations) open(destination).text(text);
  });

function expectUntouched(...others: string[]): void {
  expect(fs.readdirSync(folder).sort()).toEqual(["old", ...others].sort());
  expect(read("old")).toBe("as it was");
}

test("outputs appear together at the end, and a replaced file keeps its mode", async () => {
  fs.chmodSync(at("old"), 0o640);
  const result = await writeOutputs((open) => {
    open(at("old")).text(LARGE);
    open(at("new")).text("b");
    expect([read("old"), fs.existsSync(at("new"))]).toEqual(["as it was", false]);
    return 7;
  });
  expect([result, read("old") === LARGE, read("new")]).toEqual([7, true, "b"]);
  expect(fs.readdirSync(folder).sort()).toEqual(["new", "old"]);
  expect(fs.statSync(at("old")).mode & 0o777).toBe(0o640);
});

test("gzip by extension, also when empty", async () => {
  await write(LARGE, at("a.gz"));
  await write("", at("b.GZ"));
  expect(`${gunzipSync(fs.readFileSync(at("a.gz")))}` === LARGE).toBe(true);
  expect(gunzipSync(fs.readFileSync(at("b.GZ"))).length).toBe(0);
});

test("a symbolic link stays one, dangling or not", async () => {
  fs.symlinkSync("old", at("link"));
  fs.symlinkSync("target", at("dangling"));
  await write("x", at("link"), at("dangling"));
  expect([read("old"), read("target"), fs.readlinkSync(at("link"))]).toEqual(["x", "x", "old"]);
});

test("a stream gets everything and stays open", async () => {
  const stream = new PassThrough();
  const parts: Buffer[] = [];
  stream.on("data", (part) => parts.push(part));
  await write(LARGE, stream);
  expect([`${Buffer.concat(parts)}` === LARGE, stream.writableEnded]).toEqual([true, false]);
});

describe("nothing is lost when", () => {
  test("the body throws", async () => {
    const work = writeOutputs((open) => {
      open(at("old")).text(LARGE);
      open(at("new.gz")).text(LARGE);
      throw new Error("stop");
    });
    expect(await failure(work)).toBe("Error stop");
    expectUntouched();
  });

  test("the last rename fails", async () => {
    const work = writeOutputs((open) => {
      for (const name of ["old", "new", "blocked"]) open(at(name)).text("x");
      fs.mkdirSync(at("blocked"));
    });
    expect(await failure(work)).toContain(`OutputError ${at("blocked")}: this is a directory`);
    expectUntouched("blocked");
  });

  test.each([
    ["ENOSPC", "OutputError <stream>: the disk is full"],
    ["EPIPE", "ClosedPipeError <stream>: the pipe was closed by its reader"],
  ])("another output fails with %s", async (code, message) => {
    const stream = new Writable({
      write: (_, __, done) => done(Object.assign(new Error(), { code })),
    });
    expect(await failure(write("x", at("old"), stream))).toBe(message);
    expectUntouched();
  });

  test("a compressor is missing", async () => {
    vi.stubEnv("PATH", folder);
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(() => checkDestinations([at("a.zst")], [])).toThrow('needs the "zstd" program');
    expect(await failure(write("x", at("old"), at("a.xz")))).toContain('needs the "xz" program');
    expectUntouched();
  });

  test("the outputs are abandoned just after the body", async () => {
    const pending: boolean[] = [];
    onTestFinished(onPendingOutputs((state) => pending.push(state)));
    const work = writeOutputs((open) => {
      for (const name of ["old", "new"]) open(at(name)).text("x");
      setImmediate(abandonOutputs);
    });
    expect(await failure(work)).toContain("writing was abandoned");
    expect(pending).toEqual([true, false]);
    expectUntouched();
  });

  test("an output is an input", async () => {
    const work = writeOutputs((open) => open(at("old")), { inputs: [at("old")] });
    expect(await failure(work)).toMatch(/^UsageError .* is the same file as the input/);
    expectUntouched();
  });
});

test("destinations are checked before any work", async () => {
  fs.symlinkSync("old", at("soft"));
  fs.linkSync(at("old"), at("hard"));
  fs.symlinkSync(".", at("here"));
  const check = (outputs: string[], inputs: string[] = []) =>
    failure((async () => checkDestinations(outputs, inputs))());
  for (const name of ["old", "soft", "hard"]) {
    expect(await check([at(name)], [at("old")])).toMatch(/^UsageError .* same file as the input/);
  }
  expect(await check([at("new"), at("here/new")])).toMatch(
    /^UsageError .* same file as the output/,
  );
  expect(await check(["-", "-"])).toMatch(/^UsageError two outputs go to standard output/);
  expect(await check([], ["-", "-"])).toMatch(/^UsageError two inputs come from standard input/);
  expect(await check([at("none/a")])).toMatch(/^OutputError .* the folder .*none does not exist/);
  expect(await check([folder])).toMatch(/^OutputError .* this is a directory/);
  expect(await check(["-", at("new")], [at("old"), at("absent")])).toBe("no error");
  expectUntouched("soft", "hard", "here");
});
