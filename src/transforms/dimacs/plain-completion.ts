// The CNF of a program that comes without a proof. Its clauses are made from the rules whenever they
// are wanted, so the export takes little more memory than the program.
import { type Adjacency, itemsOf } from "../../base/graph.js";
import { IntList } from "../../base/int-list.js";
import { STRIDE, type Work } from "../../base/work.js";
import { Names } from "../../model/names.js";
import type { Program } from "../../model/program.js";
import { type WeightBody, weightBodyKey, weightBodyOf } from "../../model/weight-body.js";
import type { Circuit } from "../programs/weights/circuit.js";
import { ClauseList, type Formula, Ground } from "./formula.js";
import type { Loop } from "./loops.js";
import { dropRepeats, firstWithBody } from "./repeats.js";
import { TseitinCircuit } from "./tseitin.js";

/** In place of the literal of an empty body, and of a constraint's body, which needs none. */
const NONE = 0;

/** Which clauses a rule gives. */
const Duty = {
  /** Its body is false. */
  Forbid: 1,
  /** Its literal holds exactly when its body does. The first rule with that body says so. */
  Define: 2,
  /** Its literal implies its head atom. */
  Derive: 4,
} as const;

export class PlainCompletion implements Formula {
  clauseCount = 0;
  private readonly program: Program;
  private readonly byHead: Adjacency;
  private readonly loops: readonly Loop[];
  /**
   * For each rule, a literal that holds exactly when its body does: a new variable, the body's one
   * literal, or an atom that has this body as its one rule. A disjunction has a run of variables
   * from this one on, for the induced body of each head atom.
   */
  private readonly literalOf: Int32Array;
  /** The Duty bits of each rule. */
  private readonly duties: Uint8Array;
  private readonly weightVariableOf = new Map<number, number>();
  private readonly weightBodies = new Map<string, [variable: number, body: WeightBody]>();
  private readonly circuits = new ClauseList();
  private readonly members = new IntList();

  /** The program must be dense, and `isPlainLoop` must hold of the loops. */
  constructor(program: Program, byHead: Adjacency, loops: readonly Loop[]) {
    this.loops = loops;
    this.program = program;
    this.byHead = byHead;
    this.literalOf = new Int32Array(program.ruleCount);
    this.duties = new Uint8Array(program.ruleCount);
    this.circuits.variableCount = program.maxAtom;
  }

  get variableCount(): number {
    return this.circuits.variableCount;
  }

  /** Numbers the variables and counts the clauses. */
  *prepare(encode: (body: WeightBody, rule: number) => Circuit): Work {
    const { program } = this;
    const firstRules = new Int32Array(2 ** (32 - Math.clz32(1.25 * program.ruleCount)));
    for (let rule = 0; rule < program.ruleCount; rule++) {
      if (program.isWeight(rule)) this.nameWeightBody(rule, encode);
      this.clauseCount += this.nameBody(rule, firstRules);
      if (rule % STRIDE === 0 || program.isWeight(rule)) yield;
    }
    this.clauseCount += program.assumptions.length + this.circuits.clauseCount;
    for (let atom = 1; atom <= program.maxAtom; atom++)
      if (this.needsSupport(atom)) this.clauseCount++;
    for (const block of this.loopBlocks()) {
      this.clauseCount += block.clauseCount;
      yield;
    }
  }

  *blocks(): Generator<ClauseList> {
    const { assumptions, ruleCount, maxAtom } = this.program;
    const block = new ClauseList();
    function* each(from: number, to: number, add: (index: number) => void): Generator<ClauseList> {
      for (let start = from; start < to; start += STRIDE) {
        for (let index = start; index < Math.min(to, start + STRIDE); index++) add(index);
        yield block;
        block.clear();
      }
    }
    yield* each(0, assumptions.length, (index) => {
      block.literals.push(assumptions[index]);
      block.endClause(Ground.Assumption, 0);
    });
    yield this.circuits;
    yield* each(0, ruleCount, (rule) => this.addRule(block, rule));
    yield* each(1, maxAtom + 1, (atom) => this.addSupport(block, atom));
    yield* this.loopBlocks();
  }

  claimed(_: Ground, loop: number): object {
    return { atoms: [...this.loops[loop].atoms] };
  }

  /** An atom of a loop needs the body of a rule for one of its atoms that has none of them in it. */
  private *loopBlocks(): Generator<ClauseList> {
    const { program, byHead } = this;
    const block = new ClauseList();
    const { literals } = block;
    for (const [index, { atoms, firsts }] of this.loops.entries()) {
      const set = new Set(atoms);
      const external = new Set<number>();
      for (const atom of set) {
        for (const rule of itemsOf(byHead, atom))
          if (!needsAny(program, rule, set)) external.add(this.literalFor(rule, atom));
      }
      if (external.has(NONE)) continue;
      const bodies = [...external];
      for (const atom of firsts) {
        if (!external.has(-atom)) literals.push(-atom);
        literals.pushAll(bodies);
        block.endClause(Ground.Loop, index);
        yield block;
        block.clear();
      }
    }
  }

  /** The literal of the rule's induced body for one of its head atoms. */
  private literalFor(rule: number, atom: number): number {
    const { program } = this;
    return (
      this.literalOf[rule] + (program.isDisjunctive(rule) ? program.head(rule).indexOf(atom) : 0)
    );
  }

  *variables(): Generator<object> {
    const { program } = this;
    const names = new Names(program);
    const occurs = new Uint8Array(program.maxAtom + 1);
    program.forEachLiteral((literal) => {
      occurs[Math.abs(literal)] = 1;
    });
    for (let atom = 1; atom <= program.maxAtom; atom++) {
      if (occurs[atom]) yield { variable: atom, kind: "atom", atom, name: names.given(atom) };
      else yield { variable: atom, kind: "absent" };
    }
    for (const [variable, body] of this.weightBodies.values())
      yield { variable, kind: "weight", ...body };
    for (let rule = 0; rule < program.ruleCount; rule++) {
      if (!(this.duties[rule] & Duty.Define) || this.literalOf[rule] <= program.maxAtom) continue;
      for (let i = 0; i < this.bodyCount(rule); i++) {
        const { data, length } = this.inducedBody(rule, i);
        const literals = Array.from({ length }, (_, at) => data[at]);
        yield { variable: this.literalOf[rule] + i, kind: "body", literals };
      }
    }
  }

  private nameWeightBody(rule: number, encode: (body: WeightBody, rule: number) => Circuit): void {
    const body = weightBodyOf(this.program, rule);
    const key = weightBodyKey(body);
    const known = this.weightBodies.get(key)?.[0];
    const variable = known ?? this.circuits.freshVariable();
    this.weightVariableOf.set(rule, variable);
    if (known) return;
    this.weightBodies.set(key, [variable, body]);
    new TseitinCircuit(this.circuits, variable, encode(body, rule), (literal) => literal);
  }

  /** Settles the rule's literal and duties, and returns its number of clauses. */
  private nameBody(rule: number, firstRules: Int32Array): number {
    const { program, circuits, literalOf, duties } = this;
    if (program.isConstraint(rule)) {
      duties[rule] = Duty.Forbid;
      return 1;
    }
    if (program.isDisjunctive(rule)) {
      duties[rule] = Duty.Define | Duty.Derive;
      literalOf[rule] = circuits.variableCount + 1;
      let clauses = 0;
      for (let i = 0; i < this.bodyCount(rule); i++) {
        circuits.freshVariable();
        clauses += this.inducedBody(rule, i).length + 2;
      }
      return clauses;
    }
    const { data, length } = this.inducedBody(rule, 0);
    const atom = program.isChoice(rule) ? undefined : program.data[program.headStart(rule)];
    const first = length < 2 ? -1 : firstWithBody(program, rule, firstRules);
    if (length < 2) literalOf[rule] = length === 0 ? NONE : data[0];
    else if (first !== rule) literalOf[rule] = literalOf[first];
    else if (atom && this.byHead.starts[atom + 1] - this.byHead.starts[atom] === 1)
      literalOf[rule] = atom;
    else literalOf[rule] = circuits.freshVariable();
    const derives = atom !== undefined && literalOf[rule] !== atom;
    duties[rule] = (first === rule ? Duty.Define : 0) | (derives ? Duty.Derive : 0);
    return (first === rule ? length + 1 : 0) + (derives ? 1 : 0);
  }

  private bodyCount(rule: number): number {
    const { program } = this;
    return program.isDisjunctive(rule) ? program.bodyStart(rule) - program.headStart(rule) : 1;
  }

  /** The literals of the induced body for the head atom at this index, until the next call. */
  private inducedBody(rule: number, index: number): IntList {
    const { program, members } = this;
    const { data } = program;
    members.clear();
    if (program.isWeight(rule)) members.push(this.weightVariableOf.get(rule) as number);
    else members.pushAll(data, program.bodyStart(rule), program.bodyEnd(rule));
    if (program.isDisjunctive(rule)) {
      const head = program.head(rule);
      for (const atom of head) if (atom !== head[index]) members.push(-atom);
    }
    dropRepeats(members, 0);
    return members;
  }

  private addRule(block: ClauseList, rule: number): void {
    const { program } = this;
    const { literals } = block;
    const duties = this.duties[rule];
    if (duties & Duty.Forbid) {
      const { data, length } = this.inducedBody(rule, 0);
      for (let i = 0; i < length; i++) literals.push(-data[i]);
      block.endClause(Ground.Rule, rule);
    }
    for (let i = 0, count = this.bodyCount(rule); i < count; i++) {
      const literal = this.literalOf[rule] + i;
      if (duties & Duty.Define) this.addDefinition(block, literal, rule, this.inducedBody(rule, i));
      if (!(duties & Duty.Derive)) continue;
      const atom = program.data[program.headStart(rule) + i];
      if (literal !== NONE && literal !== -atom) literals.push(-literal);
      literals.push(atom);
      block.endClause(Ground.Rule, rule);
    }
  }

  /** For an atom, these clauses are its support and its rule. */
  private addDefinition(block: ClauseList, variable: number, rule: number, body: IntList): void {
    const { literals } = block;
    const { data, length } = body;
    const isAtom = variable <= this.program.maxAtom;
    for (let i = 0; i < length; i++) {
      literals.push(-variable);
      if (data[i] !== -variable) literals.push(data[i]);
      block.endClause(isAtom ? Ground.Support : Ground.Body, variable);
    }
    literals.push(variable);
    for (let i = 0; i < length; i++) if (data[i] !== -variable) literals.push(-data[i]);
    block.endClause(isAtom ? Ground.Rule : Ground.Body, isAtom ? rule : variable);
  }

  /** An atom needs no such clause if it is false anyway, or if one of its bodies holds whenever it does. */
  private needsSupport(atom: number): boolean {
    const { starts, items } = this.byHead;
    for (let i = starts[atom]; i < starts[atom + 1]; i++)
      if (this.literalOf[items[i]] === NONE || this.literalOf[items[i]] === atom) return false;
    return !this.program.isAssumedFalse(atom);
  }

  private addSupport(block: ClauseList, atom: number): void {
    if (!this.needsSupport(atom)) return;
    const { literals } = block;
    const { starts, items } = this.byHead;
    const start = literals.length;
    literals.push(-atom);
    for (let i = starts[atom]; i < starts[atom + 1]; i++)
      literals.push(this.literalFor(items[i], atom));
    dropRepeats(literals, start);
    block.endClause(Ground.Support, atom);
  }
}

/**
 * Whether each external body of the loop is an induced body that has a literal. That fails for what
 * is left of a weight body, for a disjunction with two atoms in the loop, and for a constraint.
 */
export function isPlainLoop(program: Program, byHead: Adjacency, { atoms }: Loop): boolean {
  const set = new Set(atoms);
  const isPlain = (rule: number, atom: number): boolean => {
    if (needsAny(program, rule, set)) return !program.isWeight(rule);
    if (!program.isDisjunctive(rule)) return !program.isConstraint(rule);
    return program.head(rule).every((other) => other === atom || !set.has(other));
  };
  return [...set].every((atom) => itemsOf(byHead, atom).every((rule) => isPlain(rule, atom)));
}

/** Whether one of the atoms is positive in the rule's body. */
function needsAny(program: Program, rule: number, atoms: ReadonlySet<number>): boolean {
  for (let i = program.bodyStart(rule), end = program.bodyEnd(rule); i < end; i++)
    if (atoms.has(program.data[i])) return true;
  return false;
}
