import { STRIDE, type Work } from "../../base/work.js";
import { type Program, type ProgramFormat, RuleFlag } from "../../model/program.js";
import { ProgramBuilder } from "../../model/program-builder.js";
import type { ProofStream } from "../../model/proof.js";
import { toShortBody } from "../programs/short-body.js";
import { shapingForSmodels } from "../programs/to-smodels.js";
import type { Rewriting } from "../proofs/carry/rewriting.js";
import type { PassOptions, PassResult } from "./pass.js";
import { rewrite, type Stage } from "./rewrite.js";

export interface NormalizeOptions extends PassOptions {
  /** The format that the result is meant for; by default the program's. */
  readonly format?: ProgramFormat;
}

/** Brings a program into short-body form, with the same answer sets one for one. */
export function normalize(
  program: Program,
  proof?: ProofStream,
  options: NormalizeOptions = {},
): Promise<PassResult> {
  const stages = normalizingStages(options.format ?? program.format, proof !== undefined);
  return rewrite(program, proof, stages, options);
}

export function normalizingStages(format: ProgramFormat, forProof: boolean): Stage[] {
  if (format !== "smodels") return [(program) => toShortBody(program, forProof)];
  // The first stage may drop the last mention of an atom, whose number must not come back as a new one.
  let largest = 0;
  const forWasp = (program: Program): Work<Rewriting> => {
    largest = program.maxAtom;
    return toWaspInput(program);
  };
  return [forWasp, (program) => toShortBody(program, forProof, largest)];
}

/**
 * smodels as wasp and the paper's checker take it: atom 1 false, and no other compute statement.
 * What needs its own head goes too: wasp drops such rules without a step, and a choice rule even
 * when it has other head atoms, which makes its answer wrong.
 */
function* toWaspInput(source: Program): Work<Rewriting> {
  const converted = yield* shapingForSmodels(source);
  const { program } = converted;
  if (program.assumptions.length === 1 && !anyNeedsOwnHead(program)) return converted;
  const builder = ProgramBuilder.like(program);
  for (let rule = 0; rule < program.ruleCount; rule++) {
    if (rule % STRIDE === 0) yield;
    if (!needsOwnHead(program, rule)) builder.copyRule(program, rule);
    else if (program.isChoice(rule)) {
      const body = new Set(program.body(rule));
      const head = program.head(rule).filter((atom) => !body.has(atom));
      if (head.length > 0) builder.addPlain(head, program.body(rule), RuleFlag.Choice);
    }
  }
  for (const literal of new Set(program.assumptions)) {
    if (literal !== -1) builder.addPlain([1], [-literal]);
  }
  builder.assumptions.clear();
  builder.assumptions.push(-1);
  return { ...converted, program: builder.build() };
}

function needsOwnHead({ flags, offsets, data }: Program, rule: number): boolean {
  if (flags[rule] & RuleFlag.Weight) return false;
  const first = offsets[2 * rule];
  const start = offsets[2 * rule + 1];
  const head = start > first + 1 ? new Set(data.subarray(first, start)) : undefined;
  for (let i = start, end = offsets[2 * rule + 2]; i < end; i++) {
    if (head ? head.has(data[i]) : data[i] === data[first]) return true;
  }
  return false;
}

function anyNeedsOwnHead(program: Program): boolean {
  for (let rule = 0; rule < program.ruleCount; rule++) if (needsOwnHead(program, rule)) return true;
  return false;
}
