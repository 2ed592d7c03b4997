// Judges the folder of `certify` again, without a search. Each program to refute is derived from
// the ground program and the claim, and the folder only offers answer sets and proofs.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError, RejectedProofError } from "../../base/errors.js";
import {
  ANSWER_SETS,
  CLAIM,
  filesOf,
  isPlainFile,
  MANIFEST,
  type Manifest,
  PROGRAMS,
  readManifest,
  sha256Of,
} from "../../io/answers/evidence-folder.js";
import { answersIn } from "../../io/answers/read-answers.js";
import { RunSummary } from "../../io/answers/run-summary.js";
import { readProgram } from "../../io/programs/read-program.js";
import { openProof } from "../../io/proofs/read-proof.js";
import { type ClaimOptions, readClaim } from "./claim.js";
import { kindOfClaim } from "./describe-claim.js";
import { type Attempt, type Evidence, type Goal, Judge, type JudgeOptions } from "./judge.js";
import { ClaimJudge } from "./judge-claim.js";
import type { Witnesses } from "./scope.js";

/** Throws a RejectedProofError unless the claim holds. Gives the judge, and the program's SHA-256. */
export async function judgeFolder(
  folder: string,
  options: JudgeOptions,
): Promise<{ claimJudge: ClaimJudge; programSha256: string }> {
  const manifest = readManifest(folder);
  const path = (name: string): string => join(folder, name);
  for (const name of filesOf(manifest)) {
    if (!isPlainFile(path(name))) reject(path(name), "it is missing, or not a regular file");
    if ((await sha256Of(path(name), options)) !== manifest.sha256[name]) {
      reject(path(name), "it is not the file that the manifest describes");
    }
  }
  for (const name of Object.values(PROGRAMS)) {
    if (name !== manifest.program && existsSync(path(name)))
      reject(path(name), "this is a second program");
  }
  const program = await readProgram(path(manifest.program), options);
  const claim = await readClaim(path(CLAIM), program, {
    ...claimOptionsOf(folder, manifest),
    signal: options.signal,
  });
  const kind = kindOfClaim(claim);
  if (kind !== manifest.kind)
    reject(path(MANIFEST), `the claim is of the kind "${kind}", unlike what this says`);
  const evidence = new StoredEvidence(folder, manifest, options);
  try {
    const claimJudge = new ClaimJudge(
      claim,
      new Judge(program, evidence, options),
      evidence,
      options,
    );
    const falsity = await claimJudge.falsity();
    if (!falsity) return { claimJudge, programSha256: manifest.sha256[manifest.program] };
    const { reason, line = null } = falsity;
    throw new RejectedProofError({
      code: "false-claim",
      file: claim.file,
      line,
      step: null,
      reason,
    });
  } finally {
    await evidence.answerSets.return();
  }
}

function reject(file: string, reason: string): never {
  throw new RejectedProofError({ code: "bad-evidence", file, line: null, step: null, reason });
}

const CLAIM_OPTIONS = new Map<string, readonly unknown[]>([
  ["project", [true, false]],
  ["all", [true, false]],
  ["optMode", ["opt", "optN", "enum", "ignore"]],
  ["enumMode", ["brave", "cautious"]],
]);

function claimOptionsOf(folder: string, { options }: Manifest): ClaimOptions {
  for (const [name, value] of Object.entries(options)) {
    if (CLAIM_OPTIONS.get(name)?.includes(value)) continue;
    throw new InputError(
      { file: join(folder, MANIFEST) },
      `the option "${name}" or its value is unknown`,
    );
  }
  return options;
}

/** The answer sets lie in the order in which the judge takes them. */
class StoredEvidence implements Evidence, Witnesses {
  readonly answerSets: ReturnType<typeof answersIn>;
  private readonly folder: string;
  private readonly proofs: Map<string, Manifest["proofs"][number]>;
  private readonly options: JudgeOptions;
  private next: readonly number[] | undefined;

  constructor(folder: string, manifest: Manifest, options: JudgeOptions) {
    const { signal } = options;
    this.answerSets = answersIn(join(folder, ANSWER_SETS), undefined, new RunSummary(), {
      signal,
    });
    this.folder = folder;
    this.proofs = new Map(manifest.proofs.map((proof) => [proof.refutes, proof]));
    this.options = options;
  }

  async attempt({ digest, purpose }: Goal): Promise<Attempt> {
    const part = purpose === "absence" ? "an answer set" : `a ${purpose} proof`;
    const stored =
      this.proofs.get(digest) ?? reject(this.folder, `it lacks ${part} that the claim needs`);
    const proof = await openProof(join(this.folder, stored.file), {
      ...this.options,
      from: stored.dialect,
    });
    return { proof, end: () => proof.close().then(() => undefined) };
  }

  async offer(): Promise<readonly number[] | undefined> {
    if (this.next) return this.next;
    const { value } = await this.answerSets.next();
    if (value && "atoms" in value.model) this.next = value.model.atoms;
    return this.next;
  }

  accept(): void {
    this.next = undefined;
  }
}
