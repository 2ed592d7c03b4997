import { IntList } from "../../base/int-list.js";
import { IntMap } from "../../base/int-map.js";
import { SetTable } from "../../base/set-table.js";
import type { Program } from "../../model/program.js";
import { type WeightBody, weightBodyOf } from "../../model/weight-body.js";
import { encode } from "../search/literals.js";

/**
 * The body variables of a dense program. Plain bodies with the same literals share a variable, as
 * they do in a proof. Each weight rule has its own, since the format does not promise more.
 */
export class Bodies {
  readonly program: Program;
  /** For a position in `program.data` that holds a head atom, the rule's induced body for it. */
  readonly inducedBodies: Int32Array;
  /** The bodies of the constraints. */
  readonly constraints = new IntList();
  readonly sums = new Map<number, WeightBody>();
  private readonly table = new SetTable();
  /** By variable: the literals of a conjunction, as a set of `table`. */
  private readonly sets = new IntList();
  /** The variable of each plain body of the program. */
  private readonly bySet = new IntMap();
  /** Weight bodies, and conjunctions over one: no `b` step can name these. */
  private readonly weighted = new Set<number>();
  private readonly pending = new IntList();

  constructor(program: Program) {
    this.program = program;
    this.inducedBodies = new Int32Array(program.data.length);
    for (let variable = 0; variable <= program.maxAtom; variable++) this.sets.push(0);
    for (let rule = 0; rule < program.ruleCount; rule++) this.addRule(rule);
  }

  /** The number of variables of all kinds. */
  get variables(): number {
    return this.sets.length;
  }

  /** The literals of a conjunction lie here, from its `start` to its `end`. */
  get literals(): Int32Array {
    return this.table.members.data;
  }

  start(variable: number): number {
    return this.table.starts.data[this.sets.data[variable]];
  }

  end(variable: number): number {
    return this.table.starts.data[this.sets.data[variable] + 1];
  }

  size(variable: number): number {
    return this.table.sizeOf(this.sets.data[variable]);
  }

  isAtom(variable: number): boolean {
    return variable <= this.program.maxAtom;
  }

  isPlain(variable: number): boolean {
    return !this.isAtom(variable) && !this.weighted.has(variable);
  }

  /** The plain body of the program that has these literals, or 0. */
  find(literals: readonly number[]): number {
    return this.bySet.get(this.table.find(literals));
  }

  /** A new variable for a conjunction that is no body of the program. */
  extend(literals: readonly number[]): number {
    return this.newVariable(this.table.intern(literals));
  }

  /** A new variable for a weight body, whose literals are signed variables. */
  addSum(sum: WeightBody): number {
    const variable = this.weightedBody(0);
    this.sums.set(variable, sum);
    return variable;
  }

  private addRule(rule: number): void {
    const { program } = this;
    const start = program.headStart(rule);
    const end = program.bodyStart(rule);
    const choice = program.isChoice(rule);
    if (choice && start === end) return;
    const sum = program.isWeight(rule) ? this.addSum(weightBodyOf(program, rule)) : 0;
    if (!choice && end - start > 1) {
      for (let i = start; i < end; i++) this.inducedBodies[i] = this.shift(rule, sum, i);
      return;
    }
    if (sum === 0) this.pushBody(rule);
    const body = sum || this.plainBody(this.takePending());
    if (start === end) this.constraints.push(body);
    for (let i = start; i < end; i++) this.inducedBodies[i] = body;
  }

  /** The body of a disjunctive rule with all head atoms negated but the one at `position`. */
  private shift(rule: number, sum: number, position: number): number {
    const { program } = this;
    const { data } = program;
    for (let i = program.headStart(rule); i < program.bodyStart(rule); i++) {
      if (data[i] !== data[position]) this.pending.push(encode(-data[i]));
      else if (i < position) {
        this.pending.clear();
        return this.inducedBodies[i];
      }
    }
    if (sum === 0) {
      this.pushBody(rule);
      return this.plainBody(this.takePending());
    }
    if (this.pending.length === 0) return sum;
    this.pending.push(2 * sum);
    return this.weightedBody(this.takePending());
  }

  private pushBody(rule: number): void {
    const { program } = this;
    for (let i = program.bodyStart(rule), end = program.bodyEnd(rule); i < end; i++) {
      this.pending.push(encode(program.data[i]));
    }
  }

  /** The set of the pending literals, which are then no longer pending. */
  private takePending(): number {
    const set = this.table.intern(this.pending.data, 0, this.pending.length);
    this.pending.clear();
    return set;
  }

  private plainBody(set: number): number {
    if (this.bySet.get(set) === 0) this.bySet.set(set, this.newVariable(set));
    return this.bySet.get(set);
  }

  private weightedBody(set: number): number {
    this.weighted.add(this.variables);
    return this.newVariable(set);
  }

  private newVariable(set: number): number {
    this.sets.push(set);
    return this.variables - 1;
  }
}
