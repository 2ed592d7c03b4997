// Finds what a refutation uses, and shrinks that to a minimal set of constraints.

import { IntList } from "../base/int-list.js";
import { pace, type WorkOptions } from "../base/work.js";
import { refute } from "../check/refute.js";
import type { Program } from "../model/program.js";
import { ProgramBuilder } from "../model/program-builder.js";
import { ProofBuilder, type ProofStream } from "../model/proof.js";
import { solve } from "../solve/prove.js";
import type { PassOptions } from "../transforms/passes/pass.js";
import { type RuleCore, ruleCore } from "../transforms/proofs/rule-core.js";
import type { Outline } from "./outline.js";
import { NoClash, type SearchOptions, Shrinker } from "./shrink.js";

export type Core = Omit<RuleCore, "program">;

export async function coreOfProof(
  program: Program,
  proof: ProofStream,
  { threads, onProgress, signal }: PassOptions & WorkOptions,
): Promise<Core> {
  const options = { threads, onProgress, signal, fewRules: true };
  return pace(ruleCore(await refute(program, proof, options)), signal);
}

/** The solver's proof goes through the checker like any other. Gives nothing after the deadline. */
export async function search(
  program: Program,
  options: SearchOptions,
): Promise<Core | { answerSet: number[] } | undefined> {
  const sink = new ProofBuilder();
  const timeLimit = (options.deadline - performance.now()) / 1000;
  const { status, answerSet } = await solve(program, {
    ...options,
    sink,
    timeLimit,
    counting: true,
  });
  options.signal?.throwIfAborted();
  if (status === "unknown") return undefined;
  if (answerSet) return { answerSet };
  return coreOfProof(program, sink.build("full", "the solver's proof"), options);
}

/**
 * Shrinks the constraints and assumptions of the core to a minimal set that clashes, unless the
 * deadline comes first. The other rules all stay, as leaving one out can remove answer sets.
 */
export async function minimalCore(
  outline: Outline,
  first: Core,
  options: SearchOptions,
): Promise<Core | undefined> {
  const rules = first.rules.filter((rule) => outline.isConstraint(rule));
  const literals = first.assumptions.filter((literal) => !outline.isFalseAtom(-literal));
  const { program, demands } = relax(outline, rules, literals);
  const shrinker = await Shrinker.create(program, options);
  const core = await shrinker.core(demands);
  const shrunk = core && (await shrinker.shrink(core, "minimizing", "needed"));
  if (!shrunk?.minimal) return undefined;
  const needed = new Set(shrunk.demands);
  const kept = new Set(rules.filter((_, index) => needed.has(demands[index])));
  const assumed = [
    ...outline.program.assumptions.filter((literal) => outline.isFalseAtom(-literal)),
    ...literals.filter((_, index) => needed.has(demands[rules.length + index])),
  ];
  const isKept = (rule: number): boolean => !outline.isConstraint(rule) || kept.has(rule);
  return coreWithin(outline.program, isKept, assumed, options);
}

/**
 * The dense program without constraints and assumptions. Each of the given ones derives a new atom
 * instead, and its demand is that this atom be false.
 */
function relax(
  outline: Outline,
  rules: readonly number[],
  literals: readonly number[],
): { program: Program; demands: number[] } {
  const { program, atomOf } = outline.dense;
  const dense = (literal: number): number => Math.sign(literal) * atomOf(Math.abs(literal));
  const builder = new ProgramBuilder(program.format, program.file);
  for (let rule = 0; rule < program.ruleCount; rule++) {
    if (!outline.isConstraint(rule)) builder.copyRule(program, rule);
  }
  for (const literal of outline.program.assumptions) {
    if (outline.isFalseAtom(-literal)) builder.assumptions.push(dense(literal));
  }
  let atom = program.maxAtom;
  for (const rule of rules) {
    builder.push(++atom);
    builder.endWithBodyOf(program, rule);
  }
  for (const literal of literals) builder.addPlain([++atom], [-dense(literal)]);
  const demands = Array.from(
    { length: atom - program.maxAtom },
    (_, i) => -program.maxAtom - 1 - i,
  );
  return { program: builder.build(), demands };
}

/** The kept rules under other assumptions, and for each of them its index in `program`. */
export function subprogram(
  program: Program,
  isKept: (rule: number) => boolean,
  assumptions: readonly number[] = [],
): { program: Program; origins: IntList } {
  const builder = new ProgramBuilder(program.format, program.file);
  const origins = new IntList();
  for (let rule = 0; rule < program.ruleCount; rule++) {
    if (!isKept(rule)) continue;
    builder.copyRule(program, rule);
    origins.push(rule);
  }
  builder.assumptions.pushAll(assumptions);
  return { program: builder.build(), origins };
}

/** The core of an inconsistent part of the program, unless the deadline comes first. */
export async function coreWithin(
  whole: Program,
  isKept: (rule: number) => boolean,
  assumptions: readonly number[],
  options: SearchOptions,
): Promise<Core | undefined> {
  const { program, origins } = subprogram(whole, isKept, assumptions);
  const found = await search(program, options);
  if (found && "answerSet" in found) throw new NoClash();
  return found && { ...found, rules: found.rules.map((rule) => origins.data[rule]) };
}
