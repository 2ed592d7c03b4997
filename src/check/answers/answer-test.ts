// Whether a set M of atoms is an answer set, from the definition: it is a model, and no proper
// subset is a model of its reduct. Nothing here is shared with the solver.
import { type Adjacency, adjacency } from "../../base/graph.js";
import { IntList, type Ints } from "../../base/int-list.js";
import { type DenseProgram, denseProgram } from "../../model/dense.js";
import { abridge, Names } from "../../model/names.js";
import { type Program, RuleFlag } from "../../model/program.js";
import { ProgramBuilder } from "../../model/program-builder.js";

/** What is left to decide when a disjunction leaves the least model open. */
export interface SmallerModels {
  /** Its answer sets are the smaller models of the reduct, so M is minimal if it has none. */
  readonly program: Program;
  /** Its atom i + 1 says that the smaller model has `atoms[i]`. */
  readonly atoms: readonly number[];
}

/** An atom is outside M, in M, or in M and in every model of the reduct below M. */
const FALSE = 0;
const TRUE = 1;
const FORCED = 2;

export class AnswerTest {
  private readonly original: Program;
  private readonly dense: DenseProgram;
  private readonly program: Program;
  /** For an atom, the rules that have it in the positive body, and its weight in each. */
  private readonly rulesOf: Adjacency;
  private readonly weightsOf: Int32Array;
  private readonly values: Uint8Array;
  /** What the body of a rule of the reduct still lacks; infinite if M does not satisfy it. */
  private readonly lacking: Float64Array;
  private readonly forced = new IntList();

  constructor(original: Program) {
    this.original = original;
    this.dense = denseProgram(original);
    const { program } = this.dense;
    const byAtom = (item: (rule: number, at: number) => number): Adjacency =>
      adjacency(program.maxAtom + 1, (add) => {
        for (let rule = 0; rule < program.ruleCount; rule++) {
          for (let at = program.bodyStart(rule), end = program.bodyEnd(rule); at < end; at++) {
            if (program.data[at] > 0) add(program.data[at], item(rule, at));
          }
        }
      });
    this.program = program;
    this.rulesOf = byAtom((rule) => rule);
    this.weightsOf = byAtom((rule, at) => this.weightAt(rule, at)).items;
    this.values = new Uint8Array(program.maxAtom + 1);
    this.lacking = new Float64Array(program.ruleCount);
  }

  /** Why the atoms are no answer set, or what is left to decide, or nothing if they are one. */
  examine(atoms: Ints): string | SmallerModels | undefined {
    const { values, forced } = this;
    values.fill(FALSE);
    for (const number of atoms) {
      const atom = Number.isInteger(number) && number > 0 ? this.dense.atomOf(number) : 0;
      if (!atom) return `${number} is not an atom of the program`;
      values[atom] = TRUE;
    }
    forced.clear();
    const fault = this.reduce() ?? this.brokenAssumption();
    if (fault) return fault;
    for (let next = 0; next < forced.length; next++) this.propagate(forced.data[next]);
    return values.includes(TRUE) ? this.smallerModels() : undefined;
  }

  /** The words for atoms of M without which the rest is a model of the reduct. */
  unfounded(atoms: readonly number[]): string {
    const names = new Names(this.original);
    const list = abridge(atoms, (atom) => names.literal(atom));
    return `the set {${list}} is unfounded: it is true, but no rule supports it from outside`;
  }

  /** Tests that M is a model, and notes what each body of its reduct needs. */
  private reduce(): string | undefined {
    const { program, original, values, lacking } = this;
    for (let rule = 0; rule < program.ruleCount; rule++) {
      const start = program.bodyStart(rule);
      const end = program.bodyEnd(rule);
      let needed = program.isWeight(rule) ? program.bound(rule) : end - start;
      let positive = 0;
      for (let at = start; at < end; at++) {
        const literal = program.data[at];
        if (literal < 0 && values[-literal] === FALSE) needed -= this.weightAt(rule, at);
        if (literal > 0 && values[literal] !== FALSE) positive += this.weightAt(rule, at);
      }
      lacking[rule] = positive >= needed ? needed : Infinity;
      if (positive < needed) continue;
      if (!program.isChoice(rule) && this.trueHead(rule) === 0) {
        return `rule ${rule + 1} is violated: ${new Names(original).rule(original.rule(rule))}`;
      }
      if (needed <= 0) this.fire(rule);
    }
    return undefined;
  }

  private brokenAssumption(): string | undefined {
    for (const literal of this.program.assumptions) {
      if ((this.values[Math.abs(literal)] !== FALSE) === literal > 0) continue;
      const name = new Names(this.original).literal(this.dense.numberOf(Math.abs(literal)));
      return `${name} is assumed to be ${literal > 0}, but is ${literal < 0} in the model`;
    }
    return undefined;
  }

  private weightAt(rule: number, at: number): number {
    const { program } = this;
    if (!program.isWeight(rule)) return 1;
    return program.data[at + program.bodyEnd(rule) - program.bodyStart(rule)];
  }

  /** The one head atom in M; 0 if there is none, and -1 if there are several. */
  private trueHead(rule: number): number {
    const { program } = this;
    let found = 0;
    for (let at = program.headStart(rule); at < program.bodyStart(rule); at++) {
      const atom = program.data[at];
      if (this.values[atom] === FALSE || atom === found) continue;
      if (found) return -1;
      found = atom;
    }
    return found;
  }

  /** A body that holds forces the true atoms of a choice, and of a disjunction the only one. */
  private fire(rule: number): void {
    const { program, values } = this;
    if (!program.isChoice(rule) && this.trueHead(rule) < 0) return;
    for (let at = program.headStart(rule); at < program.bodyStart(rule); at++) {
      const atom = program.data[at];
      if (values[atom] !== TRUE) continue;
      values[atom] = FORCED;
      this.forced.push(atom);
    }
  }

  private propagate(atom: number): void {
    const { lacking, weightsOf } = this;
    const { starts, items } = this.rulesOf;
    for (let at = starts[atom]; at < starts[atom + 1]; at++) {
      const rule = items[at];
      if (lacking[rule] <= 0) continue;
      lacking[rule] -= weightsOf[at];
      if (lacking[rule] <= 0) this.fire(rule);
    }
  }

  /**
   * Guesses a proper subset of the atoms that are not forced, under one constraint for each rule of
   * the reduct that is still open. Folders hold proofs about this very program, so it must not change.
   */
  private smallerModels(): SmallerModels | string {
    const { program, values, lacking } = this;
    const guessOf = new Map<number, number>();
    values.forEach((value, atom) => {
      if (value === TRUE) guessOf.set(atom, guessOf.size + 1);
    });
    const guesses = (literals: Int32Array): number[] =>
      Array.from(literals, (literal) => guessOf.get(literal) ?? 0);
    const builder = new ProgramBuilder("aspif", "the smaller models of the reduct");
    builder.addPlain([...guessOf.values()], [], RuleFlag.Choice);
    builder.addPlain([], [...guessOf.values()]);
    let lastAtom = guessOf.size;
    let forcedAtomsSuffice = true;
    for (let rule = 0; rule < program.ruleCount; rule++) {
      if (lacking[rule] === Infinity) continue;
      const isChoice = program.isChoice(rule);
      if (!isChoice && program.head(rule).some((atom) => values[atom] === FORCED)) continue;
      const heads = guesses(program.head(rule)).filter(Boolean);
      if (heads.length === 0) continue;
      const open = lacking[rule] > 0 ? guesses(program.body(rule)) : [];
      let body = open.filter(Boolean);
      if (open.length === 0) forcedAtomsSuffice = false;
      else if (program.isWeight(rule)) {
        const weights = program.weights(rule).filter((_, i) => open[i] !== 0);
        builder.addPlain([++lastAtom], [...body, ...weights, lacking[rule]], RuleFlag.Weight);
        body = [lastAtom];
      }
      for (const head of isChoice ? heads.map((atom) => [atom]) : [heads]) {
        builder.addPlain([], [...body, ...head.map((atom) => -atom)]);
      }
    }
    const atoms = Array.from(guessOf.keys(), this.dense.numberOf);
    return forcedAtomsSuffice ? this.unfounded(atoms) : { program: builder.build(), atoms };
  }
}
