// The two things that a claim can rest on: this is an answer set, and that program has none.
import { createHash } from "node:crypto";
import { RejectedProofError } from "../../base/errors.js";
import type { Ints } from "../../base/int-list.js";
import type { WorkOptions } from "../../base/work.js";
import type { Program } from "../../model/program.js";
import type { ProofStream } from "../../model/proof.js";
import { check } from "../check.js";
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

/** What a prover offers. Neither part is trusted. */
export interface Attempt {
  /** Its pages may be made as they are asked for. */
  readonly proof: ProofStream;
  /** Ends the attempt, and gives the answer set that it found, if it found one. */
  end(): Promise<readonly number[] | undefined>;
}

export type Prover = (goal: Goal) => Promise<Attempt>;

export interface JudgeOptions extends WorkOptions {
  readonly threads?: number;
}

export class Judge {
  readonly program: Program;
  /** The digests of the programs that the kernel has seen refuted. */
  readonly refuted = new Set<string>();
  private readonly prover: Prover;
  private readonly options: JudgeOptions;
  private test: AnswerTest | undefined;

  constructor(program: Program, prover: Prover, options: JudgeOptions) {
    this.program = program;
    this.prover = prover;
    this.options = options;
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
   * been checked. If the prover has neither, its proof's rejection is thrown.
   */
  async refute(program: Program, purpose: Goal["purpose"]): Promise<readonly number[] | undefined> {
    const digest = digestOf(program);
    if (this.refuted.has(digest)) return undefined;
    const { signal, threads } = this.options;
    const attempt = await this.prover({ program, purpose, digest });
    const { verdict, rejection } = await check(program, attempt.proof, { signal, threads }).catch(
      async (error) => {
        await attempt.end().catch(() => {});
        throw error;
      },
    );
    const answerSet = await attempt.end();
    if (verdict === "verified") {
      this.refuted.add(digest);
      return undefined;
    }
    if (!answerSet && rejection) throw new RejectedProofError(rejection);
    const fault = await new Judge(program, this.prover, this.options).fault(answerSet ?? []);
    if (fault) throw new Error(`the solver's answer set is none: ${fault}`);
    return answerSet ?? [];
  }
}

function digestOf({ flags, offsets, data, assumptions }: Program): string {
  const hash = createHash("sha256").update(`${flags.length} ${data.length} `);
  for (const part of [flags, offsets, data, assumptions]) hash.update(part);
  return hash.digest("hex");
}
