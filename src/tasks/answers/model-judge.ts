import { Judge } from "../../check/answers/judge.js";
import { neverShown } from "../../check/answers/judge-claim.js";
import { assuming, exactly, literalsOf } from "../../check/answers/restrictions.js";
import { Scope } from "../../check/answers/scope.js";
import type { Program } from "../../model/program.js";
import { type Model, Outputs } from "../../model/shown.js";
import { optimize } from "../../solve/optimize.js";
import { whyNotShown } from "./near-miss.js";
import { SolverEvidence, type SolverOptions } from "./solver-evidence.js";

/** An answer set, or else a way to the reason why there is none, which may take a search. */
export type Finding =
  { readonly atoms: Iterable<number> } | { readonly why: () => string | Promise<string> };

/** Judges any number of models of one program. Shown strings pass if some answer set shows just those. */
export class ModelJudge {
  private readonly judge: Judge;
  private readonly evidence: SolverEvidence;
  private readonly options: SolverOptions;
  private filling: { outputs: Outputs; scope: Scope } | undefined;

  constructor(program: Program, options: SolverOptions) {
    this.evidence = new SolverEvidence(options);
    this.judge = new Judge(program, this.evidence, options);
    this.options = options;
  }

  async examine(model: Model, cheapest = false): Promise<Finding> {
    const { judge, evidence, options } = this;
    if ("atoms" in model) {
      const fault = await judge.fault(model.atoms);
      return fault ? { why: () => fault } : model;
    }
    const outputs = this.filling?.outputs ?? new Outputs(judge.program);
    this.filling ??= { outputs, scope: new Scope(judge, evidence, outputs) };
    const { scope } = this.filling;
    const unknown = neverShown(outputs, model.shown);
    if (unknown) return { why: () => unknown };
    const strings = model.shown.map((text) => outputs.indexOf.get(text) as number);
    const literals = exactly(scope.shown, strings);
    if (cheapest) {
      const { answerSet } = await optimize(assuming(scope.program, literals), options);
      evidence.known = answerSet ? literalsOf(judge.program, answerSet) : [];
    }
    const atoms = await scope.tryOffer({ literals });
    return atoms ? { atoms } : { why: () => whyNotShown(judge, strings, options) };
  }
}
