import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import * as drupe from "../../src/index.js";
import { readBytes } from "../../src/io/bytes/input.js";
import { writeOutputs } from "../../src/io/bytes/outputs.js";
import { readProgram } from "../../src/io/programs/read-program.js";
import { programToString } from "../../src/io/programs/write-program.js";
import { readProof } from "../../src/io/proofs/read-proof.js";
import { proofToString } from "../../src/io/proofs/write-proof.js";
import type { Program } from "../../src/model/program.js";
import { PROOF } from "../io/examples.js";
import { failure, pricedAnswers, scratch, toSmodels } from "../io/support.js";
import { randomGroundText } from "../oracles/ground-text.js";
import { corpusPairs, ground, lacks, runTool } from "./support.js";

describe.skipIf(lacks("readers on the corpus", "corpus"))("the corpus", () => {
  const pairs = corpusPairs("full", "logs", "wasp-suite", "needs-repair", "reject");

  test("programs keep their rules and numbers in every format", async () => {
    for (const pair of pairs) {
      const original = await readProgram(pair.program);
      const rules = JSON.stringify([...original.rules()]);
      for (const format of ["smodels", "aspif", "text"] as const) {
        const copy = await readProgram({ text: programToString(original, { format }) });
        expect(JSON.stringify([...copy.rules()]) === rules, `${pair.name} ${format}`).toBe(true);
        expect(copy.assumptions).toEqual(original.assumptions);
      }
    }
  });

  test("proofs are written as they were, up to the glued zero and the order in a loop", async () => {
    const plain = (text: string): string[] => {
      const lines = text.trimEnd().split("\n");
      return lines.slice(0, lines.indexOf("a 0") + 1 || undefined).map((line) => {
        const [kind, first, ...rest] = line.replace(/^(d.*\d)0$/, "$1 0").split(" ");
        return [kind, first, ...(kind === "l" ? rest.sort() : rest)].join(" ");
      });
    };
    for (const pair of pairs) {
      const proof = await readProof(pair.proof);
      const original = plain(`${(await readBytes(pair.proof)).bytes}`).join("\n");
      expect(plain(proofToString(proof)).join("\n") === original, pair.name).toBe(true);
    }
  });
});

describe.skipIf(lacks("writers and solvers", "corpus", "gringo", "clasp", "lpconvert", "wasp"))(
  "solvers",
  () => {
    const SOURCE = `{a;b;c}. d :- 2{a;b;not c}. e :- 3 #sum{2:a; 3:not b}. f;g :- a. :- a, b, c.
    #external x. [free] #external y. [true] #external z. h :- x, y, not z. {q} :- 2{a;b;c}.
    fact("é. %"). #show t(1) : b, not c. :~ a. [1@2] :~ not b. [-3@1]`;
    const models = (input: string | Uint8Array, mode: string): string[] => {
      const { stdout } = runTool(
        "clasp",
        ["0", `--opt-mode=${mode}`, "--outf=2", "--quiet=0"],
        input,
      );
      const { Call, Models } = JSON.parse(stdout.replace(/"fact\(.*?\)"/g, '"fact"'));
      const witnesses: { Value: string[] }[] = Call[0].Witnesses.slice(-(Models.Optimal ?? 0));
      return witnesses.map(({ Value }) => Value.sort().join(" ")).sort();
    };

    test.each(["ignore", "optN"])(
      "clasp finds the same answer sets (%s) after any conversion",
      async (mode) => {
        const aspif = runTool("gringo", [], SOURCE).bytes;
        const expected = models(aspif, mode);
        expect(expected.length).toBeGreaterThan(1);
        const smodels = runTool("gringo", ["-o", "smodels"], SOURCE).bytes;
        for (const input of [aspif, smodels, runTool("lpconvert", ["--text"], aspif).bytes]) {
          const read = await readProgram(input);
          for (const format of ["smodels", "aspif"] as const) {
            expect(models(await drupe.programToString(read, { format }), mode)).toEqual(expected);
          }
        }
      },
    );

    test("gringo's text, and ours given back to gringo, mean the same", async () => {
      const source =
        "{a;b;c}. -d :- a. d :- not not b. e;f :- c. #show t : a, not c. :~ a. [-1] :~ c. [-1]";
      const read = await readProgram(runTool("gringo", ["--text"], source).bytes);
      const expected = models(runTool("gringo", [], source).bytes, "optN");
      expect(models(programToString(read, { format: "aspif" }), "optN")).toEqual(expected);
      const plain = programToString(await readProgram({ text: "{a;b}. c;d :- a, not b. :- c." }));
      expect(models(runTool("gringo", [], plain).bytes, "ignore")).toEqual(["", "a b", "a d", "b"]);
    });

    test("random ground text means what it does to gringo, in each of its outputs", async () => {
      for (let seed = 0; seed < 200; seed++) {
        const { text, answers: priced } = randomGroundText(seed, seed % 2 === 0);
        const aspif = runTool("gringo", [], text).bytes;
        expect(pricedAnswers(await readProgram(aspif)), text).toEqual(priced);
        const texts = [
          runTool("lpconvert", ["--text"], aspif),
          runTool("gringo", ["--text"], text),
        ];
        for (const { stdout } of texts.slice(0, seed % 2 === 0 ? 2 : 1)) {
          const read = await readProgram({ text: stdout }).catch((error) => {
            expect(error.message, stdout).toContain("depends on itself through");
          });
          if (read) expect(pricedAnswers(read), text + stdout).toEqual(priced);
        }
      }
    });

    test("wasp reads converted programs, externals included", async () => {
      const verdict = (program: Program): string =>
        runTool("wasp", [], programToString(toSmodels(program).program)).stdout;
      expect(verdict(await readProgram(ground("pigeons", 4, "aspif")))).toContain("INCOHERENT");
      expect(verdict(await readProgram({ text: "#external a. [free] :- not a." }))).toContain(
        "{a}",
      );
    });
  },
);

describe.each([
  ["xz", ".xz"],
  ["bzip2", ".bz2"],
  ["zstd", ".zst"],
])("%s", (tool, extension) => {
  test.skipIf(lacks(`${tool} files`, tool))(
    "is written, read, and reported when damaged",
    async () => {
      const path = join(scratch(), `-a $b${extension}`);
      for (const text of ["", `${"%".repeat(1 << 24)}\n${PROOF}`]) {
        await writeOutputs((open) => open(path).text(text));
        expect(runTool(tool, ["-dc"], readFileSync(path)).stdout === text).toBe(true);
        expect(`${(await readBytes(path)).bytes}` === text).toBe(true);
      }
      const cut = readFileSync(path).subarray(0, -4);
      expect(await failure(readProof(cut))).toContain(`the ${tool} data is corrupt or cut off`);
    },
  );
});

describe.skipIf(lacks("pipes and signals", "bash", "mkfifo"))("in a shell", () => {
  const BIG = "a 1 -2 0\n".repeat(200_000);

  /** Runs a script in a folder that holds `in`, with `copy FROM TO...` as a command. */
  function shell(script: string) {
    const cwd = scratch();
    writeFileSync(join(cwd, "in"), BIG);
    const env = {
      ...process.env,
      NODE: process.execPath,
      TSX: import.meta.resolve("tsx"),
      COPY: fileURLToPath(new URL("../io/copy-proof.ts", import.meta.url)),
    };
    const copy = 'copy() { "$NODE" --import "$TSX" "$COPY" "$@"; }';
    const { stdout, stderr } = spawnSync("bash", ["-c", `${copy}\n${script}`], { cwd, env });
    return { stdout: `${stdout}`, stderr: `${stderr}`, files: readdirSync(cwd).sort().join(" ") };
  }

  test.each([
    ["standard streams and a slow reader", "cat in | copy - - | (sleep 1; cmp - in)"],
    ["process substitution", "copy <(gzip < in) >(cat > out) /dev/null; wait $!; cmp in out"],
    ["named pipes", "mkfifo a b; cat in > a & copy a b & cmp b in && test -p b"],
    [
      "/dev/stdout onto a file",
      "(echo x; copy in /dev/stdout) > out; (echo x; cat in) | cmp - out",
    ],
  ])("%s", (_, script) => {
    expect(shell(`${script} && echo same`)).toMatchObject({ stdout: "same\n", stderr: "" });
  });

  test.each([
    ["a closed pipe", "copy in out - | head -c 1", "ClosedPipeError"],
    ["a full device", "copy in out /dev/full", "OutputError /dev/full: the disk is full"],
    ["a file size limit", "trap '' XFSZ; ulimit -f 1000; copy in out", "OutputError out: "],
    ["Ctrl-C while writing", "INTERRUPT=1 copy in out", "interrupted"],
    ["output appended to the input", "copy in - >> in", "UsageError"],
  ])("%s leaves no file", (_, script, message) => {
    expect(shell(script)).toMatchObject({ stderr: expect.stringContaining(message), files: "in" });
  });
});
