// Finds the answer sets behind printed answers, which hide atoms. Nothing that it finds is trusted.
import type { Ints } from "../../base/int-list.js";
import type { WorkOptions } from "../../base/work.js";
import type { Question, Scope } from "../../check/answers/scope.js";
import { IncrementalSolver } from "../../solve/incremental.js";

/**
 * Most answers differ in what they show, so an answer set is forbidden only once it comes again.
 * Each such constraint slows the solver down. When there are many, it starts afresh, and takes the
 * two halves of the search space in turn.
 */
export class WitnessSearch {
  private readonly scope: Scope;
  private readonly options: WorkOptions & { readonly seed?: number };
  private solver: IncrementalSolver | undefined;
  private constraints = 0;
  private mostConstraints = 500;
  /** The latest question, the parts of its space that are left, and what was forbidden in the last. */
  private literals: Ints = [];
  private parts: number[][] = [[]];
  private forbidden: Int32Array[] = [];

  constructor(scope: Scope, options: WorkOptions & { readonly seed?: number }) {
    this.scope = scope;
    this.options = options;
  }

  async find(
    { literals, isNew, preferred }: Question,
    known: readonly number[],
  ): Promise<number[] | undefined> {
    const { scope, options } = this;
    const { signal, onProgress } = options;
    if (literals !== this.literals)
      [this.literals, this.parts, this.forbidden] = [literals, [[]], []];
    for (;;) {
      if (this.constraints >= this.mostConstraints) this.startAfresh();
      this.solver ??= await IncrementalSolver.create(scope.program, options);
      const { solver, parts } = this;
      if (preferred) solver.prefer(preferred);
      const more = known.concat(parts[parts.length - 1]);
      const assumptions = more.length > 0 ? [...literals, ...more] : literals;
      // A short search would hide the count of answers that the judge shows.
      let answer = await solver.solve(assumptions, { signal, conflicts: 1000 });
      if (answer.status === "unknown")
        answer = await solver.solve(assumptions, { signal, onProgress });
      signal?.throwIfAborted();
      if (answer.status === "consistent") {
        const repeated = isNew && scope.listing.repeated(new Set(answer.answerSet));
        if (!repeated) return answer.answerSet;
        solver.addConstraint(repeated);
        this.constraints++;
        this.forbidden.push(repeated);
      } else if (parts.length === 1) return undefined;
      else [this.parts, this.forbidden] = [parts.slice(0, -1), []];
    }
  }

  private startAfresh(): void {
    const { forbidden, parts } = this;
    if (2 * forbidden.length >= this.mostConstraints) {
      const [first] = forbidden;
      const mark = evenSplit(forbidden);
      if (mark < 0) {
        this.mostConstraints *= 2;
        return;
      }
      const part = parts.pop() as number[];
      parts.push([...part, first[mark]], [...part, -first[mark]]);
    }
    [this.solver, this.constraints, this.forbidden] = [undefined, 0, []];
  }
}

/** The position whose literal parts the bodies most evenly, or -1 if each parts off too few. */
function evenSplit(bodies: readonly Int32Array[]): number {
  const smaller = bodies[0].map((literal, mark) => {
    const count = bodies.reduce((sum, body) => sum + Number(body[mark] === literal), 0);
    return Math.min(count, bodies.length - count);
  });
  const best = smaller.reduce((most, count) => Math.max(most, count), 0);
  return 64 * best >= bodies.length ? smaller.indexOf(best) : -1;
}
