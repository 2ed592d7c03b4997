// The solver as a reader of someone else's proof in the wasp dialect. It holds a subset of the
// nogoods that a checker has at the same point, so what it derives and logs fits in right there.

import { type Adjacency, itemsOf } from "../base/graph.js";
import type { Ints } from "../base/int-list.js";
import { rulesByHead } from "../model/dependency-graph.js";
import type { StepSink } from "../model/steps.js";
import { Completion } from "./encode/completion.js";
import type { Vocabulary } from "./encode/vocabulary.js";
import type { Cycles } from "./loops/cycles.js";
import { Flag, learnedFlags } from "./search/clauses.js";
import { encode } from "./search/literals.js";
import { type Outcome, Search } from "./search/search.js";

export class Prover {
  private readonly vocabulary: Vocabulary;
  private readonly search: Search;
  private byHead: Adjacency | undefined;

  /** The vocabulary must be complete, and its definitions in the proof. */
  constructor(vocabulary: Vocabulary, cycles: Cycles, sink: StepSink) {
    const { bodies, dense, named, lastNumber } = vocabulary;
    const completion = new Completion(bodies);
    for (const variable of named.keys()) completion.hidden[variable] = 0;
    this.vocabulary = vocabulary;
    const log = { sink, dialect: "wasp", dense, named, lastNumber } as const;
    this.search = new Search(completion, cycles, log, 0);
  }

  get conflicts(): number {
    return this.search.conflicts;
  }

  /** Starts on a lemma. Once `run` has refuted it, the lemma is RUP. */
  attempt(nogood: Ints): void {
    this.search.assume(Array.from(nogood, (number) => this.vocabulary.literal(number)));
  }

  run(lastConflict: number): Outcome {
    return this.search.run(lastConflict);
  }

  /** Takes in a nogood without repeats that the proof has gained. Returns a handle for `release`. */
  adopt(nogood: Ints): number {
    const { handles } = this.search.propagator.clauses;
    const literals = Array.from(nogood, (number) => this.vocabulary.literal(number) ^ 1);
    handles.push(this.add(literals, Flag.Handle, handles.length));
    return handles.length - 1;
  }

  /** Lets go of an adopted nogood, or returns false if the proof has to keep it. */
  release(handle: number): boolean {
    const { search } = this;
    const { clauses, stuck } = search.propagator;
    search.assume([]);
    const clause = clauses.handles.data[handle];
    if (stuck || search.inconsistent || clauses.implied(clause) !== 0) return false;
    clauses.detach(clause);
    clauses.discard(clause);
    if (2 * clauses.wasted > clauses.arena.length + search.propagator.representative.length) {
      clauses.collect();
    }
    return true;
  }

  /**
   * The external bodies of the set of an `l` step, unless one of them has no variable here. The
   * search can do without such a loop, since it finds unfounded sets by itself.
   */
  externalBodies(numbers: Ints): number[] | undefined {
    const { vocabulary } = this;
    const { program } = vocabulary.dense;
    this.byHead ??= rulesByHead(program);
    const set = new Set<number>();
    for (const number of numbers) {
      if (!vocabulary.isDefined(number)) set.add(vocabulary.dense.atomOf(number));
    }
    const external = new Set<number>();
    for (const atom of set) {
      for (const rule of itemsOf(this.byHead, atom)) {
        if (program.isWeight(rule)) return undefined;
        const body = program.body(rule);
        if (body.some((literal) => set.has(literal))) continue;
        const outside = program.isChoice(rule) ? [] : program.head(rule).filter((h) => !set.has(h));
        const literals = [...body, ...outside.map((head) => -head)];
        external.add(vocabulary.bodies.find(literals.map(encode)));
      }
    }
    return external.has(0) ? undefined : [...external];
  }

  /** Takes in the loop nogood of an `l` step, which may be forgotten like a learned one. */
  adoptLoop(first: number, externalBodies: readonly number[]): void {
    if (this.vocabulary.isDefined(first)) return;
    const literals = [this.vocabulary.literal(-first), ...externalBodies.map((body) => 2 * body)];
    this.add(literals, learnedFlags(literals.length, false), this.conflicts);
  }

  private add(literals: readonly number[], flags: number, tag: number): number {
    const { propagator } = this.search;
    this.search.assume([]);
    const clause = propagator.clauses.open(flags, tag);
    for (const literal of literals)
      propagator.clauses.arena.push(propagator.representative[literal]);
    propagator.add(clause);
    return clause;
  }
}
