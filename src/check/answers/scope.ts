// Questions about the answer sets of a program, or about those of one cost. A yes rests on an answer
// set that is checked, and a no on a refutation. Folders hold both for the very programs that are
// built here, so their rules and atoms must not change.
import type { Ints } from "../../base/int-list.js";
import { type CostLevel, costLevels, costOf } from "../../model/cost.js";
import type { Program } from "../../model/program.js";
import { ProgramBuilder } from "../../model/program-builder.js";
import { holds, type Outputs } from "../../model/shown.js";
import type { Goal, Judge } from "./judge.js";
import { Listing } from "./listing.js";
import { requireCost } from "./restrictions.js";

export interface Question {
  /** The answer set is to make these true. */
  readonly literals: Ints;
  readonly cost?: readonly number[];
  /** It is to be none of those that were given so far. */
  readonly isNew?: boolean;
  /** Advice for a search. */
  readonly preferred?: Ints;
}

/** Offers answer sets of `scope.program`. It is not trusted. */
export interface Witnesses {
  offer(scope: Scope, question: Question): Promise<readonly number[] | undefined>;
  /** Hears of each answer set that the verdict rests on. */
  accept(atoms: readonly number[]): void;
}

export class Scope {
  /** Its answer sets are those in question, one for one, with new atoms above the old. */
  readonly program: Program;
  /** For each string, the literal that says that it is shown. */
  readonly shown: Int32Array;
  readonly listing: Listing;
  private readonly judge: Judge;
  private readonly witnesses: Witnesses;
  private readonly levels: CostLevel[];

  constructor(
    judge: Judge,
    witnesses: Witnesses,
    outputs: Outputs,
    { optimum, project }: { optimum?: readonly number[]; project?: boolean } = {},
  ) {
    const builder = ProgramBuilder.extending(judge.program);
    this.levels = costLevels(judge.program);
    this.shown = outputs.define(builder);
    this.listing = new Listing(judge.program, builder, project === true);
    if (optimum) requireCost(builder, this.levels, optimum);
    this.program = builder.build();
    this.judge = judge.about(this.program);
    this.witnesses = witnesses;
  }

  /** An answer set that fits the question, or nothing once it is proved that there is none. */
  async ask(question: Question): Promise<ReadonlySet<number> | undefined> {
    const offered = await this.tryOffer(question);
    if (offered) return offered;
    const found = await this.refute(question, "absence");
    const taken = found && (await this.take(found, question));
    if (found && !taken)
      throw new Error("an answer set does not fit the question it was found for");
    return taken;
  }

  /** The same, except that nothing proves nothing. */
  async tryOffer(question: Question): Promise<ReadonlySet<number> | undefined> {
    const atoms = await this.witnesses.offer(this, question);
    return atoms && this.take(atoms, question);
  }

  /** Proves that no answer set fits, or gives one that does. `unless` must then not all be true. */
  async refute(
    { literals, cost, isNew }: Question,
    purpose: Goal["purpose"],
    unless?: Ints,
  ): Promise<readonly number[] | undefined> {
    for (const restrict of isNew ? this.listing.cases() : [undefined]) {
      const builder = ProgramBuilder.extending(this.program);
      builder.assumptions.pushAll(literals);
      restrict?.(builder);
      if (unless) builder.addPlain([], unless);
      if (cost) requireCost(builder, this.levels, cost);
      const found = await this.judge.refute(builder.build(), purpose);
      if (found) return found.filter((atom) => atom <= this.program.maxAtom);
    }
    return undefined;
  }

  private async take(
    atoms: readonly number[],
    { literals, cost, isNew }: Question,
  ): Promise<ReadonlySet<number> | undefined> {
    const model = new Set(atoms);
    for (const literal of literals) if (!holds(model, literal)) return undefined;
    if (cost && `${costOf(this.program, model, this.levels)}` !== `${cost}`) return undefined;
    if (await this.judge.fault(atoms)) return undefined;
    if (isNew && !this.listing.add(model)) return undefined;
    this.witnesses.accept(atoms);
    return model;
  }
}
