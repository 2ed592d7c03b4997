import { IntList } from "../../../base/int-list.js";
import { IntMap } from "../../../base/int-map.js";
import { DirectiveKind, Directives } from "../../../model/directives.js";
import type { ProgramBuilder } from "../../../model/program-builder.js";
import { MINUS, quoteWord } from "../../bytes/ascii.js";
import type { Lexer } from "./lexer.js";
import { NameTable } from "./name-table.js";
import { isAtomTerm, isProjection, signature, unnamedNumber } from "./terms.js";

/** Starts the key of a helper atom, as no name can. */
const HELPER = "!";
const NONE: readonly number[] = [];

/**
 * The atoms of a text program. While it is read they go by their order of appearance, since a
 * comment further down may yet pin any number.
 */
export class Atoms {
  /** Each `#delayed` that is used and not yet defined. */
  readonly awaited = new Map<number, { place: "head" | "body"; line: number }>();
  private readonly lexer: Lexer;
  private readonly names = new NameTable();
  private readonly pinOfAtom = new IntMap();
  private readonly atomOfPin = new IntMap();
  /** Pairs of an atom under `not not` and the helper that stands for its `not`. */
  private readonly negations = new IntList();
  /** Undefined while all atoms are shown. */
  private shown: Set<string> | undefined;

  constructor(lexer: Lexer) {
    this.lexer = lexer;
  }

  get count(): number {
    return this.names.count;
  }

  atom(): number {
    const { lexer, names } = this;
    lexer.gatherTerm("an atom");
    const { term, size } = lexer;
    const known = names.find(term, size);
    if (known) return known;
    if (size > 3 && isProjection(term, term[0] === MINUS ? 1 : 0))
      return this.helper(Buffer.from(term.subarray(0, size)).toString("latin1"));
    lexer.validateTerm();
    if (!isAtomTerm(term, term[0] === MINUS ? 1 : 0, size)) {
      const word = quoteWord(term.subarray(0, size), 0);
      if (word === '"not"') lexer.unsupported('"not" in this place');
      lexer.scanner.fail(`expected an atom, found ${word}`);
    }
    const atom = names.add(term, size);
    const number = unnamedNumber(term, size);
    if (number) this.pin(atom, number);
    return atom;
  }

  literal(): number {
    const { lexer } = this;
    if (!lexer.keyword("not")) return this.operand();
    return this.not(lexer.keyword("not") ? this.not(this.operand()) : this.operand());
  }

  /** An atom, or what gringo prints in its place. Constants are negative, so nothing chooses them. */
  operand(): number {
    const { lexer } = this;
    if (!lexer.sees("#")) return this.atom();
    if (lexer.keyword("#true")) return -this.helper("false");
    if (lexer.keyword("#false")) return this.not(-this.helper("false"));
    return this.atom();
  }

  /** The `(1)` of `#delayed(1)`. */
  delayedNumber(): number {
    const { lexer } = this;
    lexer.sawOwnDialect = true;
    lexer.expect("(");
    const number = lexer.integer("a number");
    lexer.expect(")");
    return number;
  }

  /** The helper for a use of `#delayed`, which gringo defines further down. */
  delayed(number: number, place: "head" | "body"): number {
    this.awaited.set(number, { place, line: this.lexer.scanner.line });
    return this.helper(`delayed ${number}`);
  }

  /** The literal `not literal`. Twice negated, an atom gives no support, so that takes a helper. */
  not(literal: number): number {
    if (literal > 0) return -literal;
    const atom = -literal;
    const before = this.names.count;
    const helper = this.helper(`not ${atom}`);
    if (helper > before) this.negations.pushAll([atom, helper]);
    return -helper;
  }

  /** An atom that the text does not spell, the same for the same key. */
  helper(key: string): number {
    const bytes = Buffer.from(HELPER + key);
    return this.names.find(bytes) || this.names.add(bytes);
  }

  pin(atom: number, number: number): void {
    const { scanner } = this.lexer;
    const old = this.pinOfAtom.get(atom);
    const owner = this.atomOfPin.get(number);
    if (old !== 0 && old !== number) {
      scanner.fail(`${this.spell(atom)} cannot be both atom ${old} and atom ${number}`);
    }
    if (owner !== 0 && owner !== atom) {
      scanner.fail(`${this.spell(owner)} and ${this.spell(atom)} cannot both be atom ${number}`);
    }
    this.pinOfAtom.set(atom, number);
    this.atomOfPin.set(number, atom);
  }

  /** Hides all atoms but those of the signatures given so, as `#show` does. */
  showOnly(shown?: string): void {
    this.shown ??= new Set();
    if (shown) this.shown.add(shown);
  }

  spell(atom: number): string {
    return quoteWord(this.names.name(atom), 0);
  }

  /** Adds what the atoms imply: their names, the helpers' rules, and that `a` excludes `-a`. */
  complete(builder: ProgramBuilder): void {
    const { names, negations, shown } = this;
    for (let i = 0; i < negations.length; i += 2) {
      builder.addPlain([negations.data[i + 1]], [-negations.data[i]]);
    }
    // An atom's first output is its name, so these go before those of `#show`.
    const directives = new Directives();
    for (let atom = 1; atom <= names.count; atom++) {
      const name = names.name(atom);
      if (isHelper(name) || unnamedNumber(name)) continue;
      const positive = name[0] === MINUS ? names.find(name.subarray(1)) : 0;
      if (positive) builder.addPlain(NONE, [positive, atom]);
      if (!shown || shown.has(signature(name))) {
        directives.add(DirectiveKind.Output, NONE, [atom], name);
      }
    }
    const stated = builder.directives;
    for (let i = 0; i < stated.count; i++) {
      directives.add(stated.kind(i), stated.numbers(i), stated.literals(i), stated.text(i));
    }
    builder.directives = directives;
  }

  /** Each atom's number: its pin, or else the lowest one free. Helpers come after the rest. */
  numbers(): Int32Array {
    const { names } = this;
    const numbers = new Int32Array(names.count + 1);
    let free = 0;
    for (const helpers of [false, true]) {
      for (let atom = 1; atom <= names.count; atom++) {
        numbers[atom] ||= this.pinOfAtom.get(atom);
        if (numbers[atom] !== 0 || isHelper(names.name(atom)) !== helpers) continue;
        do free++;
        while (this.atomOfPin.get(free) !== 0);
        numbers[atom] = free;
      }
    }
    return numbers;
  }
}

function isHelper(name: Uint8Array): boolean {
  return name[0] === HELPER.charCodeAt(0);
}
