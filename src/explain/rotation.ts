// Model rotation. An answer set that breaks just one demand shows that this demand is needed.
// Flipping an atom near it often gives an answer set that breaks just another one, at a cost that
// does not grow with the program. So a chain of constraints takes one search, not one for each.
import { type Adjacency, adjacency, itemsOf } from "../base/graph.js";
import type { Work } from "../base/work.js";
import { cyclicComponents, rulesByHead } from "../model/dependency-graph.js";
import type { Program } from "../model/program.js";

/** Bounds on the work for one demand: the atoms tried, and the changes that may follow from each. */
const MOST_TRIES = 24;
const MOST_CHANGES = 200;

/** Takes a dense program. Outside positive cycles, a supported model is an answer set. */
export class Rotation {
  private readonly program: Program;
  private readonly byHead: Adjacency;
  /** For each atom, pairs of a rule and the place in `program.data` where its body has the atom. */
  private readonly uses: Adjacency;
  /** The atoms that must stay as they are, since more than support would have to be checked. */
  private readonly frozen: Uint8Array;
  private readonly holds: Uint8Array;
  /** For each rule, the weight that its body lacks. It applies from 0 down. */
  private readonly lack: Float64Array;
  /** For each atom, how many of its rules apply, and how many of those leave it no choice. */
  private readonly supports: Int32Array;
  private readonly forces: Int32Array;
  private readonly brokenConstraints = new Set<number>();
  private readonly brokenDemands = new Set<number>();
  private demands: ReadonlySet<number> = new Set();
  /** The heads of the rules that have changed. */
  private pending: number[] = [];

  /** The `fixed` literals hold in every answer set that is given or found. */
  constructor(program: Program, fixed: readonly number[]) {
    this.program = program;
    const size = program.maxAtom + 1;
    this.byHead = rulesByHead(program);
    this.uses = adjacency(size, (add) => {
      for (let rule = 0; rule < program.ruleCount; rule++) {
        for (let i = program.bodyStart(rule); i < program.bodyEnd(rule); i++) {
          add(Math.abs(program.data[i]), rule);
          add(Math.abs(program.data[i]), i);
        }
      }
    });
    const cyclic = cyclicComponents(program);
    const isCyclic = (atom: number): boolean => cyclic[atom] !== 0;
    this.frozen = new Uint8Array(size);
    for (const literal of [...fixed, ...program.assumptions]) this.frozen[Math.abs(literal)] = 1;
    for (let rule = 0; rule < program.ruleCount; rule++) {
      if (!program.isDisjunctive(rule) && !program.head(rule).some(isCyclic)) continue;
      for (let i = program.headStart(rule); i < program.bodyEnd(rule); i++) {
        this.frozen[Math.abs(program.data[i])] = 1;
      }
    }
    this.holds = new Uint8Array(size);
    this.lack = new Float64Array(program.ruleCount);
    this.supports = new Int32Array(size);
    this.forces = new Int32Array(size);
  }

  /** Adds to `needed` each demand that is the only one broken by an answer set near this one. */
  *explore(answerSet: readonly number[], demands: ReadonlySet<number>, needed: Set<number>): Work {
    this.load(answerSet, demands);
    const path = [this.enter([])];
    for (let round = 1; path.length > 0; round++) {
      if (round % 64 === 0) yield;
      const atom = path[path.length - 1].tries.pop();
      if (atom === undefined) {
        this.undo(path.pop()?.changed ?? []);
        continue;
      }
      const changed: number[] = [];
      const isAnswerSet = this.flip(atom, changed) && this.switchOff(changed);
      const [broken] = this.brokenDemands;
      if (isAnswerSet && this.brokenDemands.size === 1 && !needed.has(broken)) {
        needed.add(broken);
        path.push(this.enter(changed));
      } else this.undo(changed);
    }
  }

  /** Meets the broken demand by force if it is a choice, and lists the atoms that may mend the rest. */
  private enter(changed: number[]): { tries: number[]; changed: number[] } {
    const { program } = this;
    const atom = Math.abs([...this.brokenDemands][0]);
    const forced: number[] = [];
    if (!this.flip(atom, forced)) this.undo(forced.splice(0));
    const atoms = new Set([atom]);
    const addBody = (rule: number): void => {
      for (const literal of program.body(rule).subarray(0, MOST_TRIES)) {
        const near = Math.abs(literal);
        if (atoms.size < MOST_TRIES && !this.frozen[near]) atoms.add(near);
      }
    };
    const [constraint] = this.brokenConstraints;
    if (constraint !== undefined) addBody(constraint);
    for (const near of atoms) itemsOf(this.byHead, near).subarray(0, MOST_TRIES).forEach(addBody);
    return { tries: [...atoms].slice(1).reverse(), changed: [...changed, ...forced] };
  }

  /** Gives up a demand in the body of a broken constraint. Says whether no constraint is broken then. */
  private switchOff(changed: number[]): boolean {
    const [constraint] = this.brokenConstraints;
    if (constraint === undefined) return true;
    const demand = this.program.body(constraint).find((literal) => this.demands.has(literal));
    if (demand === undefined) return false;
    return this.flip(Math.abs(demand), changed) && this.brokenConstraints.size === 0;
  }

  private load(answerSet: readonly number[], demands: ReadonlySet<number>): void {
    const { program, holds } = this;
    for (const array of [holds, this.supports, this.forces]) array.fill(0);
    for (const atom of answerSet) holds[atom] = 1;
    this.demands = demands;
    this.brokenDemands.clear();
    for (const demand of demands) if (!this.isTrue(demand)) this.brokenDemands.add(demand);
    for (let rule = 0; rule < program.ruleCount; rule++) {
      const [start, end] = [program.bodyStart(rule), program.bodyEnd(rule)];
      let lack = program.isWeight(rule) ? program.bound(rule) : end - start;
      for (let i = start; i < end; i++)
        if (this.isTrue(program.data[i])) lack -= this.weight(rule, i);
      this.lack[rule] = lack;
      if (lack <= 0) this.count(rule, 1);
    }
  }

  /** Flips the atom, and others as the rules then require. Says whether all rules are content. */
  private flip(first: number, changed: number[]): boolean {
    if (this.frozen[first]) return false;
    this.pending = [first];
    this.toggle(first);
    changed.push(first);
    for (const atom of this.pending) {
      if (atom === first || this.isContent(atom)) continue;
      if (this.frozen[atom] || changed.length >= MOST_CHANGES) return false;
      this.toggle(atom);
      changed.push(atom);
    }
    return this.isContent(first);
  }

  private undo(changed: readonly number[]): void {
    for (const atom of changed) this.toggle(atom);
  }

  private toggle(atom: number): void {
    this.holds[atom] ^= 1;
    const now = this.holds[atom] ? atom : -atom;
    this.brokenDemands.delete(now);
    if (this.demands.has(-now)) this.brokenDemands.add(-now);
    const { starts, items } = this.uses;
    for (let i = starts[atom]; i < starts[atom + 1]; i += 2) {
      const rule = items[i];
      const place = items[i + 1];
      const applied = this.lack[rule] <= 0;
      this.lack[rule] += (this.program.data[place] === now ? -1 : 1) * this.weight(rule, place);
      if (applied === this.lack[rule] <= 0) continue;
      this.count(rule, applied ? -1 : 1);
      for (const head of this.program.head(rule)) this.pending.push(head);
    }
  }

  private count(rule: number, change: number): void {
    const { program } = this;
    const [start, end] = [program.headStart(rule), program.bodyStart(rule)];
    if (start === end && !program.isChoice(rule)) {
      this.brokenConstraints[change > 0 ? "add" : "delete"](rule);
    }
    for (let i = start; i < end; i++) {
      this.supports[program.data[i]] += change;
      if (!program.isChoice(rule)) this.forces[program.data[i]] += change;
    }
  }

  private isContent(atom: number): boolean {
    return this.holds[atom] ? this.supports[atom] > 0 : this.forces[atom] === 0;
  }

  private isTrue(literal: number): boolean {
    return this.holds[Math.abs(literal)] === (literal > 0 ? 1 : 0);
  }

  private weight(rule: number, place: number): number {
    const { program } = this;
    if (!program.isWeight(rule)) return 1;
    return program.data[place + program.bodyEnd(rule) - program.bodyStart(rule)];
  }
}
