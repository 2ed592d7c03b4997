import { IntList } from "../../base/int-list.js";
import type { Circuit } from "../programs/weights/circuit.js";
import { type ClauseList, Ground } from "./formula.js";

/**
 * A weight body's circuit as clauses. Each AND and OR is a node with a variable, defined in both
 * directions by one binary clause for each operand and then one long clause.
 */
export class TseitinCircuit {
  private readonly inputs: readonly number[];
  /** By node, the inputs first: its DIMACS literal, whether it is an AND, and its first clause. */
  private readonly literals = new IntList();
  private readonly isAnd = new IntList();
  private readonly firstClause = new IntList();
  /** The operands of node n are `operands` from `ends[n]` to `ends[n + 1]`. */
  private readonly ends = new IntList();
  private readonly operands = new IntList();
  private readonly cnf: ClauseList;
  private readonly variable: number;
  private readonly output: number;

  /** The output is the weight body's internal `variable`. `dimacs` gives a literal's DIMACS form. */
  constructor(
    cnf: ClauseList,
    variable: number,
    circuit: Circuit,
    dimacs: (literal: number) => number,
  ) {
    this.cnf = cnf;
    this.variable = variable;
    this.output = dimacs(variable);
    this.inputs = circuit.inputs;
    this.ends.push(0);
    for (const input of circuit.inputs) this.addNode(dimacs(input), false, []);
    const { gateStarts, termStarts, gateCount } = circuit;
    const nodeOf = circuit.inputs.map((_, index) => index);
    const term = (index: number): number[] => {
      const nodes: number[] = [];
      for (let at = termStarts[index]; at < termStarts[index + 1]; at++)
        nodes.push(nodeOf[circuit.operands[at]]);
      return nodes;
    };
    for (let gate = 0; gate < gateCount; gate++) {
      const terms: number[][] = [];
      for (let index = gateStarts[gate]; index < gateStarts[gate + 1]; index++)
        terms.push(term(index));
      const operands =
        terms.length === 1
          ? terms[0]
          : terms.map((members) =>
              members.length === 1 ? members[0] : this.define(cnf.freshVariable(), true, members),
            );
      const output = gate === gateCount - 1 ? this.output : cnf.freshVariable();
      nodeOf.push(this.define(output, terms.length === 1, [...new Set(operands)]));
    }
  }

  /** The clauses, in order, by which a reason of the propagator is RUP: plain forward evaluation. */
  hintsFor(reason: Int32Array): number[] {
    const { ends, operands, inputs } = this;
    // A reason either makes the body true while its variable is false, or the other way round.
    const truth = reason.includes(-this.variable);
    const assumed = new Set(reason);
    const nodes = this.literals.length;
    const decided = new Uint8Array(nodes);
    inputs.forEach((input, node) => {
      decided[node] = assumed.has(truth ? input : -input) ? 1 : 0;
    });
    const needsAll = (node: number): boolean => (this.isAnd.data[node] === 1) === truth;
    for (let node = inputs.length; node < nodes; node++) {
      let count = 0;
      for (let i = ends.data[node]; i < ends.data[node + 1]; i++)
        count += decided[operands.data[i]];
      decided[node] = count >= (needsAll(node) ? ends.data[node + 1] - ends.data[node] : 1) ? 1 : 0;
    }
    const hints: number[] = [];
    const needed = new Uint8Array(nodes);
    needed[nodes - 1] = 1;
    for (let node = nodes - 1; node >= inputs.length; node--) {
      if (!needed[node]) continue;
      const own = operands.data.subarray(ends.data[node], ends.data[node + 1]);
      const index = needsAll(node)
        ? own.length
        : own.findIndex((operand) => decided[operand] === 1);
      for (const operand of needsAll(node) ? own : [own[index]]) needed[operand] = 1;
      hints.push(this.firstClause.data[node] + index);
    }
    return hints.reverse();
  }

  private define(output: number, isAnd: boolean, operands: readonly number[]): number {
    const { cnf, literals } = this;
    const node = this.addNode(output, isAnd, operands);
    const sign = isAnd ? 1 : -1;
    for (const operand of operands) {
      cnf.literals.push(-sign * output);
      cnf.literals.push(sign * literals.data[operand]);
      cnf.endClause(Ground.WeightCircuit, this.output);
    }
    cnf.literals.push(sign * output);
    for (const operand of operands) cnf.literals.push(-sign * literals.data[operand]);
    cnf.endClause(Ground.WeightCircuit, this.output);
    return node;
  }

  private addNode(literal: number, isAnd: boolean, operands: readonly number[]): number {
    this.literals.push(literal);
    this.isAnd.push(isAnd ? 1 : 0);
    this.firstClause.push(this.cnf.clauseCount + 1);
    this.operands.pushAll(operands);
    this.ends.push(this.operands.length);
    return this.literals.length - 1;
  }
}
