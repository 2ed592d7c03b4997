// The programs that nobody here wrote: the corpus's, and those in the folder that DRUPE_MORE names.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { CORPUS, cached, run, tool } from "./measure.js";

export interface RealProgram {
  readonly name: string;
  /** `encoding.lp` and `instance.lp`, or one ground file. */
  readonly files: readonly string[];
}

export function realPrograms(withMore = false): RealProgram[] {
  return [join(CORPUS, "real"), (withMore && process.env.DRUPE_MORE) || ""].flatMap(programsIn);
}

/** One for each folder in this one, if it exists. */
export function programsIn(folder: string): RealProgram[] {
  return (existsSync(folder) ? readdirSync(folder) : [])
    .filter((name) => !name.includes("."))
    .map((name) => {
      const files = readdirSync(join(folder, name)).filter((file) => /\.(lp|gz)$/.test(file));
      return { name, files: files.map((file) => join(folder, name, file)) };
    });
}

/** The ground program, as the grounder wrote it. */
export function grounded({ name, files }: RealProgram): string {
  return cached(`${name}.ground`, (path) => run(tool("stats", ...files, "--ground-out", path)));
}

export function minimizes(program: string): boolean {
  const { output } = run(tool("stats", program, "--json", "--quiet"));
  return JSON.parse(output).result.program.minimizeStatements > 0;
}
