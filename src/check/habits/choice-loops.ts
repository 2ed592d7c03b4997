// To wasp, `{h} :- p.` supports a loop only if h is true as well as p. That makes a stronger loop
// nogood than the paper's, and one that is not RUP, so the kernel has a side condition for it.
import { IntMap } from "../../base/int-map.js";
import type { StepChecker } from "../../kernel/index.js";

export class ChoiceLoops {
  private readonly checker: StepChecker;
  /** The variable of the `e` step over a choice rule's body and one head atom, by both. */
  private readonly supports = new Map<string, number>();
  private readonly done = new IntMap();
  private readonly hasChoices: boolean;

  constructor(checker: StepChecker) {
    const { program } = checker.view;
    this.checker = checker;
    this.hasChoices = program.flags.some((_, rule) => program.isChoice(rule));
  }

  note(rule: number, atom: number, variable: number): void {
    this.supports.set(`${rule} ${atom}`, variable);
  }

  /** Takes the numbers of a valid `l` step. */
  strengthen(numbers: Int32Array): void {
    if (!this.hasChoices) return;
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
