// What only a real process shows: the bundle, pipes and signals.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, openSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, it } from "vitest";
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

it.each(["check", "trim -o q", "to-dimacs -o cnf --drat drat"])(
  "does %s without zod",
  (command) => {
    write("spy.cjs", 'process.on("exit", () => console.error(Object.keys(require.cache).join()));');
    const args = ["--require", "./spy.cjs", ...argv(`${command} ${PAPER} -q`)];
    const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
    expect(status).toBe(0);
    expect(stderr).toContain("launch.cjs");
    expect(stderr).not.toContain("zod");
  },
);

it("starts from the bytecode that the build made", () => {
  const script = 'console.log(require("./dist/cli/launch.cjs").load().isFromCache)';
  const { stdout } = spawnSync(process.execPath, ["-e", script], { cwd: ROOT, encoding: "utf8" });
  expect(stdout.trim()).toBe("true");
});

it("keeps the path of the checkout out of the bytecode, which is shipped", () => {
  expect(read(`${ROOT}/dist/cli/bundle.cache`).includes(join(ROOT, "dist"))).toBe(false);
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
