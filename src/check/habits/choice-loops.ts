// To wasp, `{h} :- p.` supports a loop only if h is true as well as p. That makes a stronger loop
// nogood than the paper's, and one that is not RUP, so the kernel has a side condition for it.
import { type Adjacency, adjacency, itemsOf } from "../../base/graph.js";
import { IntMap } from "../../base/int-map.js";
import type { StepChecker } from "../../kernel/index.js";
import { MOST_CANDIDATES } from "./near-bodies.js";

export class ChoiceLoops {
  private readonly checker: StepChecker;
  /** By rule and head atom, the variables of `e` steps over that atom and a part of the body. */
  private readonly supports = new Map<string, number[]>();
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
        if (!members.every((member) => member === atom || bodies.table.has(body, member))) continue;
        const literal = bodies.existingLiteral(body);
        if (literal === 0 || bodies.table.has(body, atom)) continue;
        this.checker.addLemma([literal, atom, -variable]);
        const key = `${rule} ${atom}`;
        if (!this.supports.get(key)?.push(variable)) this.supports.set(key, [variable]);
      }
    }
  }

  /** Takes the numbers of a valid `l` step. */
  strengthen(numbers: Int32Array): void {
    if (!this.strengthens || this.choices.items.length === 0) return;
    const { checker } = this;
    const { program, variables, bodies, loops, sets } = checker.view;
    const atoms = numbers.filter((number) => variables.definerOf(number) === undefined);
    const set = sets.find(atoms.map((number) => variables.literalOf(number)));
    if (set === 0 || this.done.get(set)) return;
    this.done.set(set, 1);
    const inSet = loops.membership(set);
    const rules = loops.rulesOf(set);
    // wasp has no loops through weight bodies, and a proof could not name what is left of one.
    if (rules.some((rule) => program.isWeight(rule) && program.body(rule).some(inSet))) return;
    const choices = rules.filter(
      (rule) => program.isChoice(rule) && bodies.externalBody(rule, inSet),
    );
    // Without any `e` step of wasp's kind, only an empty body or a negated head makes a difference.
    const isOdd = (rule: number): boolean =>
      program.body(rule).length === 0 ||
      program.head(rule).some((h) => program.body(rule).includes(-h));
    if (!choices.some((rule) => this.supports.size > 0 || isOdd(rule))) return;
    checker.addByHeads(set);
    for (const rule of choices) {
      const body = bodies.existingLiteral(bodies.externalBody(rule, inSet));
      for (const atom of program.head(rule).filter(inSet)) {
        const support = checker.extension([body, atom]);
        if (!program.isWeight(rule) && program.body(rule).includes(-atom))
          checker.addLemma([support]);
        for (const variable of this.supports.get(`${rule} ${atom}`)?.splice(0) ?? [])
          checker.addLemma([support, -variable]);
      }
    }
  }
}
