// What a proof may take for granted beyond the paper's nogoods, above all in wasp's logs. All of it
// enters through the kernel, mostly as lemmas that RUP checks, so nothing in this folder is trusted.
import { IntMap } from "../../base/int-map.js";
import type { Work } from "../../base/work.js";
import { isWide, NO_RULE, type StepChecker, VariableKind } from "../../kernel/index.js";
import type { StepCursor } from "../../model/proof.js";
import { StepCode } from "../../model/steps.js";
import { ChoiceLoops } from "./choice-loops.js";
import { dropIdleRules } from "./idle-rules.js";
import { NearBodies } from "./near-bodies.js";

export class Habits {
  private readonly checker: StepChecker;
  private readonly isWasp: boolean;
  private readonly choiceLoops: ChoiceLoops | undefined;
  private nearBodies: NearBodies | undefined;
  /** By variable, the literal that a unit lemma has made true. */
  private readonly facts = new IntMap();
  private hasFacts = false;
  private hasWideRules = false;
  /** The variables up to this one have been tied to their compact forms. */
  private tied = 0;

  constructor(checker: StepChecker, plainLoops: boolean) {
    this.checker = checker;
    this.isWasp = checker.view.semantics.dialect === "wasp";
    this.choiceLoops = this.isWasp ? new ChoiceLoops(checker, !plainLoops) : undefined;
  }

  /** Call once the implicit completion is in. */
  *start(): Work {
    const { program } = this.checker.view;
    for (let rule = 0; rule < program.ruleCount; rule++)
      this.hasWideRules ||= isWide(program, rule);
    if (this.hasWideRules) this.tieWideBodies();
    if (this.isWasp) yield* dropIdleRules(this.checker);
  }

  /** Call after each valid step, except lemmas of several literals. */
  after(step: StepCursor): void {
    if (step.code === StepCode.Add) {
      const literal = this.checker.literal(step.page[step.start]);
      this.facts.set(Math.abs(literal), -literal);
      this.hasFacts = true;
      return;
    }
    if (this.hasWideRules) this.tieWideBodies();
    if (step.code === StepCode.Loop) this.choiceLoops?.strengthen(step.numbers());
    if (step.code !== StepCode.Extend || !this.isWasp) return;
    const { variables } = this.checker.view;
    const members: number[] = [];
    for (let at = step.start + 1; at < step.end; at++)
      members.push(variables.literalOf(step.page[at]));
    const variable = variables.literalOf(step.page[step.start]);
    this.choiceLoops?.link(variable, members);
    // A step that spells a body most likely means that body, so then it takes evidence.
    const isBody = variables.kind(Math.abs(variable)) !== VariableKind.Extension;
    if (isBody && !this.hasFacts) return;
    this.nearBodies ??= new NearBodies(this.checker);
    this.nearBodies.link(
      variable,
      members,
      (literal) => !isBody || this.facts.get(Math.abs(literal)) === literal,
    );
  }

  /** A step spells the induced body of a wide rule in full, where the completion has its compact form. */
  private tieWideBodies(): void {
    const { checker } = this;
    const { program, variables, bodies } = checker.view;
    while (this.tied < variables.count) {
      const variable = ++this.tied;
      const body = variables.ref(variable);
      if (variables.kind(variable) !== VariableKind.Body || bodies.table.sizeOf(body) < 3) continue;
      const rule = checker.view.rules.ruleWithBody(body);
      if (rule === NO_RULE || !isWide(program, rule)) continue;
      const members = new Set(bodies.table.get(body));
      const atom = program.head(rule).find((each) => !members.has(-each));
      if (!atom || bodies.inducedBody(rule, atom) !== body) continue;
      const compact = bodies.existingLiteral(bodies.compactInducedBody(rule, atom));
      if (compact === 0) continue;
      checker.addLemma([variable, -compact]);
      checker.addLemma([-variable, compact]);
    }
  }
}
