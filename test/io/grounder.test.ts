import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { afterEach, describe, expect, it, vi } from "vitest";
import { abandonOutputs } from "../../src/io/bytes/outputs.js";
import { loadProgram } from "../../src/io/grounder/load-program.js";
import { failure, scratch } from "./support.js";

const ASPIF = "asp 1 0 0\n1 0 1 7 0 0\n0\n";
const PRINT = `printf '${ASPIF}'`;
const SOURCE = { text: "p(X) :- q(X).\n", name: "in.lp" };

/** A script in place of a grounder. It notes its arguments, and the text of the last. */
function fake(body = PRINT, name = "gringo") {
  const folder = scratch();
  const grounder = join(folder, name);
  const note = `printf '%s\\n' "$@" > ${folder}/args; for last; do :; done; /bin/cat "$last" > ${folder}/text`;
  writeFileSync(grounder, `#!/bin/sh\n${note}\n${body.replaceAll("HERE", folder)}\n`, {
    mode: 0o755,
  });
  const noted = (file) => readFileSync(join(folder, file), "utf8");
  return { folder, grounder, noted, args: () => noted("args").trimEnd().split("\n") };
}

const isRunning = (pid) => {
  try {
    return !/\) Z/.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
};

afterEach(() => vi.unstubAllEnvs());

describe("the choice between reading and grounding", () => {
  it.each([ASPIF, "a :- not b.\n", "1 2 0 0\n0\n0\nB+\n0\nB-\n0\n1\n"])(
    "reads %j",
    async (text) => {
      const loaded = await loadProgram([{ text }], { grounder: fake().grounder, keepGround: true });
      expect(loaded.grounder).toBeUndefined();
      expect(Buffer.concat(loaded.ground).toString()).toBe(text);
    },
  );

  it.each([
    ["asp 1 0 0\n1 0 1 x\n", "in:2: expected an atom"],
    ["1 2 0 0\n", "in:1: expected a rule type"],
    ["%#atom 1 a\n%#atom 1 b\n", "cannot both be atom 1"],
    ["a :- 2{b=2}.\np(X).\n", "in:2: the program is not ground"],
  ])("keeps the error of %j", async (text, message) => {
    const { grounder } = fake();
    expect(await failure(loadProgram([{ text, name: "in" }], { grounder }))).toContain(message);
  });

  it("names a proof for what it is once the grounder has refused it", async () => {
    const { grounder } = fake("exit 1");
    const loading = loadProgram([{ text: "a 1 0\n" }], { grounder });
    expect(await failure(loading)).toContain("this looks like a proof");
  });

  it("grounds the whole of a stream of which the reader has had a part", async () => {
    const { grounder, noted } = fake();
    const parts = ["a.\n", "p(X) :- q(X).\n", "b.\n", "c.\n"];
    const loaded = await loadProgram([Readable.from(parts)], { grounder, keepGround: true });
    expect(noted("text")).toBe(parts.join(""));
    expect(loaded.program.maxAtom).toBe(7);
    expect(Buffer.concat(loaded.ground).toString()).toBe(ASPIF);
    expect(`${loaded.sources[0].bytes}`).toBe(parts.join(""));
  });

  it("grounds ground text only if a constant occurs in it", async () => {
    const { grounder, args } = fake();
    const onWarning = vi.fn();
    const load = (text) => loadProgram([{ text }], { grounder, constants: ["n=3"], onWarning });
    expect((await load("p(n).")).grounder).toBe(grounder);
    expect(args().slice(0, 2)).toEqual(["-c", "n=3"]);
    expect((await load("on :- not nn.")).grounder).toBeUndefined();
    expect(onWarning.mock.calls).toEqual([["<text> is ground, so the constants have no effect"]]);
    expect(await failure(loadProgram([SOURCE], { constants: ["n="] }))).toContain("UsageError");
  });
});

describe("running a grounder", () => {
  it("passes odd names as files, and unpacks what is not plain", async () => {
    const { folder, grounder, args, noted } = fake();
    const [odd, packed] = [join(folder, "a $b;.lp"), join(folder, "c.lp.gz")];
    writeFileSync(odd, "a.");
    writeFileSync(packed, gzipSync("\ufeffc."));
    await loadProgram([odd, packed], { grounder });
    expect(args()[0]).toBe(odd);
    expect(noted("text")).toBe("c.");
    expect(existsSync(dirname(args()[1]))).toBe(false);
    expect(await failure(loadProgram([odd, folder], { grounder }))).toContain("is a directory");
  });

  it.each([
    ["gringo", []],
    ["clingo", ["--mode=gringo"]],
    ["python3", ["-m", "clingo", "--mode=gringo"]],
  ])("finds %s on the PATH", async (name, flags) => {
    const { folder, args } = fake(PRINT, name);
    vi.stubEnv("PATH", folder);
    await loadProgram([SOURCE]);
    expect(args().slice(0, -1)).toEqual(flags);
  });

  it("says how to get one", async () => {
    vi.stubEnv("PATH", fake("exit 1", "python3").folder);
    expect(await failure(loadProgram([SOURCE]))).toMatch(
      /in.lp:1: .*variable.*pip install clingo/s,
    );
  });

  it("hands on warnings under the source's name", async () => {
    const { grounder } = fake(`printf '%s:1:9-13: info: odd:\\n  q(X)\\n\\n' "$1" >&2; ${PRINT}`);
    const onWarning = vi.fn();
    await loadProgram([SOURCE], { grounder, onWarning });
    expect(onWarning.mock.calls).toEqual([["in.lp:1:9-13: info: odd:\n  q(X)"]]);
  });

  it.each([
    ['echo "$1:3:4-5: error: syntax error" >&2; exit 1', /^InputError in.lp:3: .*4: syntax error$/],
    [`${PRINT}; echo '<cmd>: error: file could not be opened' >&2`, /failed\n<cmd>: error/],
    ['echo "*** ERROR: (gringo): $1:2:1-5:6: error: no Lua" >&2', /^InputError in.lp:2: .*no Lua$/],
    ["echo '*** ERROR: (gringo): domain introspection not supported' >&2", /needs a fixed horizon/],
    [`${PRINT}; exit 3`, /exited with code 3/],
    [`${PRINT}; kill -9 $$`, /killed by SIGKILL/],
    ["echo '*** ERROR: (gringo): std::bad_alloc' >&2; exit 1", /^LimitError .*out of memory/],
    ["printf 'asp 1 0 0\\n1 0 1 1 0 0\\n'", /in line 2 of the output of .*cut off/],
    ["true", /the program is empty/],
  ])("gives no program after %s", async (body, message) => {
    expect(await failure(loadProgram([SOURCE], { grounder: fake(body).grounder }))).toMatch(
      message,
    );
  });

  it("ends one that outlasts the time limit", async () => {
    const options = { grounder: fake(`${PRINT}; sleep 60`).grounder, timeLimit: 0.2 };
    expect(await failure(loadProgram([SOURCE], options))).toMatch(/^LimitError .*within 0.2 s/);
  });

  it.each(["signal", "handler"])("leaves nothing when it is ended by a %s", async (way) => {
    const { folder, grounder, noted } = fake("sleep 60 & echo $$ $! > HERE/pids; wait");
    const temporary = scratch();
    vi.stubEnv("TMPDIR", temporary);
    const controller = new AbortController();
    const outcome = failure(loadProgram([SOURCE], { grounder, signal: controller.signal }));
    await vi.waitFor(
      () => expect(readFileSync(join(folder, "pids"), "utf8")).toContain("\n"),
      9000,
    );
    if (way === "signal") controller.abort(new Error("enough"));
    else abandonOutputs();
    expect(await outcome).toMatch(way === "signal" ? /^Error enough/ : /^InputError/);
    await vi.waitFor(() => expect(noted("pids").trim().split(" ").filter(isRunning)).toEqual([]));
    expect(readdirSync(temporary)).toEqual([]);
  });
});
