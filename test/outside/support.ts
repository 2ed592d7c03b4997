// What the tests in this folder need from outside the project: the corpus and other people's tools.
import { spawnSync } from "node:child_process";
import { accessSync, constants, existsSync, readdirSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const CORPUS = fileURLToPath(new URL("../../../shared/corpus", import.meta.url));

export type CorpusFolder = "full" | "logs" | "bench" | "wasp-suite" | "needs-repair" | "reject";

export interface CorpusPair {
  /** Such as `logs/petersen-5.short`. */
  readonly name: string;
  /** The paths of the two files. */
  readonly program: string;
  readonly proof: string;
}

/** Each program in the folders with its proof, in name order. Empty when there is no corpus. */
export function corpusPairs(...folders: CorpusFolder[]): CorpusPair[] {
  return folders.flatMap((folder) => {
    const directory = join(CORPUS, folder);
    const files = existsSync(directory) ? readdirSync(directory).sort() : [];
    return files.flatMap((proof) => {
      const stem = /^(.*)\.(?:log|drupe)(?:\.gz)?$/.exec(proof)?.[1];
      if (stem === undefined) return [];
      const program = files.includes(`${stem}.sm`) ? `${stem}.sm` : `${stem}.sm.gz`;
      return {
        name: `${folder}/${stem}`,
        program: join(directory, program),
        proof: join(directory, proof),
      };
    });
  });
}

/** The path of an executable on PATH. */
export function findTool(name: string): string | undefined {
  return (process.env.PATH ?? "")
    .split(delimiter)
    .filter((directory) => directory !== "")
    .map((directory) => join(directory, name))
    .find((path) => {
      try {
        accessSync(path, constants.X_OK);
        return statSync(path).isFile();
      } catch {
        return false;
      }
    });
}

/**
 * For `describe.skipIf`: whether any of `needs`, each "corpus" or the name of a tool, is missing.
 * It prints a notice then, so that a skipped suite is not taken for a passed one.
 */
export function lacks(suite: string, ...needs: string[]): boolean {
  const missing = needs.filter(
    (need) => !(need === "corpus" ? existsSync(CORPUS) : findTool(need)),
  );
  if (missing.length > 0) process.stderr.write(`SKIPPED ${suite}: no ${missing.join(", no ")}\n`);
  return missing.length > 0;
}

/** Runs a tool to its end. Solvers answer by exit code, so none counts as a failure here. */
export function runTool(name: string, args: readonly string[], input?: string | Uint8Array) {
  const { error, status, stdout, stderr } = spawnSync(name, args, { input, maxBuffer: 2 ** 30 });
  if (error) throw error;
  return { status, bytes: stdout, stdout: stdout.toString(), stderr: stderr.toString() };
}

/** Grounds one of the corpus's encodings, such as "petersen", for a size n. */
export function ground(encoding: string, n: number, format: "smodels" | "aspif"): Uint8Array {
  const output = format === "aspif" ? "intermediate" : "smodels";
  const source = join(CORPUS, "encodings", `${encoding}.lp`);
  const { status, bytes, stderr } = runTool("gringo", ["-o", output, "-c", `n=${n}`, source]);
  if (status !== 0) throw new Error(`gringo failed on ${encoding}: ${stderr}`);
  return bytes;
}
