// The usual mistakes behind a rejected proof. Where it is cheap, a suspicion is put to the test.
import { statSync } from "node:fs";
import { check } from "../check/check.js";
import { openProof } from "../io/read-proof.js";
import { isStandardInput } from "../io/source.js";
import type { Rejection } from "../model/errors.js";
import type { Program } from "../model/program.js";
import { Proof } from "../model/proof.js";
import { programStats } from "../model/stats.js";
import type { Dialect } from "../model/steps.js";
import { solve } from "../solve/prove.js";
import { normalize } from "../transforms/normalize.js";
import type { Session } from "./session.js";

/** Within these, a second look takes well under a second. */
const SMALL_PROGRAM_RULES = 50_000;
const SMALL_PROOF_NUMBERS = 500_000;
const SHORT_SEARCH_STEPS = 10_000;

export async function likelyCause(
  { line }: Rejection,
  { program, proofPath, from }: Session["subject"],
): Promise<string | undefined> {
  if (!program || !proofPath) return undefined;
  const isSmall = program.ruleCount <= SMALL_PROGRAM_RULES;
  if (line === null) return isSmall ? whyUnfinished(program) : undefined;

  const proof = isSmall ? await rereadIfSmall(proofPath, from) : undefined;
  const remedy =
    `Check it against that program, or lift it with "drupe-tool convert NORMALIZED ${proofPath} ` +
    `--original ${program.file}"`;
  if (proof && (await refutesNormalized(program, proof))) {
    return `this proof is valid for what "drupe-tool normalize" makes of ${program.file}. ${remedy}`;
  }
  if (programStats(program).shortBody || (proof && !hasForeignAtoms(program, proof))) {
    return undefined;
  }
  return `${program.file} is not in short-body form, so the proof may be for the normalized program. ${remedy}`;
}

async function whyUnfinished(program: Program): Promise<string | undefined> {
  // A budget of steps gives the same hint on every machine; the time limit is only a backstop.
  const budget = new AbortController();
  let steps = 0;
  const sink = { step: () => void (++steps === SHORT_SEARCH_STEPS && budget.abort()) };
  const options = { sink, dialect: "wasp", signal: budget.signal, timeLimit: 2 } as const;
  const { status } = await solve(program, options);
  if (status === "unknown") return undefined;
  return status === "consistent"
    ? `${program.file} is consistent, so no proof can refute it. "drupe-tool check --derivation" checks such a log, and "drupe-tool prove" shows an answer set`
    : `${program.file} has no answer set, so the log is incomplete. Run the solver to its end, or make a proof with "drupe-tool prove"`;
}

async function rereadIfSmall(path: string, from: Dialect | undefined): Promise<Proof | undefined> {
  if (isStandardInput(path) || !statSync(path).isFile()) return undefined;
  const { dialect, file, pages } = await openProof(path, { from });
  const kept: Int32Array[] = [];
  let size = 0;
  for await (const page of pages) {
    size += page.length;
    if (size > SMALL_PROOF_NUMBERS) return undefined;
    kept.push(page.slice());
  }
  return new Proof(dialect, file, kept);
}

async function refutesNormalized(program: Program, proof: Proof): Promise<boolean> {
  for (const format of new Set([program.format, "smodels"] as const)) {
    const normalized = (await normalize(program, undefined, { format })).program;
    if (normalized === program) continue;
    if ((await check(normalized, proof, { threads: 1 })).verdict === "verified") return true;
  }
  return false;
}

/** Whether the proof uses a number above the program's atoms that it has not defined. */
function hasForeignAtoms({ maxAtom }: Program, proof: Proof): boolean {
  const defined = new Set<number>();
  const isForeign = (n: number): boolean => Math.abs(n) > maxAtom && !defined.has(Math.abs(n));
  for (const { kind, numbers } of proof.steps()) {
    if (kind === "b" || kind === "e" || kind === "w") defined.add(numbers[0]);
    if (kind !== "w" && numbers.some(isForeign)) return true;
  }
  return false;
}
