import { describeRejection, type Rejection } from "../../base/errors.js";
import type { ProgressListener } from "../../base/progress.js";
import { modelFault } from "../../check/answers/verify-model.js";
import { check } from "../../check/check.js";
import { costOf } from "../../model/cost.js";
import { abridge } from "../../model/names.js";
import type { Program } from "../../model/program.js";
import type { Proof, ProofStream } from "../../model/proof.js";
import { forEachOutput, type Model, shownStrings } from "../../model/shown.js";
import { optimize } from "../../solve/optimize.js";
import { solve } from "../../solve/prove.js";
import { bound } from "../../transforms/programs/bound.js";
import { derivingHiddenAtoms, showingExactly } from "./complete-model.js";

export interface CheckModelOptions {
  /** A proof that no answer set costs less. It is only read if the model is an answer set. */
  readonly optimal?: Proof | ProofStream;
  /** For checking that proof. */
  readonly threads?: number;
  readonly onProgress?: ProgressListener;
}

export interface CheckModelResult {
  readonly verdict: "verified" | "not-verified";
  readonly reason?: string;
  /** Present when the model is an answer set. For shown strings, it is that of their completion. */
  readonly cost?: number[];
  /** Present when the model is an answer set, but the proof of its optimality fails. */
  readonly rejection?: Rejection;
}

/**
 * Checks that a model is an answer set, and with `optimal` that it is a cheapest one. Shown strings
 * pass if some answer set shows exactly those. The solver looks for it, but is not trusted: what it
 * finds is checked like any other model.
 */
export async function checkModel(
  program: Program,
  model: Model,
  options: CheckModelOptions = {},
): Promise<CheckModelResult> {
  const atoms = "atoms" in model ? model.atoms : await complete(program, model.shown, options);
  if (typeof atoms === "string") return { verdict: "not-verified", reason: atoms };
  const reason = await modelFault(program, atoms);
  if (reason) return { verdict: "not-verified", reason };
  const cost = costOf(program, atoms);
  if (!options.optimal) return { verdict: "verified", cost };

  const { optimal, threads, onProgress } = options;
  const cheaper = bound(program, cost);
  const { verdict, rejection } = await check(cheaper, optimal, { threads, onProgress });
  if (verdict === "verified") return { verdict, cost };
  const cause = rejection ? `: ${describeRejection(rejection)}` : "";
  return {
    verdict: "not-verified",
    reason: `it is an answer set of cost [${cost.join(", ")}], but the proof that none is cheaper fails${cause}`,
    cost,
    rejection,
  };
}

/** Atoms that show exactly the strings and are said to be an answer set, or why there are none. */
async function complete(
  program: Program,
  strings: readonly string[],
  { optimal, onProgress }: CheckModelOptions,
): Promise<number[] | string> {
  const shown = new Set(strings);
  const unknown = new Set(strings);
  forEachOutput(program, (text) => unknown.delete(text));
  if (unknown.size > 0) return `the program never shows ${abridge([...unknown], String)}`;
  const own = (atoms: number[]): number[] => atoms.filter((atom) => atom <= program.maxAtom);

  const search = optimal ? optimize : solve;
  const { answerSet } = await search(showingExactly(program, shown), { onProgress });
  if (answerSet) {
    const actual = shownStrings(program, own(answerSet));
    const matches = actual.length === shown.size && actual.every((text) => shown.has(text));
    return matches ? own(answerSet) : "the answer set that the solver found shows other strings";
  }

  const failure = "no answer set shows exactly these strings";
  const nearest = await solve(derivingHiddenAtoms(program, shown), { onProgress });
  const fault = nearest.answerSet && (await modelFault(program, own(nearest.answerSet)));
  return fault ? `${failure}; with the hidden atoms filled in, ${fault}` : failure;
}
