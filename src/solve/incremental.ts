// One solver for many questions about one program. What it learns in a call serves the later ones.
import type { Ints } from "../base/int-list.js";
import { breathe, isBreakDue } from "../base/work.js";
import { type DenseProgram, denseProgram } from "../model/dense.js";
import type { Program } from "../model/program.js";
import { Bodies } from "./encode/bodies.js";
import { Completion } from "./encode/completion.js";
import { type Cycles, findCycles } from "./loops/cycles.js";
import { FALSE } from "./search/literals.js";
import { Search } from "./search/search.js";

/** When a call gives up, with the status `unknown`. */
export interface Budget {
  /** In seconds. */
  readonly timeLimit?: number;
  readonly conflicts?: number;
  readonly signal?: AbortSignal;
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

  static async create(program: Program, { seed = 0 } = {}): Promise<IncrementalSolver> {
    const dense = denseProgram(program);
    return new IncrementalSolver(dense, await findCycles(dense.program), seed);
  }

  private constructor(
    private readonly dense: DenseProgram,
    private readonly cycles: Cycles,
    seed: number,
  ) {
    const log = { sink: { step() {} }, dialect: "wasp", dense, lastNumber: 0 } as const;
    this.search = new Search(new Completion(new Bodies(dense.program)), cycles, log, seed);
  }

  /** Over all calls. */
  get conflicts(): number {
    return this.search.conflicts;
  }

  /** Looks for an answer set in which the assumptions hold. They derive nothing, and only filter. */
  async solve(assumptions: Ints = [], budget: Budget = {}): Promise<Answer> {
    const { search, dense } = this;
    const deadline = performance.now() + 1000 * (budget.timeLimit ?? Infinity);
    const last = search.conflicts + (budget.conflicts ?? Infinity);
    search.assume(Array.from(assumptions, this.encode));
    while (!budget.signal?.aborted && performance.now() < deadline && search.conflicts <= last) {
      const outcome = search.run(last);
      if (isBreakDue()) await breathe();
      if (outcome === "refuted") {
        const used = new Set(search.core());
        const { representative } = search.propagator;
        const core = [...assumptions].filter((l) => used.delete(representative[this.encode(l)]));
        return { status: "inconsistent", core };
      }
      if (outcome !== "answer-set") continue;
      const answerSet: number[] = [];
      for (let atom = 1; atom <= dense.program.maxAtom; atom++) {
        if (search.isTrue(atom)) answerSet.push(dense.numberOf(atom));
      }
      return { status: "consistent", answerSet };
    }
    return { status: "unknown" };
  }

  /** From now on, rules out the answer sets in which all the literals hold. */
  addConstraint(body: Ints): void {
    const { propagator } = this.search;
    this.search.assume([]);
    const clause = propagator.clauses.open(0, 0);
    const literals = Array.from(body, (l) => propagator.representative[this.encode(l) ^ 1]);
    propagator.clauses.arena.pushAll([...new Set(literals)]);
    propagator.add(clause);
  }

  /** Makes each literal the first choice for its atom, until the search has reason to flip it. */
  prefer(literals: Ints): void {
    for (const literal of literals) this.search.prefer(this.encode(literal));
  }

  dispose(): void {
    this.cycles.minimality?.dispose();
  }

  private readonly encode = (literal: number): number =>
    (2 * this.dense.atomOf(Math.abs(literal)) || FALSE) ^ (literal < 0 ? 1 : 0);
}
