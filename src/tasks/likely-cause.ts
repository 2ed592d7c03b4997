// The usual mistakes behind a rejected proof. Where it is cheap, a suspicion is put to the test.

import type { Rejection } from "../base/errors.js";
import { check } from "../check/check.js";
import type { Program, ProgramFormat } from "../model/program.js";
import type { Proof } from "../model/proof.js";
import { programStats } from "../model/stats.js";
import { solve } from "../solve/prove.js";
import { normalize } from "../transforms/passes/normalize.js";

interface Subject {
  readonly program: Program;
  /** The first steps of the proof, and all that were read unless it `isCut`. */
  readonly start: Proof;
  readonly isCut: boolean;
  readonly repairs: boolean;
}

/** Within these, a second look takes well under a second. */
const SMALL_PROGRAM_RULES = 50_000;
const SHORT_SEARCH_STEPS = 10_000;
/** Short of a refutation, this many lemmas from the rejected step on do not hold by chance. */
const TELLING_LEMMAS = 10;

const REPAIR = '"drupe-tool convert --repair"';

export async function likelyCause(
  rejection: Rejection,
  subject: Subject,
): Promise<string | undefined> {
  const { program, start, repairs } = subject;
  const { line, step } = rejection;
  const isSmall = program.ruleCount <= SMALL_PROGRAM_RULES;
  if (line === null) {
    return whyUnfinished(program.file, isSmall ? await searchBriefly(program) : "unknown", repairs);
  }

  const format = isSmall && (await formatThatFits(program, start, line));
  if (format) {
    const proof = start.file === "<stdin>" ? "-" : start.file;
    const command = `drupe-tool normalize${format === program.format ? "" : ` --format ${format}`}`;
    return `the proof holds past this step for what "${command}" makes of ${program.file}, so it seems to be for the normalized program. Check it against that, or lift it with "drupe-tool convert NORMALIZED ${proof} --original ${program.file}"`;
  }
  const { shortBody, ruleKinds, minimizeStatements } = programStats(program);
  const hints: string[] = [];
  const usesAddedAtoms = speaksOfAddedAtoms(program, start, rejection);
  if (usesAddedAtoms && minimizeStatements > 0) {
    hints.push(
      `a proof from "drupe-tool prove --optimize" refutes only the cheaper answer sets; check it with "drupe-tool check-model ${program.file} MODEL --optimal PROOF"`,
    );
  }
  // wasp names bodies with e steps only in a program that is not in short-body form.
  if (usesAddedAtoms && !shortBody && start.counts().e === 0) {
    hints.push(
      `${program.file} is not in short-body form and the proof uses atoms that it lacks, so the proof may be for a normalized program. Check it against the very file that the solver read`,
    );
  }
  if (ruleKinds.disjunctive > 0 && start.dialect === "wasp" && step?.startsWith("a ") && !repairs) {
    hints.push(
      `wasp skips steps on disjunctive programs. If it wrote this log for ${program.file}, ${REPAIR} can close the gaps`,
    );
  }
  return hints.join("\nor: ") || undefined;
}

type Status = "consistent" | "inconsistent" | "unknown";

async function searchBriefly(program: Program): Promise<Status> {
  // A budget of steps gives the same hint on every machine; the time limit is only a backstop.
  const budget = new AbortController();
  let steps = 0;
  const sink = { step: () => void (++steps === SHORT_SEARCH_STEPS && budget.abort()) };
  const options = { sink, dialect: "wasp", signal: budget.signal, timeLimit: 2 } as const;
  return (await solve(program, options)).status;
}

function whyUnfinished(file: string, status: Status, repairs: boolean): string | undefined {
  if (status === "consistent") {
    return `${file} is consistent, so no proof can refute it. "drupe-tool check --derivation" checks such a log, and "drupe-tool prove" shows an answer set`;
  }
  if (repairs) return undefined;
  return status === "inconsistent"
    ? `${file} has no answer set, so the log is incomplete. ${REPAIR} derives the rest, and "drupe-tool prove" makes a new proof`
    : `if the solver ran to its end and found no answer set, ${REPAIR} can finish the log: wasp leaves "a 0" out of some`;
}

/**
 * The format for which `start` is a proof of the normalized program, if there is one. A few valid
 * steps show nothing: `a 1 0` holds wherever atom 1 has become the false atom of smodels.
 */
async function formatThatFits(
  program: Program,
  start: Proof,
  line: number,
): Promise<ProgramFormat | undefined> {
  let lemmas = 0;
  for (const step of start.steps()) if (step.kind === "a" && (step.line ?? 0) >= line) lemmas++;
  if (lemmas === 0) return undefined;
  const options = { derivation: lemmas >= TELLING_LEMMAS, threads: 1 };
  for (const format of new Set([program.format, "smodels"] as const)) {
    const normalized = (await normalize(program, undefined, { format })).program;
    if (normalized !== program && !(await check(normalized, start, options)).rejection) {
      return format;
    }
  }
  return undefined;
}

/** Whether the proof takes numbers above the program's atoms for atoms, as a normalizer or a bound adds. */
function speaksOfAddedAtoms({ maxAtom }: Program, start: Proof, { step }: Rejection): boolean {
  const isAdded = (literal: number): boolean => Math.abs(literal) > maxAtom;
  if (start.dialect === "full") {
    // Elsewhere such a number is more likely a variable whose definition is missing.
    for (const { kind, numbers } of start.steps()) {
      if (kind === "b" && numbers.slice(1).some(isAdded)) return true;
    }
    return false;
  }
  // The rejected step may lie beyond the start. It spells an undefined number as an unnamed atom.
  return [...(step ?? "").matchAll(/\bx_(\d+)/g)].some(([, number]) => isAdded(Number(number)));
}
