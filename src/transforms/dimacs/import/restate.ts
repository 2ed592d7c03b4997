// Brings an exported CNF into a proof: each variable by a definition, and each clause as a lemma.
import { Circuit } from "../../../audit/circuit.js";
import { type Entry, type ExportListener, integerOf, integersOf } from "../../../audit/export.js";
import { demand } from "../../../audit/input.js";
import { Kind, Variables } from "../../../audit/variables.js";
import { IntMap } from "../../../base/int-map.js";
import type { Program } from "../../../model/program.js";
import { StepCode } from "../../../model/steps.js";
import { weightBody, weightBodyKey, weightBodyOf } from "../../../model/weight-body.js";
import type { Draft } from "./draft.js";
import { Tie } from "./ties.js";

export class Restatement implements ExportListener {
  /** The proof's literal for each variable of the CNF, and of the map as far as it was needed. */
  readonly ofCnf = new IntMap();
  private readonly ofMap = new IntMap();
  private readonly draft: Draft;
  private readonly variables: Variables;
  private readonly weightBodies = new Set<string>();
  private readonly counters = new Set<number>();
  private readonly leastCases: number;
  private open: { circuit: Circuit; clauses: number[][] } | undefined;

  /** A weight body with up to `leastCases` cases is tied to its circuit without counting steps. */
  constructor(program: Program, draft: Draft, leastCases: number) {
    this.draft = draft;
    this.variables = new Variables(program.maxAtom);
    this.leastCases = leastCases;
    for (let rule = 0; rule < program.ruleCount; rule++)
      if (program.isWeight(rule)) this.weightBodies.add(weightBodyKey(weightBodyOf(program, rule)));
  }

  variable(entry: Entry): void {
    this.variables.declare(entry);
    if (entry.kind === "count") this.counters.add(integerOf(entry.variable));
  }

  clause(clause: number[], entry: Entry): void {
    const { draft } = this;
    const { origin } = entry;
    const isGate = origin === "weight-circuit";
    if (!isGate || entry.variable !== this.open?.circuit.variable) this.endCircuit();
    if (isGate) {
      this.open ??= {
        circuit: new Circuit(integerOf(entry.variable), this.variables),
        clauses: [],
      };
      this.open.circuit.add(clause);
      this.open.clauses.push(clause);
      return;
    }
    const nogood = this.nogoodOf(clause);
    if (origin === "sum") {
      const multipliers = integersOf(entry.multipliers, 1);
      const premises = integersOf(entry.premises).map((l, i) => [
        this.literalOf(l),
        integerOf(multipliers[i]),
      ]);
      demand(premises.length > 0, "a sum has no premise");
      draft.step(StepCode.Sum, [premises.length, ...premises.flat(), ...nogood]);
    } else if (origin === "loop" || origin === "unfounded") {
      const atoms = integersOf(entry.atoms, 1).filter((atom) => atom <= draft.maxAtom);
      const first = atoms.find((atom) => nogood.includes(atom));
      if (first && origin === "loop")
        draft.step(StepCode.Loop, [first, ...atoms.filter((atom) => atom !== first)]);
      else if (first) draft.step(StepCode.Unfounded, [atoms.length, ...atoms, ...nogood]);
    }
    // As a lemma of our own it outlives any deletion, which matters where two clauses have one image.
    draft.lemma(nogood);
  }

  /** Defines the gates that have been read, and ties them to their weight body. */
  endCircuit(): void {
    if (!this.open) return;
    const { draft, ofMap } = this;
    const { circuit, clauses } = this.open;
    this.open = undefined;
    const output = circuit.finish();
    demand(
      circuit.computesSum(output),
      `the circuit of variable ${circuit.variable} does not compute its sum`,
    );
    const gates = new Map<number, number>();
    const literalOf = (node: number): number => gates.get(node) ?? this.literalOf(node);
    for (const [node, { isAnd, operands }] of circuit.gates)
      gates.set(node, draft[isAnd ? "and" : "or"](operands.map(literalOf)));
    // The part of a weight body that lies outside a loop has no `w` step, and is just its circuit.
    const isNamed = this.isWeightBody(circuit.variable);
    if (isNamed)
      new Tie(draft, circuit, literalOf).derive(
        output,
        this.literalOf(circuit.variable),
        this.leastCases,
      );
    for (const [gate, node] of circuit.nodeOf)
      if (gate > draft.maxAtom && !(isNamed && gate === circuit.variable))
        ofMap.set(gate, literalOf(node));
    for (const clause of clauses) draft.lemma(this.nogoodOf(clause));
  }

  private nogoodOf(clause: readonly number[]): number[] {
    return clause.map((literal) => {
      this.ofCnf.set(Math.abs(literal), this.literalOf(Math.abs(literal)));
      return this.literalOf(-literal);
    });
  }

  private literalOf(literal: number): number {
    const variable = Math.abs(literal);
    if (variable <= this.draft.maxAtom) return literal;
    if (this.ofMap.get(variable) === 0) this.ofMap.set(variable, this.define(variable));
    return Math.sign(literal) * this.ofMap.get(variable);
  }

  private define(variable: number): number {
    const { draft, variables } = this;
    const kind = variables.kindOf(variable);
    if (kind === Kind.Atom) return draft.or([]);
    // Spelled out, so that the kernel knows the induced bodies of a wide disjunction for what they are.
    if (kind === Kind.Conjunction)
      return draft.and(variables.spelledOut([variable]).map((l) => this.literalOf(l)));
    demand(kind === Kind.Sum, `the map does not define variable ${variable}`);
    const { weights, bound } = variables.sumOf(variable);
    const terms = [...weights].map(
      ([literal, weight]) => [this.literalOf(literal), weight] as const,
    );
    return draft.sum(this.isWeightBody(variable) ? StepCode.Weight : StepCode.Count, terms, bound);
  }

  private isWeightBody(variable: number): boolean {
    const { weights, bound } = this.variables.sumOf(variable);
    const key = weightBodyKey(weightBody([...weights.keys()], [...weights.values()], bound));
    return !this.counters.has(variable) && this.weightBodies.has(key);
  }
}
