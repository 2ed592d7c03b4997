// Judges a claim, part by part. `certify` and the check of a folder both run this, and differ only
// in where the answer sets and the proofs come from.
import { breathe, isBreakDue, type WorkOptions } from "../../base/work.js";
import { bound } from "../../model/bound.js";
import { costLevels, costOf } from "../../model/cost.js";
import { abridge, printable } from "../../model/names.js";
import type { Program } from "../../model/program.js";
import { holds, Outputs } from "../../model/shown.js";
import { type Claim, type Consequences, type Listed, oddCost, type Stated } from "./claim.js";
import type { Judge } from "./judge.js";
import { projectedAtoms } from "./listing.js";
import { exactly } from "./restrictions.js";
import { Scope, type Witnesses } from "./scope.js";

/** Why a claim is false. */
export interface Falsity {
  readonly reason: string;
  readonly line?: number;
  /** An answer set that contradicts it. */
  readonly counterexample?: readonly number[];
  /** Strings, by index, that it gives as an answer and that no answer set shows. */
  readonly unshown?: readonly number[];
  /** Whether it is the list of answer sets that is too short or too long. */
  readonly miscounts?: boolean;
}

/** The words for any strings that the program has no output for. */
export function neverShown({ indexOf }: Outputs, shown: readonly string[]): string | undefined {
  const unknown = shown.filter((text) => !indexOf.has(text));
  return unknown.length > 0 ? `the program never shows ${abridge(unknown, printable)}` : undefined;
}

export class ClaimJudge {
  /** In words, any part of the output that could not be judged. */
  readonly uncertified: string[];
  readonly claim: Claim;
  readonly judge: Judge;
  private readonly program: Program;
  private readonly witnesses: Witnesses;
  private readonly options: WorkOptions;
  private lazyOutputs: Outputs | undefined;
  private lazyWhole: Scope | undefined;
  private done = 0;

  constructor(claim: Claim, judge: Judge, witnesses: Witnesses, options: WorkOptions) {
    this.uncertified = [...(claim.unclear ?? [])];
    this.claim = claim;
    this.judge = judge;
    this.program = judge.program;
    this.witnesses = witnesses;
    this.options = options;
  }

  /** Gives nothing if the claim is true. */
  async falsity(): Promise<Falsity | undefined> {
    const { single, optimum, listed, consequences, isComplete, contradiction } = this.claim;
    const odd = oddCost(this.claim, this.program);
    if (odd) {
      const reason = `a cost has one number for each of the program's ${costLevels(this.program).length} priorities, unlike ${odd.cost?.join(" ")}`;
      return { reason, line: odd.line };
    }
    for (const answer of single) {
      const falsity = await this.answerFalsity(answer);
      if (falsity) return falsity;
      await this.advance();
    }
    return (
      (optimum && (await this.cheaperThan(optimum))) ??
      (listed && (await this.listFalsity(listed))) ??
      (consequences && (await this.consequenceFalsity(consequences))) ??
      (isComplete && !listed ? await this.anyAnswerSet() : undefined) ??
      (contradiction ? { reason: contradiction } : undefined)
    );
  }

  private get outputs(): Outputs {
    this.lazyOutputs ??= new Outputs(this.program);
    return this.lazyOutputs;
  }

  /** All answer sets, whatever the claim is about. */
  private get whole(): Scope {
    this.lazyWhole ??= new Scope(this.judge, this.witnesses, this.outputs);
    return this.lazyWhole;
  }

  private async anyAnswerSet(): Promise<Falsity | undefined> {
    const found = await this.judge.refute(this.program, "refutation");
    return found && this.against("the program is said to have no answer set, but it has", found);
  }

  private async cheaperThan(optimum: readonly number[]): Promise<Falsity | undefined> {
    const found = await this.judge.refute(bound(this.program, optimum), "optimum");
    const cheaper = found && costOf(this.program, found).join(" ");
    return (
      found &&
      this.against(
        `${optimum.join(" ")} is not the optimum, since ${cheaper} is the cost of`,
        found,
      )
    );
  }

  private async answerFalsity({ model, cost, line }: Stated): Promise<Falsity | undefined> {
    const wrongCost = (atoms: Iterable<number>): Falsity => {
      const actual = costOf(this.program, atoms).join(" ");
      const subject = model ? "no answer set that shows this" : "no answer set";
      return {
        ...this.against(`${subject} costs ${cost?.join(" ")}; ${actual} is the cost of`, atoms),
        line,
      };
    };
    if (model && "atoms" in model) {
      const fault = await this.judge.fault(model.atoms);
      if (fault) return { reason: `this is not an answer set: ${fault}`, line };
      return cost && `${cost}` !== `${costOf(this.program, model.atoms)}`
        ? wrongCost(model.atoms)
        : undefined;
    }
    const strings = this.indices(model?.shown ?? [], line);
    if ("reason" in strings) return strings;
    const literals = model ? exactly(this.whole.shown, strings) : [];
    if (await this.whole.ask({ literals, cost })) return undefined;
    const other = cost && (await this.whole.ask({ literals }));
    if (other) return wrongCost(other);
    if (!model) return { reason: "the program has no answer set" };
    return { reason: "no answer set shows exactly these strings", line, unshown: strings };
  }

  private async listFalsity(listed: readonly Listed[]): Promise<Falsity | undefined> {
    const { optimum, project, unprinted = 0, isComplete } = this.claim;
    const scope = new Scope(this.judge, this.witnesses, this.outputs, this.claim);
    const kind = optimum ? "optimal answer set" : "answer set";
    const isLoose = project && this.hasLooseProjection(scope);
    let unmatched = 0;
    for (const group of groupsOf(listed)) {
      const strings = this.indices(group[0].model.shown, group[0].line);
      if ("reason" in strings) return strings;
      const literals = exactly(scope.shown, strings);
      for (const answer of group) {
        await this.advance();
        const question = { literals, cost: answer.cost, isNew: true };
        if (await (isLoose ? scope.tryOffer(question) : scope.ask(question))) continue;
        const falsity = await this.misfit(answer);
        if (falsity) return falsity;
        const reason = `this answer is one too many: every ${kind} that shows it is listed above`;
        if (!isLoose) return { reason, line: answer.line, miscounts: true };
        unmatched++;
      }
    }
    if (unmatched > 0) {
      this.uncertified.push(
        `that ${unmatched} of the answers differ from the others in the projected atoms`,
      );
    }
    const another = { literals: [], isNew: true };
    for (let left = unprinted + unmatched; left > 0; left--) {
      const total = listed.length + unprinted;
      if (!(await scope.ask(another))) {
        if (left === total && !optimum) return { reason: "the program has no answer set" };
        return {
          reason: `it counts ${total} ${kind}s, but there are ${total - left}`,
          miscounts: true,
        };
      }
      await this.advance();
    }
    const missing = isComplete ? await scope.refute(another, "completeness") : undefined;
    if (!missing) return undefined;
    return { ...this.against(`an ${kind} is missing:`, missing), miscounts: true };
  }

  /** What is wrong with a listed answer by itself, if anything. */
  private async misfit({ model, cost, line }: Listed): Promise<Falsity | undefined> {
    const { optimum } = this.claim;
    const falsity = await this.answerFalsity({ model, cost: cost ?? optimum, line });
    if (falsity || !optimum || `${cost ?? optimum}` === `${optimum}`) return falsity;
    return { reason: `this answer is listed as optimal, but costs ${cost?.join(" ")}`, line };
  }

  /**
   * Whether neither the shown strings nor the projection fix the other. Then an answer may fit several
   * classes of answer sets, and one that was matched early may have taken the class of a later one.
   */
  private hasLooseProjection({ shown }: Scope): boolean {
    const projected = projectedAtoms(this.program);
    const atoms = new Set(shown.map(Math.abs));
    const isWithin = (some: Set<number>, all: Set<number>): boolean =>
      [...some].every((atom) => all.has(atom));
    return projected !== undefined && !isWithin(projected, atoms) && !isWithin(atoms, projected);
  }

  /**
   * A string *varies* if some answer set shows it, for brave consequences, or lacks it, for cautious
   * ones. Each estimate says of some strings that they vary, and a final one that no others do.
   */
  private async consequenceFalsity({
    mode,
    estimates,
    isFinal,
  }: Consequences): Promise<Falsity | undefined> {
    const scope = new Scope(this.judge, this.witnesses, this.outputs, this.claim);
    const isBrave = mode === "brave";
    const varies = scope.shown.map((literal) => (isBrave ? literal : -literal));
    const name = (string: number): string => printable(this.outputs.strings[string]);
    // Given #project statements, clasp computes consequences only among their atoms.
    const projected = this.claim.project ? projectedAtoms(this.program) : undefined;
    const judged = [...varies.keys()].filter(
      (string) => projected?.has(scope.shown[string]) ?? true,
    );
    if (judged.length < varies.length) {
      this.uncertified.push(
        `whether any of the ${varies.length - judged.length} strings outside the projection is a consequence`,
      );
    }
    /** The strings that still lack an answer set, each with a line that says that it varies. */
    const open = new Map<number, number>();
    let fixed: number[] = [];
    for (const { shown, line } of estimates) {
      const strings = this.indices(shown, line);
      if ("reason" in strings) return strings;
      const given = new Set(strings);
      fixed = [];
      for (const string of judged) {
        if (given.has(string) === isBrave) open.set(string, line);
        else fixed.push(string);
      }
    }
    if (isFinal) {
      const found = await scope.refute(
        { literals: [] },
        "consequences",
        fixed.map((string) => -varies[string]),
      );
      const model = new Set(found);
      const wrong = found && fixed.find((string) => holds(model, varies[string]));
      if (found) {
        const fault = isBrave
          ? "is missing from the brave consequences: it is in"
          : "is no cautious consequence: it is not in";
        return {
          ...this.against(`${name(wrong ?? 0)} ${fault}`, found),
          line: estimates.at(-1)?.line,
        };
      }
    }
    // Even with no string that varies, the output says that there is an answer set.
    do {
      const [first] = open.keys();
      const preferred = Array.from(open.keys(), (string) => varies[string]);
      const model = await scope.ask({ literals: preferred.slice(0, 1), preferred });
      if (!model && first === undefined) return { reason: "there is no such answer set at all" };
      if (!model) {
        const fault = isBrave
          ? "is no brave consequence: it is in no answer set"
          : "is missing from the cautious consequences: it is in every answer set";
        return { reason: `${name(first)} ${fault}`, line: open.get(first) };
      }
      for (const string of open.keys()) if (holds(model, varies[string])) open.delete(string);
      await this.advance();
    } while (open.size > 0);
    return undefined;
  }

  private indices(shown: readonly string[], line?: number): number[] | Falsity {
    const reason = neverShown(this.outputs, shown);
    return reason
      ? { reason, line }
      : shown.map((text) => this.outputs.indexOf.get(text) as number);
  }

  /** A reason that ends in the strings of an answer set. */
  private against(reason: string, atoms: Iterable<number>): Falsity {
    const counterexample = [...atoms].filter((atom) => atom <= this.program.maxAtom);
    const { outputs } = this;
    const shown = outputs.shownBy(new Set(counterexample)).map((string) => outputs.strings[string]);
    return { reason: `${reason} {${abridge(shown, printable, " ")}}`, counterexample };
  }

  private async advance(): Promise<void> {
    this.done++;
    if (!isBreakDue()) return;
    const { single, listed = [], unprinted = 0, consequences } = this.claim;
    const total = consequences ? undefined : single.length + listed.length + unprinted;
    this.options.onProgress?.({ phase: "judging", unit: "answers", done: this.done, total });
    await breathe(this.options.signal);
  }
}

/** The answers by what they show. Those that show the same are found much sooner in a row. */
function groupsOf(listed: readonly Listed[]): Iterable<Listed[]> {
  const groups = new Map<string, Listed[]>();
  for (const answer of listed) {
    const key = JSON.stringify(answer.model.shown.toSorted());
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push(answer);
  }
  return groups.values();
}
