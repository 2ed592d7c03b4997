import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { atOnce } from "../../src/base/work.js";
import { readProgram } from "../../src/io/programs/read-program.js";
import { readProof } from "../../src/io/proofs/read-proof.js";
import { costOf } from "../../src/model/cost.js";
import type { Program } from "../../src/model/program.js";
import { shownStrings } from "../../src/model/shown.js";
import { shapingForSmodels } from "../../src/transforms/programs/to-smodels.js";
import { answerSetsBySearch } from "../oracles/answer-sets.js";

export const program = (text: string) => readProgram({ text, name: "in" });
export const proof = (text: string) => readProof({ text, name: "in" });

/** The class and message of the error that a promise must end in. */
export function failure(promise: Promise<unknown>): Promise<string> {
  return promise.then(
    () => "no error",
    (error) => `${error.name} ${error.message}`,
  );
}

/** An empty folder that goes when the test ends. */
export function scratch(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "drupe-io-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Each answer set as its sorted strings and its cost. */
export function pricedAnswers(read: Program): string[] {
  return answerSetsBySearch(read)
    .map((atoms) => `${shownStrings(read, atoms).sort()} ${costOf(read, atoms)}`)
    .sort();
}

export const toSmodels = (original: Program) => atOnce(shapingForSmodels(original));
