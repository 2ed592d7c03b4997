// The program side of normalize.
//
// An atom with several rules keeps only normal and choice rules of one literal, which is the paper's
// short-body form and also what its checker asks for. Any other body moves behind a new atom.

import { distinct } from "../../base/distinct.js";
import { IntMap } from "../../base/int-map.js";
import { inStrides, type Work } from "../../base/work.js";
import { denseProgram } from "../../model/dense.js";
import { cyclicComponents, hasHeadCycle } from "../../model/dependency-graph.js";
import { type Program, RuleFlag } from "../../model/program.js";
import { ProgramBuilder } from "../../model/program-builder.js";
import { weightBodyKey, weightBodyOf } from "../../model/weight-body.js";
import type { Rewriting } from "../proofs/carry/rewriting.js";

/** Past this many head atoms, shifting shares the negated ones through chains to stay linear. */
const NARROW_HEAD = 4;

/**
 * The same answer sets one for one. `forProof` also records what a proof needs to follow, and new
 * atoms lie above `largest` as well as above the program's.
 */
export function toShortBody(program: Program, forProof: boolean, largest = 0): Work<Rewriting> {
  return new Shortener(program, forProof, largest).run();
}

class Shortener {
  private readonly program: Program;
  private readonly builder: ProgramBuilder;
  private readonly ruleCounts = new IntMap();
  private readonly weightAtoms = new Map<string, number>();
  /** For each rewritten disjunction: its new body, and if it is shifted each head atom's body. */
  private readonly disjunctions:
    | Map<number, { body: number[]; shifted: Map<number, number[]> }>
    | undefined;
  private isHeadCycle: ((rule: number) => boolean) | undefined;
  /** The body of the rule that is being added. */
  private readonly helper = new Int32Array(1);
  private changed = false;
  private maxAtom: number;

  constructor(program: Program, forProof: boolean, largest: number) {
    this.program = program;
    this.builder = ProgramBuilder.like(program, largest);
    this.maxAtom = program.maxAtom;
    this.disjunctions = forProof ? new Map() : undefined;
  }

  *run(): Work<Rewriting> {
    const { program, builder, ruleCounts } = this;
    const { data, offsets } = program;
    yield* inStrides(program.ruleCount, (rule) => {
      for (let i = offsets[2 * rule]; i < offsets[2 * rule + 1]; i++) {
        // It only matters whether there are several.
        const count = ruleCounts.get(data[i]);
        if (count < 2) ruleCounts.set(data[i], count + 1);
      }
    });
    yield* inStrides(program.ruleCount, (rule) => this.add(rule));
    if (!this.changed) return { program };
    return {
      program: builder.build(this.maxAtom),
      disjunctiveBody: (rule, negated) => this.disjunctiveBody(rule, negated),
    };
  }

  private add(rule: number): void {
    const { program, builder, ruleCounts } = this;
    const { data, offsets } = program;
    const start = offsets[2 * rule];
    const end = offsets[2 * rule + 1];
    if (end - start === 1 && program.flags[rule] === 0) {
      this.addShort(data[start], data, end, offsets[2 * rule + 2]);
      return;
    }
    let shared = false;
    for (let i = start; i < end; i++) shared ||= ruleCounts.get(data[i]) > 1;
    if (shared && program.isDisjunctive(rule)) this.disjunction(rule);
    else if (!shared || this.plainSize(rule) === 1) builder.copyRule(program, rule);
    else {
      const choice = program.flags[rule] & RuleFlag.Choice;
      const atom = this.atomForBodyOf(rule);
      builder.pushAll(data, start, end);
      builder.endHead();
      builder.push(atom);
      builder.endRule(choice);
    }
  }

  /** Adds a normal rule, with its body behind a new atom if need be. */
  private addShort(head: number, body: ArrayLike<number>, start: number, end: number): void {
    const { builder, helper } = this;
    if (end - start === 1 || this.ruleCounts.get(head) === 1) {
      builder.addNormal(head, body, start, end);
    } else {
      helper[0] = this.atomFor(body, start, end);
      builder.addNormal(head, helper, 0, 1);
    }
  }

  /** The number of literals in a plain body, or -1 for a weight body. */
  private plainSize(rule: number): number {
    const { program } = this;
    return program.isWeight(rule) ? -1 : program.bodyEnd(rule) - program.bodyStart(rule);
  }

  /**
   * Shifts `a; b :- B` into `a :- B, not b` and `b :- B, not a`. On a head cycle that would lose
   * answer sets, so there the disjunction stays and only its body is shortened.
   */
  private disjunction(rule: number): void {
    const { program, builder } = this;
    const atoms: number[] = [];
    for (let i = program.headStart(rule); i < program.bodyStart(rule); i++)
      atoms.push(program.data[i]);
    const head = distinct(atoms);
    const size = this.plainSize(rule);
    const first = program.data[program.bodyStart(rule)];
    const body = size === 0 ? [] : [size === 1 ? first : this.atomForBodyOf(rule)];
    const shifted = this.disjunctions && new Map<number, number[]>();
    if (shifted) this.disjunctions?.set(rule, { body, shifted });
    if (head.length > 1 && this.onHeadCycle(rule)) {
      builder.addPlain(program.head(rule), body);
      return;
    }
    this.changed = true;
    const before = this.noneOfFirst(head);
    const after = this.noneOfFirst(head.toReversed());
    for (let i = 0; i < head.length; i++) {
      const induced = body.slice();
      for (const literal of before[i]) induced.push(literal);
      for (const literal of after[head.length - 1 - i]) induced.push(literal);
      this.addShort(head[i], induced, 0, induced.length);
      shifted?.set(head[i], induced);
    }
  }

  /** For each i, literals that hold when none of the first i atoms does. */
  private noneOfFirst(atoms: readonly number[]): number[][] {
    const conditions: number[][] = [[]];
    for (let i = 0; i < atoms.length - 1; i++) {
      const next = i === 0 ? [-atoms[i]] : [...conditions[i], -atoms[i]];
      const chained = atoms.length > NARROW_HEAD && next.length > 1;
      conditions.push(chained ? [this.atomFor(next, 0, next.length)] : next);
    }
    return conditions;
  }

  private onHeadCycle(rule: number): boolean {
    if (!this.isHeadCycle) {
      const dense = denseProgram(this.program).program;
      const components = cyclicComponents(dense);
      this.isHeadCycle = (index) => hasHeadCycle(dense, index, components);
    }
    return this.isHeadCycle(rule);
  }

  private atomForBodyOf(rule: number): number {
    const { program, builder, weightAtoms } = this;
    if (!program.isWeight(rule)) {
      return this.atomFor(program.data, program.bodyStart(rule), program.bodyEnd(rule));
    }
    const key = weightBodyKey(weightBodyOf(program, rule));
    let atom = weightAtoms.get(key);
    if (atom === undefined) {
      atom = this.freshAtom();
      weightAtoms.set(key, atom);
      builder.push(atom);
      builder.endWithBodyOf(program, rule);
    }
    return atom;
  }

  /** A new atom whose one rule has these literals as its body. */
  private atomFor(literals: ArrayLike<number>, start: number, end: number): number {
    const atom = this.freshAtom();
    this.builder.addNormal(atom, literals, start, end);
    return atom;
  }

  private freshAtom(): number {
    this.changed = true;
    this.maxAtom = this.builder.freshAtom();
    return this.maxAtom;
  }

  private disjunctiveBody(rule: number, negated: readonly number[]): number[] | undefined {
    const { body, shifted } = this.disjunctions?.get(rule) ?? {};
    if (!body || !shifted) return undefined;
    const others = new Set(negated);
    const left = [...shifted].filter(([atom]) => !others.has(atom));
    return left.length === 1 ? left[0][1] : body.concat(negated.map((atom) => -atom));
  }
}
