import { IntList } from "../../../base/int-list.js";
import { RuleFlag } from "../../../model/program.js";
import type { Aggregates } from "./aggregates.js";
import type { Atoms } from "./atoms.js";
import type { Helpers } from "./helpers.js";
import type { Lexer } from "./lexer.js";

/** Reads the bodies of rules and directives. Each call replaces `literals`. */
export class Bodies {
  readonly literals = new IntList();
  private readonly lexer: Lexer;
  private readonly atoms: Atoms;
  private readonly aggregates: Aggregates;
  private readonly helpers: Helpers;

  constructor(lexer: Lexer, atoms: Atoms, aggregates: Aggregates, helpers: Helpers) {
    this.lexer = lexer;
    this.atoms = atoms;
    this.aggregates = aggregates;
    this.helpers = helpers;
  }

  /** `sign`, a body and a dot, or just the dot. Gives the flags of a rule with that body. */
  after(sign: ":-" | ":" | ":~"): number {
    const { lexer } = this;
    this.literals.clear();
    const hasBody = lexer.accept(sign);
    const flags = hasBody && !lexer.sees(".") ? this.conjunction(sign === ":-") : 0;
    lexer.expect(".", hasBody ? '"," or "."' : `"${sign}" or "."`);
    return flags;
  }

  /** A weight body leaves its weights and bound after the literals. */
  conjunction(mayBeWeightBody: boolean): number {
    const { lexer, atoms, literals, helpers } = this;
    literals.clear();
    do {
      const negations = lexer.keyword("not") ? (lexer.keyword("not") ? 2 : 1) : 0;
      const aggregate = this.aggregates.read("body");
      const isWhole = aggregate && negations === 0 && literals.length === 0 && lexer.sees(".");
      const weightBody = mayBeWeightBody && isWhole && helpers.weightBody(aggregate);
      if (weightBody) {
        literals.pushAll(weightBody);
        return RuleFlag.Weight;
      }
      let literal = aggregate
        ? helpers.aggregate(aggregate)
        : lexer.keyword("#delayed")
          ? atoms.delayed(atoms.delayedNumber(), "body")
          : atoms.operand();
      for (let i = 0; i < negations; i++) literal = atoms.not(literal);
      // A ":-" here is the next rule, after a missing dot.
      if (!aggregate && lexer.sees(":") && !lexer.sees(":-")) {
        literal = helpers.conditional(literal, this.aggregates.condition());
      }
      literals.push(literal);
    } while (lexer.accept(",") || lexer.accept(";"));
    return 0;
  }
}
