// Grounds instrumented copies. With its facts free, a program can grow beyond all measure or even
// for ever, so such a copy is held to a multiple of what the one with fixed facts took.
import { InputError, LimitError } from "../../base/errors.js";
import { LONGEST_TIMER } from "../../base/limits.js";
import type { Progress } from "../../base/progress.js";
import { type GroundOptions, groundProgram } from "../../io/grounder/ground.js";
import { Copy } from "./copy.js";
import { instrument, type Plan } from "./instrument.js";
import { limitingFacts } from "./limiting.js";
import type { Statement } from "./statements.js";

const GROWTH = 10;
const LEAST_BYTES = 32 * 2 ** 20;
const LEAST_MILLISECONDS = 4000;

export class Copier {
  readonly statements: readonly Statement[];
  /** The facts that have to stay as they are. */
  readonly fixed = new Set<number>();
  private readonly options: GroundOptions;
  private readonly allowed = { bytes: LEAST_BYTES, milliseconds: LEAST_MILLISECONDS };

  constructor(statements: readonly Statement[], options: GroundOptions) {
    this.statements = statements;
    this.options = options;
  }

  /**
   * Frees as many of the plan's facts as it can: all, or those that seem harmless, or none. Gives
   * nothing if the deadline comes first.
   */
  async ground(plan: Plan, deadline: number): Promise<Copy | undefined> {
    const { fixed } = this;
    const facts = plan.facts.filter((id) => !fixed.has(id));
    const copy = await this.attempt({ ...plan, facts }, deadline);
    if (copy || facts.length === 0 || performance.now() >= deadline) return copy;
    const limiting = limitingFacts(this.statements);
    const likely = facts.filter((id) => limiting.has(id));
    for (const id of likely.length > 0 ? likely : facts) fixed.add(id);
    return this.ground(plan, deadline);
  }

  private async attempt(plan: Plan, deadline: number): Promise<Copy | undefined> {
    const { constants, grounder, signal, onProgress } = this.options;
    const { allowed } = this;
    const isFree = plan.facts.length > 0;
    const start = performance.now();
    const wait = Math.min(deadline - start, isFree ? allowed.milliseconds : LONGEST_TIMER);
    signal?.throwIfAborted();
    if (wait <= 0) return undefined;
    const controller = new AbortController();
    const stop = (): void => controller.abort();
    const timer = setTimeout(stop, wait);
    signal?.addEventListener("abort", stop);
    let bytes = 0;
    const count = (progress: Progress): void => {
      bytes = progress.done;
      if (isFree && bytes > allowed.bytes) stop();
      onProgress?.({ ...progress, phase: "grounding a copy" });
    };
    try {
      const source = { bytes: instrument(this.statements, plan), name: "<instrumented copy>" };
      // The user has had the warnings about the program itself.
      const quiet = { constants, grounder, signal: controller.signal, onProgress: count };
      const { program } = await groundProgram([source], quiet);
      if (!isFree) {
        allowed.bytes = Math.max(allowed.bytes, GROWTH * bytes);
        allowed.milliseconds = Math.max(allowed.milliseconds, GROWTH * (performance.now() - start));
      }
      return new Copy(program);
    } catch (error) {
      signal?.throwIfAborted();
      // The grounder may also run out of memory, or of integers.
      const hasBurst = isFree && (error instanceof InputError || error instanceof LimitError);
      if (controller.signal.aborted || hasBurst) return undefined;
      throw error;
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", stop);
    }
  }
}
