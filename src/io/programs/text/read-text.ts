import { InputError } from "../../../base/errors.js";
import { IntList, type Ints } from "../../../base/int-list.js";
import { MAX_WEIGHT } from "../../../base/limits.js";
import { DirectiveKind } from "../../../model/directives.js";
import type { Program } from "../../../model/program.js";
import { ProgramBuilder } from "../../../model/program-builder.js";
import { PERCENT, QUOTE } from "../../bytes/ascii.js";
import { END, type Scanner } from "../../bytes/scanner.js";
import { Edges } from "../edges.js";
import { EXTERNAL_NAMES, Externals, ExternalValue } from "../externals.js";
import { HEURISTIC_NAMES } from "../statement-types.js";
import { type Aggregate, Aggregates, type Element } from "./aggregates.js";
import { Atoms } from "./atoms.js";
import { Bodies } from "./bodies.js";
import { PIN, RAW_OUTPUT, unquoteBytes } from "./comments.js";
import { Helpers } from "./helpers.js";
import { Lexer } from "./lexer.js";
import { SourceTextError } from "./source-text.js";
import { HASH } from "./terms.js";
import { readCostTuple, WeakConstraints } from "./weak-constraints.js";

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
  private readonly aggregates: Aggregates;
  private readonly helpers: Helpers;
  private readonly bodies: Bodies;
  private readonly builder: ProgramBuilder;
  private readonly externals = new Externals();
  private readonly edges = new Edges();
  private readonly weak = new WeakConstraints();
  private readonly head = new IntList();

  constructor(lexer: Lexer) {
    const { scanner } = lexer;
    this.scanner = scanner;
    this.lexer = lexer;
    this.atoms = new Atoms(this.lexer);
    this.aggregates = new Aggregates(lexer, this.atoms);
    this.helpers = new Helpers(scanner, this.atoms);
    this.bodies = new Bodies(lexer, this.atoms, this.aggregates, this.helpers);
    this.builder = new ProgramBuilder("text", scanner.file);
  }

  async read(): Promise<Program> {
    const { atoms, builder } = this;
    await this.scanner.run(() => this.statement());
    for (const [number, { line }] of atoms.awaited) {
      const reason = `#delayed(${number}) is never defined; the file may have been cut off`;
      throw new InputError({ file: this.scanner.file, line }, reason);
    }
    this.weak.addTo(builder, atoms);
    atoms.complete(builder);
    const numbers = atoms.numbers();
    const program = this.externals.build(builder, (atom) => atoms.spell(atom));
    this.helpers.refuseRecursion(program);
    const numberOf = (atom: number): number => numbers[atom];
    return this.edges.addTo(program.renameAtoms(numberOf), numberOf);
  }

  private statement(): boolean {
    const { lexer, bodies, helpers } = this;
    const next = this.scanner.peek();
    if (next === END) return false;
    helpers.startStatement();
    if (next === PERCENT) this.comment();
    else if (next === HASH) this.directive();
    else if (lexer.sees(":~")) {
      bodies.after(":~");
      lexer.expect("[");
      const tuple = readCostTuple(lexer);
      lexer.expect("]");
      this.weak.add(tuple, bodies.literals.view());
    } else this.rule();
    helpers.endStatement(this.builder);
    return true;
  }

  private rule(): void {
    const choice = this.readHead();
    this.addRule(choice, this.bodies.after(":-"));
  }

  /** Gives an aggregate, or leaves a disjunction in `head`. */
  private readHead(): Aggregate | undefined {
    const { lexer, head } = this;
    head.clear();
    const choice = this.aggregates.read("head");
    if (choice || lexer.sees(":-")) return choice;
    do head.push(this.atoms.atom());
    while (lexer.accept(";") || lexer.accept("|"));
    if (lexer.sees(":") && !lexer.sees(":-")) lexer.unsupported("a condition in a disjunction");
    return undefined;
  }

  private addRule(choice: Aggregate | undefined, flags: number): void {
    const { builder, head } = this;
    const { literals } = this.bodies;
    if (choice) this.helpers.choose(choice, [...literals.view()], flags);
    else {
      builder.pushAll(head.data, 0, head.length);
      builder.endHead();
      builder.pushAll(literals.data, 0, literals.length);
      builder.endRule(flags);
    }
  }

  /** `#delayed(1) :- body.`, or `#delayed(1) <=> text`, which is read as a head if it was one. */
  private delayed(): void {
    const { lexer, atoms, bodies, head } = this;
    const number = atoms.delayedNumber();
    const defines = lexer.accept("<=>");
    const use = defines ? atoms.awaited.get(number) : { place: "head" };
    if (!use) this.scanner.fail(`#delayed(${number}) is defined, but no rule above awaits that`);
    const helper = defines ? atoms.helper(`delayed ${number}`) : atoms.delayed(number, "head");
    if (defines && use.place === "head") {
      const choice = this.readHead();
      bodies.literals.clear();
      bodies.literals.push(helper);
      this.addRule(choice, 0);
    } else {
      head.clear();
      head.push(helper);
      this.addRule(undefined, defines ? bodies.conjunction(false) : bodies.after(":-"));
    }
    if (defines) atoms.awaited.delete(number);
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
    const { lexer } = this;
    if (lexer.keyword("#show")) this.show();
    else if (lexer.keyword("#delayed")) this.delayed();
    else if (lexer.keyword("#external")) this.external();
    else if (lexer.keyword("#heuristic")) this.heuristic();
    else if (lexer.keyword("#project")) this.project();
    else if (lexer.keyword("#edge")) this.edge();
    else if (lexer.keyword("#minimize") || lexer.keyword("#minimise")) this.minimize(1);
    else if (lexer.keyword("#maximize") || lexer.keyword("#maximise")) this.minimize(-1);
    else if (lexer.keyword("#assume")) {
      const literals = this.aggregates.braced(() => this.atoms.literal());
      lexer.expect(".");
      this.builder.assumptions.pushAll(literals);
    } else this.rule();
  }

  /** gringo's `{2@1,t : a}`, or the `{a=2}@1` of older versions of lpconvert. */
  private minimize(sign: number): void {
    const { lexer, aggregates } = this;
    const weighted: Element[] = [];
    const tuples = aggregates.braced((position) => {
      if (sign < 0 || (position === 0 ? lexer.atInteger() : weighted.length === 0)) {
        return [readCostTuple(lexer, sign), aggregates.condition()] as const;
      }
      weighted.push(aggregates.setElement(position, -MAX_WEIGHT));
      if (weighted[position].condition.length > 0) lexer.unsupported("a weight that is no integer");
      return undefined;
    });
    const isOld = sign > 0 && weighted.length === tuples.length;
    const priority = isOld && lexer.accept("@") ? lexer.integer("a priority") : 0;
    lexer.expect(".");
    for (const tuple of tuples) if (tuple) this.weak.add(...tuple);
    if (!isOld) return;
    const numbers = [priority, ...weighted.map(({ weight }) => weight)];
    this.add(
      DirectiveKind.Minimize,
      numbers,
      weighted.map(({ literal }) => literal as number),
    );
  }

  private edge(): void {
    const { lexer, bodies } = this;
    lexer.expect("(");
    const source = lexer.termText();
    lexer.expect(",");
    const target = lexer.termText();
    lexer.expect(")");
    bodies.after(":");
    this.edges.add(source, target, bodies.literals.view());
  }

  private show(): void {
    const { lexer, atoms } = this;
    if (lexer.accept(".")) {
      atoms.showOnly();
      return;
    }
    const term = lexer.readTerm();
    if (lexer.accept("/")) {
      if (!/^-?_*[a-z\x80-\xff][^(]*$/.test(Buffer.from(term).toString("latin1")))
        lexer.unsupported("a division");
      const arity = lexer.integer("an arity", 0);
      lexer.expect(".");
      atoms.showOnly(`${Buffer.from(term).toString("latin1")}/${arity}`);
    } else this.output(term);
  }

  private output(text: Uint8Array): void {
    this.bodies.after(":");
    this.add(DirectiveKind.Output, [], this.bodies.literals.view(), text);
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
    bodies.after(":");
    lexer.expect("[");
    const bias = lexer.integer("a bias");
    const priority = lexer.accept("@") ? lexer.integer("a priority of 0 or more", 0) : 0;
    lexer.expect(",");
    const type = lexer.oneOf(HEURISTIC_NAMES);
    lexer.expect("]");
    const literals = [atom, ...bodies.literals.view()];
    this.add(DirectiveKind.Heuristic, [type, bias, priority], literals);
  }

  private project(): void {
    const { lexer } = this;
    const atom = (): number => this.atoms.atom();
    const atoms = lexer.sees("{") ? this.aggregates.braced(atom) : [atom()];
    lexer.expect(".");
    this.add(DirectiveKind.Project, [], atoms);
  }

  private add(kind: DirectiveKind, numbers: Ints, literals: Ints, text?: Uint8Array): void {
    this.builder.directives.add(kind, numbers, literals, text);
  }
}
