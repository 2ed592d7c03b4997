// Our solver as the source of answer sets and proofs. The judge trusts none of it.
import type { WorkOptions } from "../../base/work.js";
import type { Attempt, Evidence, Goal } from "../../check/answers/judge.js";
import type { Question, Scope, Witnesses } from "../../check/answers/scope.js";
import type { Program } from "../../model/program.js";
import { ProofBuilder } from "../../model/proof.js";
import { optimize } from "../../solve/optimize.js";
import { solve } from "../../solve/prove.js";
import { SolverThread } from "../../solve/thread.js";
import { WitnessSearch } from "./witness-search.js";

export interface SolverOptions extends WorkOptions {
  readonly seed?: number;
  readonly threads?: number;
}

const FILE = "our solver's proof";
/** The completion stays implicit, and the search may count. */
const STYLE = { dialect: "wasp", counting: true } as const;
/** A thread takes about this many seconds to start, so a small program is first tried without. */
const SHORT_SEARCH = 0.04;
const SMALL_PROGRAM = 5000;

export class SolverEvidence implements Evidence, Witnesses {
  /** An answer set of the program as literals, which is tried before any search. */
  known: readonly number[] = [];
  private readonly options: SolverOptions;
  private readonly searches = new WeakMap<Scope, WitnessSearch>();
  private optimized: Attempt | undefined;
  private attempts = 0;
  private spare: SolverThread | undefined;

  constructor(options: SolverOptions) {
    this.options = options;
  }

  /** Starts a thread ahead of its need. */
  warmUp(): void {
    if (this.options.threads !== 1) this.spare = new SolverThread(this.options);
  }

  dispose(): void {
    this.spare?.stop();
  }

  /** A cheapest answer set. The proof waits for the judge to ask for it. */
  async optimize(program: Program): Promise<readonly number[] | undefined> {
    const sink = new ProofBuilder();
    const { answerSet } = await optimize(program, { ...this.options, ...STYLE, sink });
    this.options.signal?.throwIfAborted();
    this.optimized = {
      proof: sink.build(STYLE.dialect, FILE),
      backward: true,
      end: async () => undefined,
    };
    return answerSet;
  }

  async attempt({ program, purpose }: Goal): Promise<Attempt> {
    const { options, optimized } = this;
    if (optimized && (purpose === "optimum" || purpose === "refutation")) return optimized;
    const isAlone = options.threads === 1;
    if (isAlone || program.ruleCount < SMALL_PROGRAM) {
      const sink = new ProofBuilder();
      // Where there are many goals, each is worth less and less a thread of its own.
      const timeLimit = isAlone ? undefined : SHORT_SEARCH * ++this.attempts;
      const { status, answerSet } = await solve(program, { ...options, ...STYLE, sink, timeLimit });
      options.signal?.throwIfAborted();
      const end = async (): Promise<typeof answerSet> => answerSet;
      if (status !== "unknown")
        return answerSet ? { end } : { proof: sink.build(STYLE.dialect, FILE), end };
    }
    const thread = this.spare ?? new SolverThread(options);
    this.spare = undefined;
    const pages = thread.solve(program, { ...STYLE, seed: options.seed }, options);
    const end = async (): Promise<number[] | undefined> => {
      thread.stop();
      return thread.result?.answerSet;
    };
    return { proof: { dialect: STYLE.dialect, file: FILE, pages }, end };
  }

  offer(scope: Scope, question: Question): Promise<number[] | undefined> {
    const search = this.searches.get(scope) ?? new WitnessSearch(scope, this.options);
    this.searches.set(scope, search);
    return search.find(question, this.known);
  }

  accept(): void {}
}
