// To wasp, `{h} :- p.` supports a loop only if h is true as well as p. That makes a stronger loop
// nogood than the paper's, and one that is not RUP, so the kernel has a side condition for it.
import { type Adjacency, adjacency, itemsOf } from "../../base/graph.js";
import { IntMap } from "../../base/int-map.js";
import type { StepChecker } from "../../kernel/index.js";
import { MOST_CANDIDATES } from "./near-bodies.js";

export class ChoiceLoops {
  private readonly checker: StepChecker;
  /** The variable of the `e` step over a choice rule's body and one head atom, by both. */
  private readonly supports = new Map<string, number>();
  private readonly strengthens: boolean;
  private readonly done = new IntMap();
  /** For each atom, the choice rules without weights that have it in their head. */
  private readonly choices: Adjacency;

  constructor(checker: StepChecker, strengthens: boolean) {
    this.strengthens = strengthens;
    const { program } = checker.view;
    this.checker = checker;
    this.choices = adjacency(program.maxAtom + 1, (add) => {
      for (let rule = 0; rule < program.ruleCount; rule++) {
        if (!program.isChoice(rule) || program.isWeight(rule)) continue;
        for (const atom of program.head(rule)) add(atom, rule);
      }
    });
  }

  /** Takes an `e` step. If it joins a choice rule's body to a head atom, adds that they imply it. */
  link(variable: number, members: readonly number[]): void {
    const { program, bodies } = this.checker.view;
    for (const atom of members) {
      if (atom < 0 || atom > program.maxAtom) continue;
      for (const rule of itemsOf(this.choices, atom).subarray(0, MOST_CANDIDATES)) {
        const body = bodies.plainBody(rule);
        const literals = bodies.table.get(body);
        if (!members.every((member) => member === atom || literals.includes(member))) continue;
        const literal = bodies.existingLiteral(body);
        if (literal === 0 || literals.includes(atom)) continue;
        this.checker.addLemma([literal, atom, -variable]);
        this.supports.set(`${rule} ${atom}`, variable);
      }
    }
  }

  /** Takes the numbers of a valid `l` step. */
  strengthen(numbers: Int32Array): void {
    if (!this.strengthens || this.choices.items.length === 0) return;
    const { program, variables, bodies, loops, sets } = this.checker.view;
    const atoms = numbers.filter((number) => variables.definerOf(number) === undefined);
    const set = sets.find(atoms.map((number) => variables.literalOf(number)));
    if (set === 0 || this.done.get(set)) return;
    this.done.set(set, 1);
    const inSet = loops.membership(set);
    const rules = [...loops.rulesOf(set)];
    if (!rules.some((rule) => program.isChoice(rule))) return;
    let isStronger = false;
    const blockers = rules.flatMap((rule) => {
      const external = bodies.externalBody(rule, inSet);
      if (external === 0) return [];
      const plain = [-bodies.existingLiteral(external)];
      if (!program.isChoice(rule) || program.isWeight(rule)) return plain;
      const head = [...program.head(rule)].filter(
        (h) => inSet(h) && !program.body(rule).includes(-h),
      );
      const own = head.map((atom) => -(this.supports.get(`${rule} ${atom}`) ?? 0));
      const byHeads = head.map(
        (atom, i) => own[i] || (bodies.table.sizeOf(external) === 0 ? -atom : plain[0]),
      );
      isStronger ||= !byHeads.includes(plain[0]);
      return byHeads;
    });
    if (isStronger && !blockers.includes(0)) this.checker.addByHeads(set, blockers);
  }
}
