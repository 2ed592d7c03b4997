import { InputError } from "../../base/errors.js";
import { pace, type Work } from "../../base/work.js";
import type { Refutation } from "../../check/refute.js";
import { Names } from "../../model/names.js";
import type { Program } from "../../model/program.js";
import type { ProofStream } from "../../model/proof.js";
import { weightBodyKey, weightBodyOf } from "../../model/weight-body.js";
import { normalizingStages } from "../passes/normalize.js";
import { carry } from "./carry/carry.js";
import { LiftingDraft } from "./carry/lifting.js";
import { refutePlainly, type SearchingOptions } from "./close-gaps.js";

/** From a proof for the output of normalize to a checked refutation of the program before it. */
export async function lift(
  normalized: Program,
  proof: ProofStream,
  original: Program,
  options: SearchingOptions,
): Promise<Refutation> {
  const movedAtom = await pace(requireMatch(normalized, original), options.signal);
  const checking = {
    ...options,
    hints: "none",
    plainFor: "lifting to the original program",
  } as const;
  const refutation = await refutePlainly(normalized, proof, checking);
  return carry(new LiftingDraft(refutation, original, movedAtom), options);
}

/** Returns where atom 1 went. The file may have changed format since, so both shapes are tried. */
function* requireMatch(normalized: Program, original: Program): Work<number | undefined> {
  const differences: string[] = [];
  const formats =
    normalized.format === "smodels"
      ? (["smodels", "aspif"] as const)
      : (["aspif", "smodels"] as const);
  for (const format of formats) {
    let program = original;
    let movedAtom: number | undefined;
    for (const stage of normalizingStages(format, false)) {
      const rewriting = yield* stage(program);
      program = rewriting.program;
      movedAtom ??= rewriting.movedAtom;
    }
    const difference = firstDifference(normalized, program);
    if (difference === undefined) return movedAtom;
    differences.push(difference);
  }
  throw new InputError(
    { file: normalized.file },
    `this is not what normalize makes of ${original.file}: ${differences[0]}`,
  );
}

function firstDifference(given: Program, expected: Program): string | undefined {
  for (const [one, other, verb] of [
    [given, expected, "has"],
    [expected, given, "lacks"],
  ] as const) {
    const keys = new Set<string>();
    for (let rule = 0; rule < other.ruleCount; rule++) keys.add(ruleKey(other, rule));
    for (let rule = 0; rule < one.ruleCount; rule++) {
      if (!keys.has(ruleKey(one, rule)))
        return `it ${verb} the rule "${new Names(one).rule(one.rule(rule))}"`;
    }
  }
  const same = setKey(given.assumptions) === setKey(expected.assumptions);
  return same ? undefined : "the compute statements or assumptions differ";
}

/** Formats order literals in their own ways. */
function ruleKey(program: Program, rule: number): string {
  const body = program.isWeight(rule)
    ? weightBodyKey(weightBodyOf(program, rule))
    : setKey(program.body(rule));
  return `${program.isChoice(rule)} ${setKey(program.head(rule))} ${body}`;
}

function setKey(literals: Int32Array): string {
  return Int32Array.from(new Set(literals)).sort().join();
}
