import { IntList } from "../../../base/int-list.js";
import type { Atoms } from "./atoms.js";
import type { Lexer } from "./lexer.js";

/** Reads the lists that rules and directives share. Each call replaces `literals` and `weights`. */
export class Bodies {
  readonly literals = new IntList();
  readonly weights = new IntList();
  private readonly lexer: Lexer;
  private readonly atoms: Atoms;

  constructor(lexer: Lexer, atoms: Atoms) {
    this.lexer = lexer;
    this.atoms = atoms;
  }

  /** `a, not b.`, or just the dot. */
  conjunction(): void {
    const { lexer, literals } = this;
    literals.clear();
    if (lexer.accept(".")) return;
    do {
      this.refuseAggregate("a weight body beside other literals");
      literals.push(this.atoms.literal());
    } while (lexer.accept(",") || lexer.accept(";"));
    lexer.expect(".", '"," or "."');
  }

  /** `: a, not b.`, or just the dot. */
  condition(): void {
    this.literals.clear();
    if (this.lexer.accept(":")) this.conjunction();
    else this.lexer.expect(".", '":" or "."');
  }

  /** `{a; b}`, of atoms or of literals. With `lowestWeight`, each may be followed by `=weight`. */
  set(of: "atom" | "literal", lowestWeight?: number): void {
    const { lexer, literals, weights } = this;
    literals.clear();
    weights.clear();
    lexer.expect("{");
    if (lexer.accept("}")) return;
    do {
      if (lexer.atInteger()) lexer.unsupported("an element with a tuple");
      literals.push(of === "atom" ? this.atoms.atom() : this.atoms.literal());
      if (lowestWeight === undefined) continue;
      const what = lowestWeight === 0 ? "a weight of 0 or more" : "a weight";
      const weighted = lexer.accept("=");
      weights.push(weighted ? lexer.integer(what, lowestWeight) : 1);
      lexer.sawOwnDialect ||= weighted;
    } while (lexer.accept(";") || lexer.accept(","));
    lexer.expect("}", '";" or "}"');
  }

  /** Fails if a bound or an opening brace comes next. */
  refuseAggregate(what: string): void {
    const { lexer } = this;
    const bounded = lexer.atInteger();
    if (bounded) lexer.integer("a bound");
    if (lexer.accept("{")) lexer.unsupported(bounded ? what : "an aggregate without a lower bound");
    if (bounded) lexer.expected("an atom in place of the number");
  }
}
