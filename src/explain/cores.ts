// Finds what a refutation uses, and shrinks that to a minimal set of constraints.

import { DrupeError, LimitError } from "../base/errors.js";
import { refute, tracingChecker } from "../check/refute.js";
import type { Program } from "../model/program.js";
import { ProgramBuilder } from "../model/program-builder.js";
import { ProofBuilder, type ProofStream } from "../model/proof.js";
import { type SolveOptions, solve } from "../solve/prove.js";
import type { PassOptions } from "../transforms/passes/pass.js";
import { type RuleCore, ruleCore } from "../transforms/proofs/rule-core.js";
import type { Outline } from "./outline.js";

export type Core = Omit<RuleCore, "program">;

interface SearchOptions extends PassOptions, Pick<SolveOptions, "seed" | "signal"> {
  /** On the clock of `performance.now`. */
  readonly deadline: number;
}

export async function coreOfProof(
  program: Program,
  proof: ProofStream,
  { threads, onProgress }: PassOptions,
): Promise<Core> {
  const options = { threads, onProgress, fewRules: true };
  return ruleCore(await refute(tracingChecker(program, proof), proof, options));
}

/** The solver's proof goes through the checker like any other. */
export async function search(
  program: Program,
  options: SearchOptions,
): Promise<Core | { answerSet: number[] }> {
  const sink = new ProofBuilder();
  const timeLimit = (options.deadline - performance.now()) / 1000;
  const { status, answerSet } = await solve(program, { ...options, sink, timeLimit });
  options.signal?.throwIfAborted();
  if (status === "unknown") throw new LimitError("the time limit has passed");
  if (answerSet) return { answerSet };
  return coreOfProof(program, sink.build("full", "the solver's proof"), options);
}

/** A constraint, by its index, or an assumed literal. */
type Demand = `rule ${number}` | `literal ${number}`;

/**
 * Tries each constraint of the core in turn, and drops it if the others still clash, along with
 * those that the new refutation does not use. Constraints only ever remove answer sets, so one that
 * is needed once stays needed. The other rules all stay, as leaving one out can remove answer sets.
 */
export async function minimalCore(
  outline: Outline,
  first: Core,
  options: SearchOptions,
): Promise<Core> {
  const demands = demandsOf(outline, first);
  const total = demands.size;
  let needed = 0;
  // A set's iterator skips the members that are deleted on the way.
  for (const demand of demands) {
    const done = total - demands.size + needed;
    options.onProgress?.({ phase: "minimizing", unit: "steps", done, total });
    const core = await coreUnder(outline, (each) => each !== demand && demands.has(each), options);
    if (!core) needed++;
    else {
      const used = demandsOf(outline, core);
      for (const each of demands) if (!used.has(each)) demands.delete(each);
    }
  }
  const core = await coreUnder(outline, (each) => demands.has(each), options);
  if (!core) throw new DrupeError("the constraints of a refutation turned out not to clash");
  return core;
}

function demandsOf(outline: Outline, { rules, assumptions }: Core): Set<Demand> {
  return new Set<Demand>([
    ...rules.filter((rule) => outline.isConstraint(rule)).map((rule) => `rule ${rule}` as const),
    ...assumptions.filter((l) => !outline.isFalseAtom(-l)).map((l) => `literal ${l}` as const),
  ]);
}

/** The core of the program with only the chosen constraints, or nothing if that is consistent. */
async function coreUnder(
  outline: Outline,
  isChosen: (demand: Demand) => boolean,
  options: SearchOptions,
): Promise<Core | undefined> {
  const { program } = outline;
  const builder = new ProgramBuilder(program.format, program.file);
  const origins: number[] = [];
  for (let rule = 0; rule < program.ruleCount; rule++) {
    if (outline.isConstraint(rule) && !isChosen(`rule ${rule}`)) continue;
    builder.copyRule(program, rule);
    origins.push(rule);
  }
  builder.assumptions.pushAll(
    program.assumptions.filter((l) => outline.isFalseAtom(-l) || isChosen(`literal ${l}`)),
  );
  const found = await search(builder.build(), { ...options, onProgress: undefined });
  if ("answerSet" in found) return undefined;
  return { ...found, rules: found.rules.map((rule) => origins[rule]) };
}
