// Runs a page's examples in order in one folder, as a reader who follows the page would.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { type Example, ROOT, type Shown } from "./pages.js";

export interface Printed {
  readonly code: string;
  readonly shown: Shown;
  /** Standard output and standard error together, as on a terminal. */
  readonly actual: string;
}

const SEPARATOR = "\u001e";

/** Solvers answer with 10, 20 and 30. */
const STOP_ON_FAILURE = "set -o pipefail; trap 'case $? in 10|20|30) ;; *) exit 1 ;; esac' ERR";

/** A folder with the samples, in which drupe-tool is both a command and a package. */
export class Workspace {
  private readonly root = mkdtempSync(join(tmpdir(), "drupe-docs-"));
  private readonly folder = join(this.root, "work");

  constructor() {
    cpSync(join(ROOT, "samples"), join(this.folder, "samples"), { recursive: true });
    mkdirSync(join(this.root, "node_modules/.bin"), { recursive: true });
    symlinkSync(ROOT, join(this.root, "node_modules/drupe-tool"));
    symlinkSync(join(ROOT, "node_modules/zod"), join(this.root, "node_modules/zod"));
    symlinkSync(join(ROOT, "bin/drupe-tool.js"), join(this.root, "node_modules/.bin/drupe-tool"));
  }

  /** Throws if a script or module fails. A session may well show a command that does. */
  run({ language, parts }: Example): Printed[] {
    let outputs: string[];
    if (language === "js") {
      writeFileSync(join(this.folder, "example.mjs"), parts[0].code);
      outputs = [this.shell("node example.mjs")];
    } else if (language === "sh") outputs = [this.shell(`${STOP_ON_FAILURE}\n${parts[0].code}`)];
    else {
      const between = `\nlast=$?; printf '${SEPARATOR}'; (exit $last)\n`;
      outputs = this.shell(`${parts.map(({ code }) => code).join(between)}\ntrue`).split(SEPARATOR);
    }
    return parts.flatMap(({ code, shown }, i) =>
      shown ? { code, shown, actual: outputs[i] } : [],
    );
  }

  remove(): void {
    rmSync(this.root, { recursive: true, force: true });
  }

  private shell(script: string): string {
    const path = [
      join(this.root, "node_modules/.bin"),
      dirname(process.execPath),
      process.env.PATH,
    ];
    const { FORCE_COLOR: _, ...inherited } = process.env;
    const { error, status, stdout } = spawnSync("bash", ["-c", `exec 2>&1\n${script}`], {
      cwd: this.folder,
      env: { ...inherited, NO_COLOR: "1", PATH: path.join(delimiter) },
      stdio: ["ignore", "pipe", "pipe"],
      encoding: "utf8",
      maxBuffer: 2 ** 26,
      timeout: 240_000,
    });
    if (error) throw error;
    if (status !== 0)
      throw new Error(`this ended with exit code ${status}:\n${script}\n\n${stdout}`);
    return stdout;
  }
}
