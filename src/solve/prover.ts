// The solver as a reader of someone else's proof in the wasp dialect. It holds a subset of the
// nogoods that a checker has at the same point, so what it derives and logs fits in right there.

import { type Adjacency, itemsOf } from "../base/graph.js";
import type { Ints } from "../base/int-list.js";
import { IntMap } from "../base/int-map.js";
import type { Work } from "../base/work.js";
import { rulesByHead } from "../model/dependency-graph.js";
import type { Program } from "../model/program.js";
import { type Proof, StepCursor } from "../model/proof.js";
import { StepCode, type StepSink } from "../model/steps.js";
import { weightBody, weightBodyKey, weightBodyOf } from "../model/weight-body.js";
import { encode } from "./engine.js";
import { Search, type Status } from "./search.js";

export class Prover {
  private readonly program: Program;
  private readonly search: Search;
  /** The engine's variable for each number that the proof defines. */
  private readonly variables = new IntMap();
  private sums: Map<string, number> | undefined;
  private byHead: Adjacency | undefined;

  constructor(program: Program) {
    this.program = program;
    this.search = new Search(program);
  }

  /** Takes in valid `e` and `w` steps, which must be in the sink before any that this logs. */
  *start(definitions: Proof, sink: StepSink): Work {
    const log = { sink, dialect: "wasp" as const, lastNumber: this.program.maxAtom };
    yield* this.search.start(0, log, () => {
      for (const step = new StepCursor(definitions.pages); step.next(); ) {
        const number = step.page[step.start];
        const rest = step.numbers().subarray(1);
        const variable = step.code === StepCode.Weight ? this.sum(rest) : this.conjunction(rest);
        this.search.engine.calls.nameVariable(variable, number);
        this.variables.set(number, variable);
        log.lastNumber = Math.max(log.lastNumber, number);
      }
    });
  }

  /** `inconsistent` means that the lemma is RUP by now. */
  *derive(lemma: Int32Array, conflicts: number): Work<Status> {
    const { search } = this;
    const assumptions = lemma.map(this.literal);
    // With this budget the search stops before its first decision.
    const status = yield* search.solve(assumptions, -1);
    if (status !== "unknown") return status;
    if (lemma.length > 0) search.engine.calls.focus();
    return yield* search.solve(assumptions, conflicts);
  }

  /** Takes in a nogood without repeats that the proof has gained. Returns a handle for `release`. */
  adopt(nogood: Int32Array): number {
    return this.search.engine.given(nogood.map(this.literal)).addNogood(false) >>> 3;
  }

  /** Lets go of an adopted nogood, or returns false if the proof has to keep it. */
  release(handle: number): boolean {
    return Boolean(this.search.engine.calls.removeNogood(handle << 3));
  }

  /**
   * The external bodies of the set of an `l` step, unless one of them has no variable here. The
   * search can do without such a loop, since it finds unfounded sets by itself.
   */
  externalBodies(numbers: Ints): number[] | undefined {
    const { dense, engine } = this.search;
    const { program } = dense;
    this.byHead ??= rulesByHead(program);
    const set = new Set<number>();
    for (const number of numbers) if (!this.variables.get(number)) set.add(dense.atomOf(number));
    const external = new Set<number>();
    for (const atom of set) {
      for (const rule of itemsOf(this.byHead, atom)) {
        if (program.isWeight(rule)) return undefined;
        const body = program.body(rule);
        if (body.some((literal) => set.has(literal))) continue;
        const outside = program.isChoice(rule) ? [] : program.head(rule).filter((h) => !set.has(h));
        const literals = [...body, ...outside.map((head) => -head)];
        external.add(engine.given(literals.map(encode)).bodyOf());
      }
    }
    return external.has(0) ? undefined : [...external];
  }

  /** Takes in the loop nogood of an `l` step, which may be forgotten like a learned one. */
  adoptLoop(first: number, externalBodies: readonly number[]): void {
    if (this.variables.get(first)) return;
    const nogood = [this.literal(first), ...externalBodies.map((body) => 2 * body + 1)];
    this.search.engine.given(nogood).addNogood(true);
  }

  private readonly literal = (number: number): number => {
    const variable = this.variables.get(Math.abs(number));
    return variable === 0 ? this.search.literal(number) : 2 * variable + (number < 0 ? 1 : 0);
  };

  private conjunction(numbers: Int32Array): number {
    const calls = this.search.engine.given(numbers.map(this.literal));
    return calls.bodyOf() || calls.addConjunction();
  }

  /** `numbers` are a bound, and then pairs of literal and weight. */
  private sum(numbers: Int32Array): number {
    const { program } = this;
    const { engine } = this.search;
    if (!this.sums) {
      this.sums = new Map();
      const bodies = engine.read(engine.calls.sumList());
      for (let rule = 0, next = 0; rule < program.ruleCount; rule++) {
        if (!program.isWeight(rule)) continue;
        this.sums.set(weightBodyKey(weightBodyOf(program, rule)), bodies[next++]);
      }
    }
    const literals = numbers.filter((_, i) => i % 2 === 1);
    const weights = numbers.filter((_, i) => i > 0 && i % 2 === 0);
    const body = this.sums.get(weightBodyKey(weightBody(literals, weights, numbers[0])));
    if (body === undefined) throw new Error("a valid w step names no weight body");
    return body;
  }
}
