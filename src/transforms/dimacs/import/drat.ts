// Turns the steps of a DRAT proof into those of a draft. A clause is a lemma, which must be RUP,
// unless it helps to define a variable that nothing has mentioned yet.
import { END, type Input } from "../../../audit/input.js";
import type { IntMap } from "../../../base/int-map.js";
import { StepCode } from "../../../model/steps.js";
import type { Draft } from "./draft.js";

const [ADD, DELETE] = Buffer.from("ad");

interface Added {
  readonly clause: number[];
  readonly line: number;
}

export class DratReader {
  /** A binary proof has no lines, so its steps are counted instead. */
  isBinary = false;
  /** Whether the file has the empty clause. If not, one is supplied on the line after its last. */
  isFinished = false;
  lastLine = 0;
  private steps = 0;
  private readonly input: Input;
  private readonly draft: Draft;
  private readonly literals: IntMap;
  /** The clauses over a new variable so far: those with the literal that came first, and the others. */
  private definition: { pivot: number; defining: number[][]; others: Added[] } | undefined;

  /** `literals` has the proof's literal for each variable of the CNF. */
  constructor(input: Input, draft: Draft, literals: IntMap) {
    this.input = input;
    this.draft = draft;
    this.literals = literals;
  }

  async *pages(): AsyncGenerator<Int32Array> {
    const { input, draft } = this;
    const start = await input.once(() => input.sample(200));
    this.isBinary = /^a|^d.*[^\s -~]/s.test(start);
    for (let goesOn = true; goesOn; ) {
      yield* draft.pages.splice(0);
      await input.repeat(() => {
        goesOn = this.step();
        return goesOn && draft.pages.length === 0;
      });
    }
    this.endDefinition();
    // Some solvers stop as soon as propagation finds a conflict.
    this.lastLine = (this.isBinary ? this.steps : input.line) + 1;
    if (!this.isFinished) draft.step(StepCode.Add, [], this.lastLine);
    draft.flush();
    yield* draft.pages.splice(0);
  }

  private step(): boolean {
    const { input, isBinary } = this;
    while (!isBinary && input.accept("c")) input.skipLine();
    if (input.peek() === END) return false;
    const line = isBinary ? this.steps + 1 : input.line;
    const mark = isBinary ? input.byte() : input.accept("d") ? DELETE : ADD;
    if (mark !== ADD && mark !== DELETE) input.fail(`step ${line} is not a step of binary DRAT`);
    const clause = input.list(isBinary);
    this.steps++;
    if (mark === ADD) this.add({ clause, line });
    else {
      this.endDefinition();
      if (!clause.some((literal) => this.isNew(literal)))
        this.draft.step(StepCode.Delete, this.nogoodOf(clause), line);
    }
    this.isFinished = mark === ADD && clause.length === 0;
    return !this.isFinished;
  }

  private add(added: Added): void {
    if (this.definition && this.extendsDefinition(added, this.definition)) return;
    this.endDefinition();
    const { clause, line } = added;
    const pivot = clause.find((literal) => this.isNew(literal));
    if (pivot === undefined) this.draft.step(StepCode.Add, this.nogoodOf(clause), line);
    else if (!clause.includes(-pivot)) this.definition = { pivot, defining: [clause], others: [] };
  }

  /** A later clause with the pivot belongs to the definition only if it is blocked. */
  private extendsDefinition(
    added: Added,
    { pivot, defining, others }: NonNullable<DratReader["definition"]>,
  ): boolean {
    const { clause } = added;
    if (clause.some((literal) => Math.abs(literal) !== Math.abs(pivot) && this.isNew(literal)))
      return false;
    if (clause.includes(-pivot)) return others.push(added) > 0;
    const clashes = (other: Added): boolean =>
      clause.some((l) => l !== pivot && other.clause.includes(-l));
    return clause.includes(pivot) && others.every(clashes) && defining.push(clause) > 0;
  }

  /**
   * From (x, D1) … (x, Dn), x is defined as "some Di fails", which makes those clauses hold. A clause
   * (-x, C) is RAT if each (C, Di) is RUP, and is then RUP itself.
   */
  private endDefinition(): void {
    if (!this.definition) return;
    const { draft } = this;
    const { pivot, defining, others } = this.definition;
    this.definition = undefined;
    const rests = defining.map((clause) =>
      this.nogoodOf(clause.filter((literal) => literal !== pivot)),
    );
    const failures = rests.map((rest) => (rest.length === 1 ? rest[0] : draft.and(rest)));
    const literal = draft.or(failures);
    this.literals.set(Math.abs(pivot), Math.sign(pivot) * literal);
    for (const rest of rests) draft.lemma([-literal, ...rest]);
    for (const { clause, line } of others) {
      const nogood = this.nogoodOf(clause);
      for (const [i, rest] of rests.entries())
        if (rest.length > 1) draft.step(StepCode.Add, [...nogood, failures[i]], line);
      draft.step(StepCode.Add, nogood, line);
    }
  }

  private isNew(literal: number): boolean {
    return this.literals.get(Math.abs(literal)) === 0;
  }

  /** A new variable that is not being defined may as well be false. */
  private nogoodOf(clause: readonly number[]): number[] {
    return clause.map((literal) => {
      if (this.isNew(literal)) this.literals.set(Math.abs(literal), this.draft.or([]));
      return -Math.sign(literal) * this.literals.get(Math.abs(literal));
    });
  }
}
