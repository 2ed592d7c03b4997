import { type Adjacency, adjacency } from "../base/graph.js";
import { IntList } from "../base/int-list.js";
import { atOnce, pace } from "../base/work.js";
import { cyclicComponents, rulesByHead } from "../model/dependency-graph.js";
import type { Program } from "../model/program.js";
import { MinimalityTest } from "./minimality.js";
import {
  bodyHolds,
  bottomLoops,
  type IsTrue,
  shortfall,
  someHeadAtom,
  weightAt,
} from "./total-model.js";

/**
 * Finds unfounded sets in total models of a dense program. A linear fixpoint does so exactly where
 * there is no head cycle, and only a model that passes it goes to the minimality test.
 */
export class UnfoundedSetFinder {
  private readonly program: Program;
  private readonly components: Int32Array;
  private readonly minimality: MinimalityTest | undefined;
  private readonly byHead: Adjacency;
  /** For each atom, a rule and a weight for every positive occurrence in a body. */
  private readonly occurrences: Adjacency;

  static async create(program: Program): Promise<UnfoundedSetFinder> {
    const components = cyclicComponents(program);
    const minimality = await pace(MinimalityTest.create(program, components));
    return new UnfoundedSetFinder(program, components, minimality);
  }

  private constructor(program: Program, components: Int32Array, minimality?: MinimalityTest) {
    this.program = program;
    this.components = components;
    this.minimality = minimality;
    this.byHead = rulesByHead(program);
    this.occurrences = adjacency(program.maxAtom + 1, (add) => {
      for (let rule = 0; rule < program.ruleCount; rule++) {
        for (let i = program.bodyStart(rule), end = program.bodyEnd(rule); i < end; i++) {
          if (program.data[i] < 0) continue;
          add(program.data[i], rule);
          add(program.data[i], weightAt(program, rule, i));
        }
      }
    });
  }

  /**
   * For a total assignment that satisfies every rule: disjoint unfounded sets of true atoms,
   * smallest first, and none exactly when the assignment is stable. Each set is a loop, or a single
   * atom without support.
   */
  find(isTrue: IsTrue): number[][] {
    const { program } = this;
    const live = new Uint8Array(program.ruleCount);
    for (let rule = 0; rule < program.ruleCount; rule++) {
      if (bodyHolds(program, rule, isTrue) && this.maySupport(rule, isTrue)) live[rule] = 1;
    }
    const founded = this.foundedAtoms(live, isTrue);
    const rest: number[] = [];
    for (let atom = 1; atom <= program.maxAtom; atom++) {
      if (!founded[atom] && isTrue(atom)) rest.push(atom);
    }
    if (rest.length > 0) return bottomLoops(program, this.byHead, rest, (rule) => live[rule] === 1);
    return this.findInHeadCycles(isTrue);
  }

  private findInHeadCycles(isTrue: IsTrue): number[][] {
    const { program, minimality, components } = this;
    if (!minimality) return [];
    const truths = minimality.questions.map((l) => (isTrue(l >> 1) === ((l & 1) === 0) ? 1 : -1));
    const found = atOnce(minimality.findUnfoundedSet(truths));
    if (!found) return [];
    const set = new Set(found.filter((atom) => components[atom] === components[found[0]]));
    const isKept = (atom: number): boolean => isTrue(atom) && !set.has(atom);
    const isLive = (rule: number): boolean =>
      bodyHolds(program, rule, isTrue) &&
      (program.isChoice(rule) || !someHeadAtom(program, rule, isKept));
    return bottomLoops(program, this.byHead, [...set], isLive).slice(0, 1);
  }

  /** A disjunction whose true atoms lie in different components supports no loop. */
  private maySupport(rule: number, isTrue: IsTrue): boolean {
    const { program, components } = this;
    if (program.isChoice(rule)) return true;
    let first = 0;
    return !someHeadAtom(program, rule, (atom) => {
      if (!isTrue(atom)) return false;
      first ||= atom;
      return atom !== first && (components[atom] === 0 || components[atom] !== components[first]);
    });
  }

  /** The least set of atoms closed under the live rules, each deriving all its true head atoms. */
  private foundedAtoms(live: Uint8Array, isTrue: IsTrue): Uint8Array {
    const { program } = this;
    const { starts, items } = this.occurrences;
    const founded = new Uint8Array(program.maxAtom + 1);
    const missing = new Int32Array(program.ruleCount);
    const ready = new IntList();
    const isTrueNegative = (literal: number): boolean => literal < 0 && !isTrue(-literal);
    for (let rule = 0; rule < program.ruleCount; rule++) {
      if (!live[rule]) continue;
      missing[rule] = shortfall(program, rule, isTrueNegative);
      if (missing[rule] === 0) ready.push(rule);
    }
    while (ready.length > 0) {
      const rule = ready.pop();
      for (let i = program.headStart(rule); i < program.bodyStart(rule); i++) {
        const atom = program.data[i];
        if (founded[atom] || !isTrue(atom)) continue;
        founded[atom] = 1;
        for (let at = starts[atom]; at < starts[atom + 1]; at += 2) {
          if (missing[items[at]] <= 0) continue;
          missing[items[at]] -= items[at + 1];
          if (missing[items[at]] <= 0) ready.push(items[at]);
        }
      }
    }
    return founded;
  }
}
