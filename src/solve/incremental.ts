// One solver for many questions about one program. What it learns in a call serves the later ones.
import type { Ints } from "../base/int-list.js";
import { pace } from "../base/work.js";
import type { Program } from "../model/program.js";
import { type Limits, Search } from "./search.js";

/** When a call gives up, with the status `unknown`. */
export interface Budget extends Limits {
  readonly conflicts?: number;
}

export type Answer =
  /** The true atoms, in rising order. */
  | { readonly status: "consistent"; readonly answerSet: number[] }
  /** Assumptions that no answer set has together, in their given order. It need not be minimal. */
  | { readonly status: "inconsistent"; readonly core: number[] }
  | { readonly status: "unknown" };

/** Literals are the program's: an atom or its negative. A number that it lacks is a false atom. */
export class IncrementalSolver {
  private readonly search: Search;

  /** Once the signal is aborted, this throws its reason. */
  static async create(
    program: Program,
    { seed, signal }: { seed?: number; signal?: AbortSignal } = {},
  ): Promise<IncrementalSolver> {
    const search = new Search(program);
    await pace(search.start(seed), signal);
    return new IncrementalSolver(search);
  }

  private constructor(search: Search) {
    this.search = search;
  }

  /** Over all calls. */
  get conflicts(): number {
    return this.search.conflicts;
  }

  /** Looks for an answer set in which the assumptions hold. They derive nothing, and only filter. */
  async solve(assumptions: Ints = [], budget: Budget = {}): Promise<Answer> {
    const { search } = this;
    const literals = this.encode(assumptions);
    const status = await search.within(budget, search.solve(literals, budget.conflicts));
    if (status === "consistent") return { status, answerSet: search.answerSet() };
    if (status !== "inconsistent") return { status: "unknown" };
    // The engine's core is in the order of the assumptions.
    let at = -1;
    const core = search.core().map((literal) => {
      at = literals.indexOf(literal, at + 1);
      return assumptions[at];
    });
    return { status, core };
  }

  /** From now on, rules out the answer sets in which all the literals hold. */
  addConstraint(body: Ints): void {
    this.search.engine.given([...new Set(this.encode(body))]).addNogood(false);
  }

  /** Makes each literal the first choice for its atom, until the search has reason to flip it. */
  prefer(literals: Ints): void {
    this.search.engine.given(this.encode(literals)).prefer();
  }

  private encode(numbers: Ints): Int32Array {
    const literals = new Int32Array(numbers.length);
    for (let i = 0; i < numbers.length; i++) literals[i] = this.search.literal(numbers[i]);
    return literals;
  }
}
