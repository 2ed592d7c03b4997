// The logs that the checker is timed on: the corpus's, and wasp's of real programs.
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { CORPUS, cached, have, into, run } from "./measure.js";
import { grounded, minimizes, realPrograms } from "./real.js";

export interface Log {
  readonly name: string;
  readonly program: string;
  readonly proof: string;
}

/** Unpacked, as drat-trim's input is. */
export function corpusLogs(): Log[] {
  if (!have("the corpus logs", "corpus")) return [];
  const folder = join(CORPUS, "bench");
  const unpacked = (name: string): string =>
    existsSync(join(folder, name))
      ? join(folder, name)
      : cached(name, (path) =>
          writeFileSync(path, gunzipSync(readFileSync(join(folder, `${name}.gz`)))),
        );
  return readdirSync(folder)
    .filter((file) => file.endsWith(".log.gz"))
    .map((file) => file.slice(0, -".log.gz".length))
    .map((stem) => ({
      name: stem.replace(".short", ""),
      program: unpacked(`${stem}.sm`),
      proof: unpacked(`${stem}.log`),
    }));
}

export type Instance = readonly [encoding: string, constants: Record<string, number>];

export function instanceName([encoding, constants]: Instance): string {
  return [encoding, ...Object.values(constants)].join("-");
}

export function ground(instance: Instance): string {
  const [encoding, constants] = instance;
  const flags = Object.entries(constants).flatMap(([name, value]) => ["-c", `${name}=${value}`]);
  const gringo = ["gringo", "-o", "smodels", ...flags, join(CORPUS, "encodings", `${encoding}.lp`)];
  return cached(`${instanceName(instance)}.sm`, (path) => run(into(path, gringo)));
}

/** wasp's logs of the real programs that it refutes in a minute. The others leave an empty file. */
export function realLogs(): Log[] {
  if (!have("the logs of real programs", "corpus", "gringo", "wasp")) return [];
  return realPrograms(true).flatMap((real) => {
    const { name, files } = real;
    // wasp's logs for the one program with head cycles have gaps.
    if (files.length === 1 || minimizes(grounded(real))) return [];
    const gringo = ["gringo", "-o", "smodels", ...files];
    const program = cached(`${name}.sm`, (path) => run(into(path, gringo)));
    const proof = cached(`${name}.log`, (path) => {
      const script = 'exec wasp --disable-simplifications --proof-log="$2" < "$1"';
      const { output } = run(["sh", "-c", script, "sh", program, path], /.*/, 60);
      if (!output.includes("INCOHERENT")) writeFileSync(path, "");
    });
    return statSync(proof).size > 0 ? [{ name, program, proof }] : [];
  });
}
