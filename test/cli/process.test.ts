// What only a real process shows: the bundle, pipes and signals.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  closeSync,
  cpSync,
  existsSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { setTimeout } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import {
  madeFiles,
  PAPER,
  PETERSEN,
  pigeons,
  ROOT,
  read,
  useScratchFolder,
  write,
} from "./support.js";

useScratchFolder();

const argv = (line: string): string[] => [`${ROOT}/bin/drupe-tool.js`, ...line.split(" ")];

it.each([
  [`check ${PETERSEN} --threads 2`, 0, "s VERIFIED\n"],
  ["check samples/paper.sm -", 0, "s VERIFIED\n"],
  [`trim ${PAPER} -o trimmed.gz`, 0, "s VERIFIED\n"],
  [`run ${PAPER} --passes normalize -o p --proof-out q`, 0, "s VERIFIED\n"],
  ["to-dimacs samples/paper.sm --solve -o cnf", 20, "s UNSATISFIABLE\n"],
])("runs %s from the bundle", (line, status, stdout) => {
  const options = { encoding: "utf8", input: read("samples/paper.drupe") } as const;
  const result = spawnSync(process.execPath, argv(`${line} -q`), options);
  expect(result).toMatchObject({ status, stdout, stderr: "" });
});

it.each([
  ["help", 0],
  ["help trim", 0],
  ["help trimm", 2],
  ["--version", 0],
])("ends %s with %i", (line, status) => {
  expect(spawnSync(process.execPath, argv(line)).status).toBe(status);
});

it("has no zod in its bundle", () => {
  const files = readdirSync(`${ROOT}/dist/bundle`).filter((name) => /\.c?js$/.test(name));
  const code = files.map((name) => read(`${ROOT}/dist/bundle/${name}`)).join();
  expect(code).toContain("VERIFIED");
  expect(code).not.toMatch(/ZodError|["']zod["']/);
});

describe("saved bytecode", () => {
  /** Checks the paper's example in a changed copy of the package, and says if V8 refused each file. */
  function checkAfter(change: (bytecode: string, source: string) => void): string[] {
    for (const part of ["bin", "package.json", "dist/bundle", "dist/engine.debug.wasm"])
      cpSync(`${ROOT}/${part}`, `copy/${part}`, { recursive: true });
    const folder = readdirSync("copy/dist/bundle").find((name) => name.startsWith(process.version));
    change(`copy/dist/bundle/${folder}/start.js`, "copy/dist/bundle/start.js");
    write(
      "spy.cjs",
      `const vm = require("node:vm");
      vm.Script = class extends vm.Script {
        runInThisContext() { console.error(this.cachedDataRejected); return super.runInThisContext(); }
      };`,
    );
    const args = [
      "-r",
      "./spy.cjs",
      "copy/bin/drupe-tool.js",
      ...argv(`check ${PAPER} -q`).slice(1),
    ];
    const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
    return [stdout, ...new Set(stderr.trim().split("\n"))];
  }

  const misspell = (path: string): void =>
    writeFileSync(path, readFileSync(path, "latin1").replace("VERIFIED", "VERYFIED"), "latin1");

  it("is accepted by V8", () => {
    expect(checkAfter(() => {})).toEqual(["s VERIFIED\n", "false"]);
  });

  it.each([
    ["missing", (path: string) => rmSync(path)],
    ["empty", (path: string) => truncateSync(path)],
    ["cut off", (path: string) => truncateSync(path, 100_001)],
    ["damaged", misspell],
  ])("gives way to the source if it is %s", (_, change) => {
    expect(checkAfter(change)).toEqual(["s VERIFIED\n", "undefined", "false"]);
  });

  it("gives way to a source that has changed, but not in length", () => {
    expect(checkAfter((_, source) => misspell(source))[0]).toBe("s VERYFIED\n");
  });
});

it("runs a program from a pipe in a child process, with all its descriptors", () => {
  const script = '"$@" <(cat samples/paper.sm) <(cat samples/paper.drupe) -o /dev/fd/7 7>out';
  const { status, stdout } = spawnSync(
    "bash",
    ["-c", script, "", process.execPath, ...argv("trim")],
    { encoding: "utf8" },
  );
  expect({ status, stdout }).toEqual({ status: 0, stdout: "s VERIFIED\n" });
  expect(read("out")).toMatch(/\na 0\n$/);
});

describe.runIf(process.platform === "linux")("under a scheduler's limits", () => {
  const limited = (limit: string, args: string[]) =>
    spawnSync("bash", ["-c", `ulimit ${limit}; exec "$@"`, "", process.execPath, ...args], {
      encoding: "utf8",
    });

  it.each([
    [`check ${PAPER}`, 0],
    [`trim ${PETERSEN} --threads 4 --fixpoint -o out`, 0],
    [`to-dimacs ${PETERSEN} --threads 2 --solve -o out`, 20],
    ["prove samples/parity-qbf-3.sm -o out", 20],
  ])("does %s in 4 GB of addresses", (line, status) => {
    expect(limited("-v 4000000", argv(`${line} -q`))).toMatchObject({ status, stderr: "" });
  });

  it("has the library name the flag that it lacks", () => {
    const call = `import("${ROOT}/dist/index.js").then((d) => d.check(..."${PAPER}".split(" ")))`;
    const script = `${call}.then(({ verdict }) => verdict, String).then(console.log)`;
    const flag = "--disable-wasm-trap-handler";
    expect(limited("-v 4000000", ["-e", script]).stdout).toMatch(
      new RegExp(`^LimitError.*${flag}`),
    );
    expect(limited("-v 4000000", [flag, "-e", script]).stdout).toBe("verified\n");
  });

  it.each([
    ["-S -t 1", { status: 152, stdout: "s UNKNOWN\n" }],
    ["-t 1", { signal: "SIGKILL" }],
  ])("leaves no file when ulimit %s ends a search", (limit, ending) => {
    write("p.lp", pigeons(14));
    expect(limited(limit, argv("prove p.lp -o proof"))).toMatchObject(ending);
    expect(madeFiles()).toEqual(["p.lp"]);
  });
});

it("reports a full heap as a limit, and leaves no file", () => {
  write("p.lp", pigeons(14));
  // Fills the heap once the command has a temporary file.
  write(
    "hog.cjs",
    `const all = [];
    const isWriting = () => require("fs").readdirSync(".").some((name) => name.includes(process.pid + "-"));
    setInterval(() => { while (isWriting()) all.push(new Array(1e5).fill(0.5)); }, 20).unref();`,
  );
  const args = [
    "--max-old-space-size=32",
    "--require",
    "./hog.cjs",
    ...argv("prove p.lp -o proof --json"),
  ];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  expect(JSON.parse(stdout)).toMatchObject({ exitCode: 3, error: { kind: "limit" } });
  expect(stderr).toMatch(/^error: out of memory; .*--max-old-space-size.*\n$/);
  expect([status, madeFiles()]).toEqual([3, ["hog.cjs", "p.lp"]]);
});

it("ends quietly at a closed pipe, and writes no other output", async () => {
  const child = spawn(process.execPath, argv(`to-dimacs ${PETERSEN} --drat drat`));
  child.stdout.destroy();
  const [stderr, [code]] = await Promise.all([child.stderr.toArray(), once(child, "close")]);
  expect({ code, stderr }).toEqual({ code: 141, stderr: [] });
  expect(madeFiles()).toEqual([]);
});

it.runIf(existsSync("/dev/full"))("fails when its report cannot be written", () => {
  const full = openSync("/dev/full", "w");
  const { status, stderr } = spawnSync(process.execPath, argv(`check ${PAPER} --json`), {
    stdio: ["ignore", full, "pipe"],
    encoding: "utf8",
  });
  closeSync(full);
  expect({ status, stderr }).toEqual({ status: 2, stderr: "error: <stdout>: the disk is full\n" });
});

it.each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
  ["SIGXCPU", 152],
] as const)("stops a search at %s, and leaves no file", async (signal, expected) => {
  const child = spawn(process.execPath, argv("prove - -o proof --time-limit 120"));
  child.stdin.end(pigeons(14));
  const ended = Promise.all([child.stdout.toArray(), once(child, "close")]);
  while (madeFiles().length === 0 && child.exitCode === null) await setTimeout(10);
  child.kill(signal);
  const [stdout, [code]] = await ended;
  expect({ code, stdout: stdout.join("") }).toEqual({ code: expected, stdout: "s UNKNOWN\n" });
  expect(madeFiles()).toEqual([]);
});

it("removes its temporary files when it is interrupted while writing", async () => {
  write("p.lp", pigeons(50));
  // The map fills the pipe, so the command cannot end before the signal has been sent.
  const child = spawn(process.execPath, argv("to-dimacs p.lp -o cnf --map -"));
  const ended = once(child, "close");
  await once(child.stdout, "readable");
  child.kill("SIGINT");
  await child.stdout.toArray();
  expect(await ended).toEqual([null, "SIGINT"]);
  expect(madeFiles()).toEqual(["p.lp"]);
});
