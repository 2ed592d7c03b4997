// What the commands share that turn a program, and perhaps its proof, into another.
import type { Option } from "commander";
import { UsageError } from "../base/errors.js";
import { emitProgram } from "../io/programs/write-program.js";
import { ProofWriter } from "../io/proofs/write-proof.js";
import type { Program, ProgramFormat } from "../model/program.js";
import type { ProofStream } from "../model/proof.js";
import { fitFormat } from "../transforms/passes/fit-format.js";
import type { PassOptions, PassResult } from "../transforms/passes/pass.js";
import * as option from "./options.js";
import type { Session } from "./session.js";
import type { Outcome } from "./subcommand.js";
import { describeMove, describeProgram, describeProof, programSize } from "./summaries.js";

export interface RewritingFlags extends option.ProofFlags {
  readonly program: string;
  readonly proof?: string;
  readonly output: string;
  readonly proofOut?: string;
  readonly format?: ProgramFormat;
}

export const REWRITING = {
  operands: { "<program>": option.PROGRAM, "[proof]": `${option.PROOF}, to carry along` },
  writes: ["output", "proofOut"],
};

export function rewritingOptions(): Option[] {
  return [
    option.output("the program"),
    option.file("--proof-out <file>", "write the proof for the new program here"),
    option.format(),
    ...option.proofOptions(),
  ];
}

type Transform = (
  program: Program,
  proof: ProofStream | undefined,
  options: PassOptions & { readonly format: ProgramFormat },
) => Promise<PassResult>;

export async function runRewriting(
  flags: RewritingFlags,
  session: Session,
  transform: Transform,
): Promise<Outcome<"normalize"> & { readonly result: object }> {
  const { output, proofOut } = flags;
  if (proofOut && !flags.proof) {
    throw new UsageError("--proof-out needs a proof to carry along; give it after the program");
  }
  if (flags.proof && !proofOut) {
    session.warn("the proof will be checked but not written; --proof-out FILE keeps the new one");
  }
  const source = await session.readProgram(flags.program);
  const given = flags.proof ? await session.openProof(flags.proof, flags.from) : undefined;
  const { format = source.format, threads } = flags;
  const options = { format, threads, onProgress: session.onProgress };
  const transformed = await transform(source, given, options);
  const { program, proof, movedAtom } = await fitFormat(transformed, options);
  await session.write((open) => {
    emitProgram(program, format, open(output));
    if (proofOut) proof?.sendTo(new ProofWriter(open(proofOut)));
  });
  const result = {
    before: programSize(source),
    after: programSize(program, format),
    movedAtom: movedAtom ?? null,
    proof: proof && proofOut ? { dialect: proof.dialect, steps: proof.counts() } : null,
  };
  const summary = [
    `before: ${describeProgram(result.before)}`,
    `after:  ${describeProgram(result.after)}`,
    ...(result.proof ? [`proof:  ${describeProof(result.proof)}`] : []),
    ...describeMove(movedAtom),
  ];
  return { verdict: given && "verified", result, summary };
}
