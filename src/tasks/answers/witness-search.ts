// Finds the answer sets behind printed answers, which hide atoms. Nothing that it finds is trusted.
import type { Ints } from "../../base/int-list.js";
import type { WorkOptions } from "../../base/work.js";
import { assuming } from "../../check/answers/restrictions.js";
import type { Program } from "../../model/program.js";
import { IncrementalSolver } from "../../solve/incremental.js";
import { optimize } from "../../solve/optimize.js";

export class WitnessSearch {
  private readonly program: Program;
  private readonly options: WorkOptions;
  private plain: IncrementalSolver | undefined;

  constructor(program: Program, options: WorkOptions) {
    this.program = program;
    this.options = options;
  }

  async find(literals: Ints): Promise<number[] | undefined> {
    const { signal } = this.options;
    this.plain ??= await IncrementalSolver.create(this.program);
    const answer = await this.plain.solve(literals, { signal });
    signal?.throwIfAborted();
    return answer.status === "consistent" ? answer.answerSet : undefined;
  }

  async cheapest(literals: Ints): Promise<number[] | undefined> {
    const { signal, onProgress } = this.options;
    const { answerSet } = await optimize(assuming(this.program, literals), { signal, onProgress });
    signal?.throwIfAborted();
    return answerSet;
  }

  dispose(): void {
    this.plain?.dispose();
  }
}
