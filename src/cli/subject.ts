import type { Program } from "../model/program.js";
import { Proof, type ProofStream } from "../model/proof.js";

/** Checking this much again takes well under a second. */
const KEPT_NUMBERS = 500_000;

/** What a command was given, kept for finding the cause of a rejection. */
export class Subject {
  /** The first program that was read. */
  program: Program | undefined;
  /** Whether the command repairs the proof, and so need not be told to. */
  repairs = false;
  private proof: ProofStream | undefined;
  private readonly kept: Int32Array[] = [];

  /** The same proof, whose first pages are copied as they pass. A pipe cannot be read again. */
  watch(proof: ProofStream): ProofStream {
    this.proof = proof;
    return { dialect: proof.dialect, file: proof.file, pages: this.keeping(proof) };
  }

  /** The first steps of the proof, and all of a small one that was read to its end. */
  proofStart(): Proof | undefined {
    return this.proof && new Proof(this.proof.dialect, this.proof.file, this.kept);
  }

  private async *keeping({ pages }: ProofStream): AsyncGenerator<Int32Array> {
    let size = 0;
    for await (const page of pages) {
      if (size < KEPT_NUMBERS) this.kept.push(page.slice());
      size += page.length;
      yield page;
    }
  }
}
