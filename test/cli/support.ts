import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Writable } from "node:stream";
import { afterEach, beforeEach } from "vitest";
import { main } from "../../src/cli/main.js";

export const ROOT = resolve(import.meta.dirname, "../..");
export const PAPER = "samples/paper.sm samples/paper.drupe";
export const PETERSEN = "samples/petersen-11.sm samples/petersen-11.log";
export const PIGEONS = "samples/pigeons-card-5.sm samples/pigeons-card-5.log";

/** Runs each test of the file in a folder of its own, which holds a copy of the samples. */
export function useScratchFolder(): void {
  beforeEach(() => {
    process.chdir(mkdtempSync(join(tmpdir(), "drupe-cli-")));
    cpSync(join(ROOT, "samples"), "samples", { recursive: true });
  });
  afterEach(() => {
    const folder = process.cwd();
    process.chdir(ROOT);
    rmSync(folder, { recursive: true, force: true });
  });
}

export const read = (path: string): string => readFileSync(path, "utf8");
export const write = (path: string, text: string): void => writeFileSync(path, text);
export const madeFiles = (): string[] => readdirSync(".").filter((name) => name !== "samples");

interface Surroundings {
  readonly stdin?: string;
  /** Makes both outputs a terminal of this width. */
  readonly columns?: number;
  readonly env?: Record<string, string>;
}

/** Runs a command line in this process. */
export async function cli(line: string, { stdin = "", columns, env = {} }: Surroundings = {}) {
  const seen = { out: "", err: "" };
  const channel = (name: keyof typeof seen) => ({
    write(text: string): void {
      seen[name] += text;
    },
    columns: () => columns,
  });
  const stdout = new Writable({
    write(chunk, _encoding, done) {
      seen.out += chunk;
      done();
    },
  });
  const terminal = { out: channel("out"), err: channel("err"), stdout, env };
  const code = await main(line.match(/\S+/g) ?? [], {
    ...terminal,
    stdin: { text: stdin, name: "<stdin>" },
  });
  return { code, ...seen };
}

/** One pigeon too many, which takes any resolution solver very long from a dozen holes on. */
export function pigeons(holes: number): string {
  const range = (length: number): number[] => Array.from({ length }, (_, i) => i);
  return range(holes + 1)
    .flatMap((p) => [
      `{${range(holes)
        .map((h) => `in(${p},${h})`)
        .join("; ")}}.`,
      `:- ${range(holes)
        .map((h) => `not in(${p},${h})`)
        .join(", ")}.`,
      ...range(p).flatMap((q) => range(holes).map((h) => `:- in(${p},${h}), in(${q},${h}).`)),
    ])
    .join("\n");
}
