// The solver's evidence on its way into a folder. The judge gets each proof as it is stored: trimmed.
import type { Attempt, Evidence, Goal, JudgeOptions } from "../../check/answers/judge.js";
import type { Question, Scope, Witnesses } from "../../check/answers/scope.js";
import type { Contents, StagedFolder } from "../../io/answers/evidence-folder.js";
import { writeModelTo } from "../../io/answers/model-file.js";
import type { ByteWriter } from "../../io/bytes/byte-writer.js";
import { writeOutputs } from "../../io/bytes/outputs.js";
import { loadProof } from "../../model/proof.js";
import { trim } from "../../transforms/proofs/trim.js";
import { writeProofTo } from "../write.js";
import type { SolverEvidence } from "./solver-evidence.js";

export class KeptEvidence implements Evidence, Witnesses {
  readonly proofs: Contents["proofs"] = [];
  private readonly solver: SolverEvidence;
  private readonly folder: StagedFolder;
  private readonly answerSets: ByteWriter;
  private readonly options: JudgeOptions;

  constructor(
    solver: SolverEvidence,
    folder: StagedFolder,
    answerSets: ByteWriter,
    options: JudgeOptions,
  ) {
    this.solver = solver;
    this.folder = folder;
    this.answerSets = answerSets;
    this.options = options;
  }

  async attempt(goal: Goal): Promise<Attempt> {
    const { options, proofs } = this;
    const attempt = await this.solver.attempt(goal);
    const whole = await (attempt.proof
      ? loadProof(attempt.proof)
      : Promise.resolve(undefined)
    ).finally(attempt.end);
    if (!whole || (await attempt.end())) return { end: attempt.end };
    const { proof } = await trim(goal.program, whole, options);
    const file = `${proofs.length + 1}-${goal.purpose}.drupe`;
    proofs.push({ file, refutes: goal.digest, dialect: proof.dialect });
    await writeOutputs((open) => writeProofTo(open(this.folder.pathOf(file)), proof, options));
    return { proof, end: attempt.end };
  }

  offer(scope: Scope, question: Question): Promise<readonly number[] | undefined> {
    return this.solver.offer(scope, question);
  }

  accept(atoms: readonly number[]): void {
    writeModelTo(this.answerSets, atoms);
  }
}
