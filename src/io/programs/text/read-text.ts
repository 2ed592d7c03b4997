import { InputError } from "../../../base/errors.js";
import { IntList, type Ints } from "../../../base/int-list.js";
import { MAX_WEIGHT } from "../../../base/limits.js";
import { DirectiveKind } from "../../../model/directives.js";
import { type Program, RuleFlag } from "../../../model/program.js";
import { ProgramBuilder } from "../../../model/program-builder.js";
import { PERCENT, QUOTE } from "../../bytes/ascii.js";
import { END, type Scanner } from "../../bytes/scanner.js";
import { EXTERNAL_NAMES, Externals, ExternalValue } from "../externals.js";
import { HEURISTIC_NAMES } from "../statement-types.js";
import { Atoms } from "./atoms.js";
import { Bodies } from "./bodies.js";
import { PIN, RAW_OUTPUT, unquoteBytes } from "./comments.js";
import { Lexer } from "./lexer.js";
import { SourceTextError } from "./source-text.js";
import { HASH } from "./terms.js";
import { WeakConstraints } from "./weak-constraints.js";

const OPEN_BRACE = 123;

export async function readText(scanner: Scanner): Promise<Program> {
  const lexer = new Lexer(scanner);
  try {
    return await new TextReader(lexer).read();
  } catch (error) {
    const isAboutText = error instanceof InputError && error.line !== undefined;
    throw isAboutText && !lexer.sawOwnDialect ? new SourceTextError(error, error.reason) : error;
  }
}

class TextReader {
  private readonly scanner: Scanner;
  private readonly lexer: Lexer;
  private readonly atoms: Atoms;
  private readonly bodies: Bodies;
  private readonly builder: ProgramBuilder;
  private readonly externals = new Externals();
  private readonly weak = new WeakConstraints();
  private readonly head = new IntList();

  constructor(lexer: Lexer) {
    const { scanner } = lexer;
    this.scanner = scanner;
    this.lexer = lexer;
    this.atoms = new Atoms(this.lexer);
    this.bodies = new Bodies(this.lexer, this.atoms);
    this.builder = new ProgramBuilder("text", scanner.file);
  }

  async read(): Promise<Program> {
    const { atoms, builder } = this;
    await this.scanner.run(() => this.statement());
    this.weak.addTo(builder, atoms);
    atoms.complete(builder);
    const numbers = atoms.numbers();
    const program = this.externals.build(builder, (atom) => atoms.spell(atom));
    return program.renameAtoms((atom) => numbers[atom]);
  }

  private statement(): boolean {
    const next = this.scanner.peek();
    if (next === END) return false;
    if (next === PERCENT) this.comment();
    else if (next === HASH) this.directive();
    else if (this.lexer.accept(":~")) {
      this.bodies.conjunction();
      this.weak.read(this.lexer, this.bodies.literals);
    } else this.rule();
    return true;
  }

  private rule(): void {
    const { lexer, bodies, builder, head } = this;
    const { literals, weights } = bodies;
    let flags = 0;
    head.clear();
    if (lexer.peek() === OPEN_BRACE) {
      flags = RuleFlag.Choice;
      bodies.set("atom");
      head.pushAll(literals.data, 0, literals.length);
      if (lexer.atInteger()) lexer.unsupported("a choice with bounds");
    }
    let hasBody = lexer.accept(":-");
    if (!hasBody && flags === 0) {
      bodies.refuseAggregate("a choice with bounds");
      do head.push(this.atoms.atom());
      while (lexer.accept(";") || lexer.accept("|"));
      hasBody = lexer.accept(":-");
    }
    if (!hasBody) {
      lexer.expect(".", '":-" or "."');
      literals.clear();
    } else if (lexer.atInteger()) {
      flags |= RuleFlag.Weight;
      const bound = lexer.integer("a bound");
      bodies.set("literal", 0);
      if (lexer.atInteger()) lexer.unsupported("an upper bound");
      if (lexer.accept(",")) lexer.unsupported("a weight body beside other literals");
      lexer.expect(".");
      literals.pushAll(weights.data, 0, weights.length);
      literals.push(bound);
    } else bodies.conjunction();
    builder.pushAll(head.data, 0, head.length);
    builder.endHead();
    builder.pushAll(literals.data, 0, literals.length);
    builder.endRule(flags);
  }

  private comment(): void {
    const { scanner, lexer } = this;
    const { at, line } = scanner;
    if (scanner.accept(`${PIN} `) || scanner.accept(`${PIN}\t`)) {
      lexer.sawOwnDialect = true;
      const number = scanner.atom();
      this.atoms.pin(this.pinnedAtom(line), number);
    } else if (scanner.accept(RAW_OUTPUT) && scanner.peek() === QUOTE && scanner.line === line) {
      lexer.sawOwnDialect = true;
      this.output(unquoteBytes(lexer.readTerm()));
    } else {
      scanner.at = at;
      scanner.line = line;
      lexer.skipComment();
    }
  }

  private pinnedAtom(line: number): number {
    const { scanner } = this;
    scanner.peek();
    if (scanner.line === line) return this.atoms.atom();
    scanner.line = line;
    return scanner.fail(`a pin is "${PIN} NUMBER NAME", on one line`);
  }

  private directive(): void {
    const { lexer, bodies } = this;
    if (lexer.keyword("#show")) this.show();
    else if (lexer.keyword("#external")) this.external();
    else if (lexer.keyword("#heuristic")) this.heuristic();
    else if (lexer.keyword("#project")) this.project();
    else if (lexer.keyword("#assume")) {
      bodies.set("literal");
      lexer.expect(".");
      this.builder.assumptions.pushAll(bodies.literals.view());
    } else if (lexer.keyword("#minimize")) {
      bodies.set("literal", -MAX_WEIGHT);
      const priority = lexer.accept("@") ? lexer.integer("a priority") : 0;
      lexer.expect(".");
      this.add(DirectiveKind.Minimize, [priority, ...bodies.weights.view()]);
    } else if (lexer.keyword("#edge")) {
      this.scanner.fail("#edge is not supported: no proof step can express acyclicity");
    } else lexer.expected("a statement");
  }

  private show(): void {
    const { lexer, atoms } = this;
    if (lexer.accept(".")) {
      atoms.showOnly();
      return;
    }
    const term = lexer.readTerm();
    if (lexer.accept("/")) {
      const arity = lexer.integer("an arity", 0);
      lexer.expect(".");
      atoms.showOnly(`${Buffer.from(term).toString("latin1")}/${arity}`);
    } else this.output(term);
  }

  private output(text: Uint8Array): void {
    this.bodies.condition();
    this.add(DirectiveKind.Output, [], text);
  }

  private external(): void {
    const { lexer, scanner } = this;
    const atom = this.atoms.atom();
    lexer.expect(".");
    let value: number = ExternalValue.False;
    if (scanner.accept("[")) {
      value = lexer.oneOf(EXTERNAL_NAMES);
      lexer.expect("]");
    }
    this.externals.declare(atom, value, scanner.startLine);
  }

  private heuristic(): void {
    const { lexer, bodies } = this;
    const atom = this.atoms.atom();
    bodies.condition();
    lexer.expect("[");
    const bias = lexer.integer("a bias");
    const priority = lexer.accept("@") ? lexer.integer("a priority of 0 or more", 0) : 0;
    lexer.expect(",");
    const type = lexer.oneOf(HEURISTIC_NAMES);
    lexer.expect("]");
    const literals = [atom, ...bodies.literals.view()];
    this.builder.directives.add(DirectiveKind.Heuristic, [type, bias, priority], literals);
  }

  private project(): void {
    const { lexer, bodies } = this;
    if (lexer.peek() === OPEN_BRACE) bodies.set("atom");
    else {
      bodies.literals.clear();
      bodies.literals.push(this.atoms.atom());
    }
    lexer.expect(".");
    this.add(DirectiveKind.Project, []);
  }

  private add(kind: DirectiveKind, numbers: Ints, text?: Uint8Array): void {
    this.builder.directives.add(kind, numbers, this.bodies.literals.view(), text);
  }
}
