// The two things that a claim can rest on: this is an answer set, and that program has none.
import { createHash } from "node:crypto";
import { RejectedProofError } from "../../base/errors.js";
import type { Ints } from "../../base/int-list.js";
import type { WorkOptions } from "../../base/work.js";
import type { Program } from "../../model/program.js";
import type { ProofStream } from "../../model/proof.js";
import type { StepCounts } from "../../model/steps.js";
import { type CheckResult, check } from "../check.js";
import { AnswerTest } from "./answer-test.js";

/** A program that should have no answer set. */
export interface Goal {
  readonly program: Program;
  readonly purpose:
    | "refutation"
    | "minimality"
    | "completeness"
    | "optimum"
    | "consequences"
    | "absence";
  /** The same for programs with the same rules. */
  readonly digest: string;
}

/** What is offered for a goal. Neither part is trusted. */
export interface Attempt {
  /** Its pages may still be in the making. */
  readonly proof?: ProofStream;
  /** Advice to check only the steps that are needed, since many are not. */
  readonly backward?: boolean;
  /** Ends the attempt, and gives the answer set that it found, if it found one. */
  end(): Promise<readonly number[] | undefined>;
}

export interface Evidence {
  attempt(goal: Goal): Promise<Attempt>;
}

export interface JudgeOptions extends WorkOptions {
  readonly threads?: number;
}

export class Judge {
  readonly program: Program;
  /** By digest, the programs that the kernel has seen refuted, and the steps that it took. */
  readonly refuted: Map<string, StepCounts>;
  private readonly evidence: Evidence;
  private readonly options: JudgeOptions;
  private test: AnswerTest | undefined;

  constructor(
    program: Program,
    evidence: Evidence,
    options: JudgeOptions,
    refuted = new Map<string, StepCounts>(),
  ) {
    this.program = program;
    this.evidence = evidence;
    this.options = options;
    this.refuted = refuted;
  }

  /** A judge of another program, with the same evidence. */
  about(program: Program): Judge {
    return program === this.program
      ? this
      : new Judge(program, this.evidence, this.options, this.refuted);
  }

  /** Why the atoms are not an answer set, in the program's names; nothing if they are one. */
  async fault(atoms: Ints): Promise<string | undefined> {
    this.test ??= new AnswerTest(this.program);
    const open = this.test.examine(atoms);
    if (typeof open !== "object") return open;
    const smaller = await this.refute(open.program, "minimality");
    if (!smaller) return undefined;
    const kept = new Set(smaller);
    return this.test.unfounded(open.atoms.filter((_, i) => !kept.has(i + 1)));
  }

  /**
   * Gives nothing once the kernel has accepted a refutation, and otherwise an answer set that has
   * been checked. If there is neither, its proof's rejection is thrown.
   */
  async refute(program: Program, purpose: Goal["purpose"]): Promise<readonly number[] | undefined> {
    const digest = digestOf(program);
    if (this.refuted.has(digest)) return undefined;
    const { proof, backward, end } = await this.evidence.attempt({ program, purpose, digest });
    const { signal, threads } = this.options;
    let checked: CheckResult | undefined;
    let answerSet: readonly number[] | undefined;
    try {
      checked = proof && (await check(program, proof, { backward, signal, threads }));
    } finally {
      answerSet = await end();
    }
    if (checked?.verdict === "verified") {
      this.refuted.set(digest, checked.steps);
      return undefined;
    }
    if (!answerSet && checked?.rejection) throw new RejectedProofError(checked.rejection);
    const fault = await this.about(program).fault(answerSet ?? []);
    if (fault) throw new Error(`the solver's answer set is none: ${fault}`);
    return answerSet ?? [];
  }
}

function digestOf({ flags, offsets, data, assumptions }: Program): string {
  const hash = createHash("sha256").update(`${flags.length} ${data.length} `);
  for (const part of [flags, offsets, data, assumptions]) hash.update(part);
  return hash.digest("hex");
}
