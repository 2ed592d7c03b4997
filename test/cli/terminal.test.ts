import { describe, expect, it } from "vitest";
import { ProgressBar } from "../../src/cli/progress-bar.js";
import { resultSchemas } from "../../src/reports.js";
import { cli, PAPER, ROOT, read, useScratchFolder } from "./support.js";

useScratchFolder();

function drawn(columns: number | undefined, total: number | undefined): string[] {
  const writes: string[] = [];
  let time = 0;
  const channel = { write: (text: string) => writes.push(text), columns: () => columns };
  const bar = new ProgressBar(channel, () => time);
  for (time of [0, 100, 1000, 1050]) {
    bar.update({ phase: "checking", unit: "bytes", done: 2500 * time, total });
  }
  bar.clear();
  return writes;
}

describe("the progress bar", () => {
  it("shows phase, rate and time left once the work is long, and wipes itself", () => {
    const line = "checking [#####---------------] 25%  2.5 MB/s  3s left";
    expect(drawn(80, 1e7)).toEqual([`\r${line}`, `\r${" ".repeat(line.length)}\r`]);
  });

  it("does without a total, and without room", () => {
    expect(drawn(80, undefined)[0]).toBe("\rchecking  2.5 MB  2.5 MB/s");
    expect(drawn(40, 1e7)[0]).toBe("\rchecking 25%  2.5 MB/s  3s left");
  });

  it("gives no rate for the first moments of a phase", () => {
    const writes: string[] = [];
    let time = 0;
    const channel = { write: (text: string) => writes.push(text), columns: () => 80 };
    const bar = new ProgressBar(channel, () => time);
    for (time of [1000, 1001]) bar.update({ phase: "checking", unit: "bytes", done: time });
    expect(writes).toEqual([]);
  });

  it("is only for a terminal", () => {
    expect(drawn(undefined, 1e7)).toEqual([]);
  });
});

it("colours a terminal unless NO_COLOR is set", async () => {
  expect((await cli(`check ${PAPER}`, { columns: 80 })).out).toBe("\x1b[32ms VERIFIED\x1b[0m\n");
  const plain = await cli(`check ${PAPER}`, { columns: 80, env: { NO_COLOR: "1" } });
  expect(plain.out).toBe("s VERIFIED\n");
});

it("keeps control characters in names off the terminal", async () => {
  const stdin = "1 2 0 0\n0\n2 a\x1b[2J\n0\nB+\n0\nB-\n1\n0\n1\n";
  const { out } = await cli("prove - -o q", { stdin, columns: 80, env: { NO_COLOR: "1" } });
  expect(out).toBe("s SATISFIABLE\nAnswer: 1\na\\x1b[2J\n");
});

it("prints the package's version", async () => {
  const { version } = JSON.parse(read(`${ROOT}/package.json`));
  expect(await cli("--version")).toEqual({ code: 0, out: `${version}\n`, err: "" });
});

it.each(Object.keys(resultSchemas))("has help and a reference for %s", async (name) => {
  expect((await cli("--help")).out).toContain(`\n  ${name} `);
  const { code, out } = await cli(`${name} --help`);
  expect(code).toBe(0);
  expect(out.split("Examples:")[1]).toContain(`drupe-tool ${name} `);
  const page = read(`${ROOT}/docs/commands.md`);
  const section = page.split(/^## /m).find((text) => text.startsWith(`${name}\n`)) ?? "";
  const common = page.split(/^## /m).find((text) => text.startsWith("Common options\n"));
  for (const [, flag] of out.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)) {
    expect(`${section}${common}`).toContain(flag);
  }
});
