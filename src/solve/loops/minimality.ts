// With head cycles, whether a model has an unfounded set is NP-complete, so a SAT solver decides it.
// The formula says that a proper subset of the model satisfies the reduct. The model itself enters
// only as assumptions, so one solver, with all it has learned, serves every call.

import { type Adjacency, itemsOf } from "../../base/graph.js";
import { hasHeadCycle, rulesByHead } from "../../model/dependency-graph.js";
import type { Program } from "../../model/program.js";
import { weightBodyOf } from "../../model/weight-body.js";
import { forEachTerm } from "../../transforms/programs/weights/circuit.js";
import { encodeWeightBody } from "../../transforms/programs/weights/encode.js";
import { SatSolver } from "../cadical.js";
import { bodyHolds, bottomLoops, type IsTrue, someHeadAtom } from "./total-model.js";

/**
 * Small components share a solver until it has this many variables. One solver each would take too
 * much memory when there are thousands, and one for all would make every call pay for all.
 */
const SHARED_VARIABLES = 512;

const CONFLICTS_BETWEEN_POLLS = 2000;

/** The components, as `cyclicComponents` numbers them, that hold two atoms of one disjunction. */
export function headCycleComponents(program: Program, components: Int32Array): Set<number> {
  const found = new Set<number>();
  for (let rule = 0; rule < program.ruleCount; rule++) {
    if (!hasHeadCycle(program, rule, components)) continue;
    const seen = new Set<number>();
    for (const atom of new Set(program.head(rule))) {
      if (seen.has(components[atom])) found.add(components[atom]);
      if (components[atom] !== 0) seen.add(components[atom]);
    }
  }
  return found;
}

/** Finds unfounded sets in the components with head cycles. If there are any, `loadSat` first. */
export class MinimalityTest {
  private readonly program: Program;
  private readonly byHead: Adjacency;
  private readonly poll: (() => void) | undefined;
  private readonly reducts: Reduct[] = [];

  /** The program must be dense. `poll` is called during a long test, and may throw to end it. */
  constructor(program: Program, components: Int32Array, poll?: () => void) {
    this.program = program;
    this.byHead = rulesByHead(program);
    this.poll = poll;
    const members = new Map<number, number[]>();
    for (const component of headCycleComponents(program, components)) members.set(component, []);
    for (let atom = 1; atom <= program.maxAtom; atom++) members.get(components[atom])?.push(atom);
    let reduct: Reduct | undefined;
    for (const atoms of members.values()) {
      if (!reduct || reduct.variables + 3 * atoms.length > SHARED_VARIABLES) {
        reduct = new Reduct(program);
        this.reducts.push(reduct);
      }
      reduct.addComponent(atoms, new Set(atoms.flatMap((atom) => [...itemsOf(this.byHead, atom)])));
    }
    for (const each of this.reducts) each.finish();
  }

  /**
   * For a total assignment that satisfies every rule: a non-empty unfounded set of true atoms within
   * one component, if there is one. In a supported model the set is a loop.
   */
  findUnfoundedSet(isTrue: IsTrue): number[] | undefined {
    const { program } = this;
    for (const reduct of this.reducts) {
      const dropped = reduct.findDropped(isTrue, this.poll);
      if (!dropped) continue;
      const set = new Set(dropped);
      const isKept = (atom: number): boolean => isTrue(atom) && !set.has(atom);
      const isLive = (rule: number): boolean =>
        bodyHolds(program, rule, isTrue) &&
        (program.isChoice(rule) || !someHeadAtom(program, rule, isKept));
      return bottomLoops(program, this.byHead, dropped, isLive)[0];
    }
    return undefined;
  }

  dispose(): void {
    for (const reduct of this.reducts) reduct.sat.dispose();
  }
}

/** The reducts of some components in one solver. Each sees the others as the model has them. */
class Reduct {
  readonly sat = new SatSolver({ manyCalls: true });
  variables = 0;
  private readonly program: Program;
  /** For each atom that the rules mention, the variable "it is in the model". */
  private readonly inModel = new Map<number, number>();
  /** For each component, its atoms with their variables "it is in the model but not the subset". */
  private readonly dropped: Map<number, number>[] = [];
  /** The assumptions of the latest call that found nothing. */
  private passed: readonly number[] = [];

  constructor(program: Program) {
    this.program = program;
  }

  addComponent(atoms: readonly number[], rules: Iterable<number>): void {
    const { program, sat } = this;
    const kept = new Map<number, number>();
    const dropped = new Map<number, number>();
    this.dropped.push(dropped);
    for (const atom of atoms) {
      const [model, keep, drop] = [this.modelLiteral(atom), ++this.variables, ++this.variables];
      kept.set(atom, keep);
      dropped.set(atom, drop);
      sat.addClause([-model, keep, drop]);
      sat.addClause([model, -keep]);
      sat.addClause([model, -drop]);
      sat.addClause([-keep, -drop]);
      sat.prefer(keep);
      sat.prefer(-drop);
    }
    // A negative literal is never a key of `kept`, so it is read in the model, as the reduct has it.
    const inSubset = (literal: number): number => kept.get(literal) ?? this.modelLiteral(literal);
    for (const rule of rules) {
      const head = [...program.head(rule)];
      const fails = this.bodyFails(rule, inSubset);
      if (!program.isChoice(rule)) {
        sat.addClause([...fails, ...head.map(inSubset)]);
        continue;
      }
      const holds = ++this.variables;
      sat.addClause([...fails, holds]);
      for (const atom of head) {
        const drop = dropped.get(atom);
        if (drop) sat.addClause([-holds, -drop]);
      }
    }
  }

  finish(): void {
    this.sat.addClause(this.dropped.flatMap((component) => [...component.values()]));
    for (const variable of this.inModel.values()) this.sat.freeze(variable);
  }

  /** The atoms that one component's reduct can do without. */
  findDropped(isTrue: IsTrue, poll?: () => void): number[] | undefined {
    const { sat, passed } = this;
    const assumptions: number[] = [];
    for (const [atom, variable] of this.inModel) {
      assumptions.push(isTrue(atom) ? variable : -variable);
    }
    if (assumptions.every((literal, index) => literal === passed[index])) return undefined;
    let status = sat.solve(assumptions, CONFLICTS_BETWEEN_POLLS);
    while (status === "unknown") {
      poll?.();
      status = sat.solve(assumptions, CONFLICTS_BETWEEN_POLLS);
    }
    if (status === "unsatisfiable") {
      this.passed = assumptions;
      return undefined;
    }
    return this.dropped
      .map((component) => [...component].filter(([, drop]) => sat.value(drop)).map(([a]) => a))
      .find((atoms) => atoms.length > 0);
  }

  /** Literals of which one can be true exactly when the body fails in the subset. */
  private bodyFails(rule: number, inSubset: (literal: number) => number): number[] {
    const { program } = this;
    if (!program.isWeight(rule))
      return [...program.body(rule)].map((literal) => -inSubset(literal));
    const circuit = encodeWeightBody(weightBodyOf(program, rule), "auto");
    const inputs = circuit.inputs.map(inSubset);
    const first = this.variables + 1;
    this.variables += circuit.gateCount;
    // The output only occurs negated, so the gates need only be forced upwards.
    forEachTerm(
      { ...circuit, inputs },
      (gate) => first + gate,
      (gate, term) => this.sat.addClause([gate, ...term.map((literal) => -literal)]),
    );
    return [-this.variables];
  }

  private modelLiteral(literal: number): number {
    const variable = this.inModel.get(Math.abs(literal)) ?? ++this.variables;
    this.inModel.set(Math.abs(literal), variable);
    return literal > 0 ? variable : -variable;
  }
}
