import { execFile } from "node:child_process";
import { accessSync, constants, realpathSync, statSync } from "node:fs";
import { basename, delimiter, resolve } from "node:path";
import { UsageError } from "../../base/errors.js";

export interface Grounder {
  /** What messages call it. */
  readonly name: string;
  readonly path: string;
  /** What makes it ground and not solve. */
  readonly flags: readonly string[];
}

export const HOW_TO_GET_A_GROUNDER =
  'no grounder is on the PATH; get one with "apt install gringo", "conda install -c conda-forge clingo" ' +
  'or "pip install clingo", or name one with --grounder';

/** The grounder that the user has named, or else the first that is installed. */
export async function findGrounder(chosen?: string): Promise<Grounder | undefined> {
  if (chosen !== undefined) {
    const path = findExecutable(chosen) ?? (isExecutable(chosen) ? resolve(chosen) : undefined);
    if (path) return grounderAt(path, chosen);
    throw new UsageError(`the grounder "${chosen}" is not an executable file, here or on the PATH`);
  }
  for (const name of ["gringo", "clingo", "python3", "python"]) {
    const path = findExecutable(name);
    if (path && (!name.startsWith("python") || (await hasClingo(path)))) {
      return grounderAt(path, name);
    }
  }
  return undefined;
}

function grounderAt(path: string, name: string): Grounder {
  const is = (pattern: RegExp): boolean =>
    pattern.test(basename(path)) || pattern.test(basename(realpathSync(path)));
  if (is(/^python[\d.]*(\.exe)?$/)) {
    return { name: `${name} -m clingo`, path, flags: ["-m", "clingo", "--mode=gringo"] };
  }
  return { name, path, flags: is(/clingo/i) ? ["--mode=gringo"] : [] };
}

function findExecutable(name: string): string | undefined {
  if (basename(name) !== name) return undefined;
  const file = process.platform === "win32" && !name.includes(".") ? `${name}.exe` : name;
  const folders = (process.env.PATH ?? "").split(delimiter).filter((folder) => folder !== "");
  return folders.map((folder) => resolve(folder, file)).find(isExecutable);
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function hasClingo(python: string): Promise<boolean> {
  return new Promise((done) => {
    execFile(python, ["-c", "import clingo.__main__"], { timeout: 60_000 }, (error) =>
      done(!error),
    );
  });
}
