import { Judge, type JudgeOptions } from "../../check/answers/judge.js";
import { exactly } from "../../check/answers/restrictions.js";
import type { Program } from "../../model/program.js";
import { ProgramBuilder } from "../../model/program-builder.js";
import { type Model, Outputs } from "../../model/shown.js";
import { neverShown, whyNotShown } from "./near-miss.js";
import { attemptProof } from "./solver-proofs.js";
import { WitnessSearch } from "./witness-search.js";

/** An answer set, or else a way to the reason why there is none, which may take a search. */
export type Finding =
  { readonly atoms: readonly number[] } | { readonly why: () => string | Promise<string> };

/**
 * Judges any number of models of one program. Shown strings pass if some answer set shows exactly
 * those. The solver looks for it, but is not trusted: what it finds is checked like any other model.
 */
export class ModelJudge {
  private readonly judge: Judge;
  private readonly options: JudgeOptions;
  private filling: { outputs: Outputs; literals: Int32Array; search: WitnessSearch } | undefined;

  constructor(program: Program, options: JudgeOptions) {
    this.judge = new Judge(program, (goal) => attemptProof(goal.program, options), options);
    this.options = options;
  }

  async examine(model: Model, cheapest = false): Promise<Finding> {
    const found = "atoms" in model ? model : await this.fillIn(model.shown, cheapest);
    const fault = "atoms" in found && (await this.judge.fault(found.atoms));
    return fault ? { why: () => fault } : found;
  }

  dispose(): void {
    this.filling?.search.dispose();
  }

  private async fillIn(strings: readonly string[], cheapest: boolean): Promise<Finding> {
    const { judge, options } = this;
    const { program } = judge;
    if (!this.filling) {
      const [outputs, builder] = [new Outputs(program), ProgramBuilder.extending(program)];
      const literals = outputs.define(builder);
      this.filling = { outputs, literals, search: new WitnessSearch(builder.build(), options) };
    }
    const { outputs, literals, search } = this.filling;
    const shown = new Set(strings.map((text) => outputs.indexOf.get(text) ?? -1));
    if (shown.has(-1)) {
      return { why: () => neverShown(strings.filter((text) => !outputs.indexOf.has(text))) };
    }
    const wanted = exactly(literals, [...shown]);
    const found = await (cheapest ? search.cheapest(wanted) : search.find(wanted));
    if (!found) return { why: () => whyNotShown(judge, shown, options) };
    const atoms = found.filter((atom) => atom <= program.maxAtom);
    const actual = outputs.shownBy(new Set(atoms));
    if (actual.length === shown.size && actual.every((string) => shown.has(string)))
      return { atoms };
    return { why: () => "the answer set that the solver found shows other strings" };
  }
}
