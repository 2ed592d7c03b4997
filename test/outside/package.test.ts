// The package as a stranger gets it: built in a fresh clone, and installed somewhere else.
import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { blocksOf, linesOf, ROOT } from "../docs/pages.js";
import { lacks } from "./support.js";

const folder = mkdtempSync(join(tmpdir(), "drupe-package-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));
const clone = join(folder, "clone");

/** Without what `npm run` and git hooks add, which would lead back to this checkout. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(GIT_(DIR|INDEX_FILE|WORK_TREE)|NODE_PATH|npm_config_local_prefix)$/.test(name),
    ),
  ),
  PATH: process.env.PATH?.split(delimiter)
    .filter((path) => !path.includes(join("node_modules", ".bin")))
    .join(delimiter),
  NO_COLOR: "1",
};

function shell(cwd: string, script: string, exitCode = 0): string {
  const { status, stdout, stderr } = spawnSync("bash", ["-c", script], {
    cwd,
    env,
    encoding: "utf8",
  });
  expect(status, `${script}\n${stdout}\n${stderr}`).toBe(exitCode);
  return stdout;
}

const FILES = "samples/petersen-11.sm samples/petersen-11.log";

const SCRIPT = `
import { check, toDimacs, trim } from "drupe-tool";
import { verdictSchema } from "drupe-tool/reports";

const { program, proof } = await trim(..."${FILES}".split(" "), { threads: 2 });
const { verdict } = await check(program, proof, { threads: 2 });
console.log(verdictSchema.parse(verdict), await (await toDimacs(program, proof)).solve());
`;

const TYPED = `
import { buildProgram, check, type Pass, pipe, type Rule, writeProof } from "drupe-tool";
import type { Report } from "drupe-tool/reports";

const reverse: Pass = (program, proof) => {
  const rules: Rule[] = [...program.rules()].reverse();
  return { program: buildProgram(rules, { like: program }), proof };
};
const { program, proof } = await pipe({ text: "a :- not a." }, "a.log", [reverse, "trim"]);
await writeProof(proof, "b.log");
export const verdict: Report["verdict"] = (await check(program, proof)).verdict;
// @ts-expect-error: the types must not have decayed to any.
await check(program, proof, { threads: "2" });
// @ts-expect-error: storage is not part of the interface.
proof.pages;
`;

const TYPED_FOR_NODE = `
import { createReadStream, createWriteStream } from "node:fs";
import { writeProof } from "drupe-tool";

await writeProof(createReadStream("a.log"), createWriteStream("b.log"));
await writeProof(Buffer.from("a 0"), process.stdout);
`;

describe.skipIf(lacks("the package", "bash", "git", "npm"))("the package", () => {
  let firstRun: string;
  let packed: { filename: string; files: { path: string }[] };

  beforeAll(() => {
    // The work tree rather than HEAD, so that a change can be tried before it is committed.
    const files = shell(ROOT, "git ls-files -z --cached --others --exclude-standard").split("\0");
    for (const file of files.filter((name) => name && existsSync(join(ROOT, name)))) {
      cpSync(join(ROOT, file), join(clone, file));
    }
    const author = "-c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false";
    shell(clone, `git init -q && git add -A && git ${author} commit -q -m snapshot`);
    firstRun = shell(clone, blocksOf(linesOf("README.md"))[0].lines.join("\n"));
    const report = shell(clone, "npm pack --json --silent --pack-destination ..");
    [packed] = JSON.parse(report.slice(report.search(/^\[$/m)));
  });

  it("trims a log with the README's first command", () => {
    expect(firstRun).toMatch(/^s VERIFIED$/m);
    expect(readFileSync(join(clone, "trimmed.log"), "utf8")).toMatch(/\na 0\n$/);
  });

  it("holds only what users need", () => {
    const paths = packed.files.map(({ path }) => path);
    const wanted = /^(bin\/|dist\/|docs\/|(LICENSE|README\.md|package\.json)$)/;
    expect(paths.filter((path) => !wanted.test(path))).toEqual([]);
    const internal = /Int32Array|ProofStream|PendingProof|"node:/;
    const types = paths.filter((path) => /\.d\.c?ts$/.test(path));
    expect(types).toContain("dist/library.d.ts");
    expect(types.filter((path) => internal.test(readFileSync(join(clone, path), "utf8")))).toEqual(
      [],
    );
  });

  it("ties its lock file to no registry", () => {
    expect(readFileSync(join(ROOT, "package-lock.json"), "utf8")).not.toContain('"resolved"');
  });

  describe.each([
    ["npm pack", () => join(folder, packed.filename)],
    ["a git URL", () => `git+${pathToFileURL(clone)}`],
  ])("installed from %s", (name, source) => {
    const project = join(folder, name.replaceAll(" ", "-"));
    const tool = (args: string, exitCode?: number): string =>
      shell(project, `node_modules/.bin/drupe-tool ${args}`, exitCode);

    beforeAll(() => {
      mkdirSync(project);
      writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
      cpSync(join(ROOT, "samples"), join(project, "samples"), { recursive: true });
      shell(project, `npm install --prefer-offline --no-audit --no-fund "${source()}"`);
    });

    it("runs the main job as a command, with a worker thread and CaDiCaL", () => {
      expect(tool(`trim ${FILES} --threads 2 -o trimmed.log.gz`)).toBe("s VERIFIED\n");
      const trimmed = "samples/petersen-11.sm trimmed.log.gz";
      tool(`run ${trimmed} --passes normalize,trim -o short.sm --proof-out short.log`);
      expect(tool("check short.sm short.log --threads 2")).toBe("s VERIFIED\n");
      const solved = tool("to-dimacs short.sm short.log -o p.cnf --drat p.drat --solve", 20);
      expect(solved).toContain("s UNSATISFIABLE");
      expect(tool("--version")).toBe(`${/(\d[\d.]*)\.tgz/.exec(packed.filename)?.[1]}\n`);
    });

    it("runs it as a library, which prints nothing of its own", () => {
      writeFileSync(join(project, "main.js"), SCRIPT);
      expect(shell(project, "node main.js 2>&1")).toBe("verified unsatisfiable\n");
      expect(shell(project, "node samples/own-pass.mjs")).toContain("no loop steps: rejected");
    });

    it("has types that compile with and without Node's", () => {
      writeFileSync(join(project, "plain.ts"), TYPED);
      writeFileSync(join(project, "node.ts"), TYPED_FOR_NODE);
      const modules = join(clone, "node_modules");
      const strict = "--noEmit --strict --skipLibCheck false --target es2022 --module nodenext";
      const tsc = `"${modules}/.bin/tsc" ${strict}`;
      shell(project, `${tsc} plain.ts`);
      shell(project, `${tsc} --lib es2022 --typeRoots "${modules}/@types" --types node *.ts`);
    });
  });
});
