import { LimitError } from "../../base/errors.js";
import { IntList } from "../../base/int-list.js";
import { MAX_ATOM } from "../../base/limits.js";
import type { DenseProgram } from "../../model/dense.js";
import { type Dialect, StepCode, type StepSink } from "../../model/steps.js";
import { type Completion, Origin } from "../encode/completion.js";
import { NO_LINK } from "../encode/equivalences.js";
import type { LoopNogood } from "../loops/loop-reasons.js";

export interface LogOptions {
  readonly sink: StepSink;
  readonly dialect: Dialect;
  readonly dense: DenseProgram;
  /** Fresh variables are numbered from above this. */
  readonly lastNumber: number;
  /** The numbers of the body variables that the proof has named already. */
  readonly named?: ReadonlyMap<number, number>;
}

/** Spells the solver's clauses as proof steps, naming each body when it is first mentioned. */
export class ProofLog {
  readonly full: boolean;
  private readonly sink: StepSink;
  private readonly completion: Completion;
  private readonly links: Int32Array;
  /** Each variable's number in the proof, or 0 while it has none. */
  private readonly numbers: Int32Array;
  private lastNumber: number;
  /** By completion clause. */
  private readonly logged: Uint8Array;
  private readonly step = new IntList();
  private readonly definition = new IntList();

  constructor(completion: Completion, links: Int32Array, options: LogOptions) {
    const { dense } = options;
    this.full = options.dialect === "full";
    this.sink = options.sink;
    this.completion = completion;
    this.links = links;
    this.lastNumber = options.lastNumber;
    this.logged = new Uint8Array(completion.clauses);
    this.numbers = new Int32Array(completion.bodies.variables);
    for (let atom = 1; atom <= dense.program.maxAtom; atom++) {
      this.numbers[atom] = dense.numberOf(atom);
    }
    for (const [variable, number] of options.named ?? []) this.numbers[variable] = number;
  }

  /** An `a` or `d` step for the clause that lies in `literals` from `start` to `end`. */
  clause(code: StepCode, literals: Int32Array, start: number, end: number): void {
    for (let i = start; i < end; i++) this.step.push(this.spell(literals[i] ^ 1));
    this.send(code);
  }

  /** Brings a clause of the completion into the proof, unless it is there. */
  axiom(clause: number): void {
    if (!this.full || this.logged[clause]) return;
    this.logged[clause] = 1;
    const { starts, origins } = this.completion;
    const literals = this.completion.literals.data;
    const start = starts.data[clause];
    const origin = origins.data[clause];
    if (origin === Origin.Definition) this.spell(literals[start]);
    if (origin !== Origin.Rule && origin !== Origin.Support) return;
    for (let i = start; i < starts.data[clause + 1]; i++) {
      this.step.push(this.spell(literals[i] & ~1));
    }
    this.send(origin === Origin.Rule ? StepCode.Rule : StepCode.Support);
  }

  /** Brings in the clauses by which the literal implies its representative. */
  link(literal: number): void {
    const { links } = this;
    const { starts, literals } = this.completion;
    for (let from = literal; links[from] !== NO_LINK; ) {
      const clause = links[from];
      const at = starts.data[clause];
      links[from] = NO_LINK;
      this.axiom(clause);
      from ^= literals.data[at] ^ literals.data[at + 1] ^ 1;
    }
  }

  loop({ atom, set }: LoopNogood): void {
    this.step.push(this.numbers[atom]);
    for (let i = 0; i < set.length; i++) if (set[i] !== atom) this.step.push(this.numbers[set[i]]);
    this.send(StepCode.Loop);
  }

  /** A `u` step for a clause of atom literals. */
  unfounded(set: Int32Array, clause: IntList): void {
    this.step.push(set.length);
    for (let i = 0; i < set.length; i++) this.step.push(this.numbers[set[i]]);
    this.clause(StepCode.Unfounded, clause.data, 0, clause.length);
  }

  private spell(literal: number): number {
    const number = this.numbers[literal >> 1] || this.name(literal >> 1);
    return literal & 1 ? -number : number;
  }

  private name(body: number): number {
    if (this.lastNumber === MAX_ATOM) throw new LimitError(`a new variable would pass ${MAX_ATOM}`);
    const { definition } = this;
    const { bodies } = this.completion;
    this.numbers[body] = ++this.lastNumber;
    definition.clear();
    definition.push(this.lastNumber);
    for (let i = bodies.start(body); i < bodies.end(body); i++) {
      definition.push(this.spell(bodies.literals[i]));
    }
    this.sink.step(this.full ? StepCode.Body : StepCode.Extend, definition.data, definition.length);
    return this.lastNumber;
  }

  private send(code: StepCode): void {
    this.sink.step(code, this.step.data, this.step.length);
    this.step.clear();
  }
}
