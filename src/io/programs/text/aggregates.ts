// The syntax of ground aggregates: `1 {a; b : c} 2`, `#sum{3,t : a, not b} != 3`.
import type { Atoms } from "./atoms.js";
import type { Lexer } from "./lexer.js";

const FUNCTIONS = ["#count", "#sum+", "#sum", "#min", "#max"] as const;
const OPERATORS = ["<=", ">=", "!=", "<>", "==", "<", ">", "="] as const;
const SYNONYMS: Readonly<Record<string, Guard["operator"]>> = { "<>": "!=", "==": "=" };
const MIRRORED = { "<=": ">=", ">=": "<=", "<": ">", ">": "<", "=": "=", "!=": "!=" } as const;

/** The value of the aggregate stands on the left of the operator. */
export interface Guard {
  readonly operator: keyof typeof MIRRORED;
  readonly bound: number;
}

export interface Element {
  /** Elements with the same tuple count once. */
  readonly tuple: string | number;
  readonly weight: number;
  /** The literal of a set or of a head. It must hold as well as the condition. */
  readonly literal?: number;
  readonly condition: readonly number[];
}

export interface Aggregate {
  /** A count is a sum of ones. */
  readonly kind: "sum" | "min" | "max";
  readonly elements: readonly Element[];
  readonly guards: readonly Guard[];
  /** Whether it has the form of a weight body, `2{a; b=3}`, in which a repeated literal adds up. */
  readonly isWeightBody: boolean;
}

const NO_CONDITION: readonly number[] = [];

export class Aggregates {
  private readonly lexer: Lexer;
  private readonly atoms: Atoms;

  constructor(lexer: Lexer, atoms: Atoms) {
    this.lexer = lexer;
    this.atoms = atoms;
  }

  /** Gives nothing, and takes nothing, unless an aggregate comes next. */
  read(place: "head" | "body"): Aggregate | undefined {
    const { lexer } = this;
    const lower = lexer.atInteger() ? lexer.integer("a bound") : undefined;
    const left = lower === undefined ? undefined : this.operator();
    const name = lexer.sees("#") ? FUNCTIONS.find((word) => lexer.keyword(word)) : undefined;
    if (!name && !lexer.sees("{")) {
      return lower === undefined ? undefined : lexer.expected("an aggregate after the number");
    }
    const elements = this.braced((position) =>
      name
        ? this.tupleElement(name, place)
        : this.setElement(position, place === "body" ? 0 : undefined),
    );
    const guards: Guard[] = [];
    if (lower !== undefined) guards.push({ operator: MIRRORED[left ?? "<="], bound: lower });
    const right = this.operator();
    const hasUpper = right !== undefined || lexer.atInteger();
    if (hasUpper) guards.push({ operator: right ?? "<=", bound: lexer.integer("a bound") });
    const isBare = !name && lower !== undefined && !left && !hasUpper;
    return {
      kind: name === "#min" ? "min" : name === "#max" ? "max" : "sum",
      elements,
      guards,
      isWeightBody: isBare && elements.every(({ condition }) => condition === NO_CONDITION),
    };
  }

  /** `not b : c`. With `lowestWeight`, a literal may be followed by `=weight` instead. */
  setElement(position: number, lowestWeight?: number): Element {
    const { lexer } = this;
    const literal = this.atoms.literal();
    if (lowestWeight === undefined || !lexer.accept("=")) {
      return { tuple: literal, weight: 1, literal, condition: this.condition() };
    }
    const what = lowestWeight === 0 ? "a weight of 0 or more" : "a weight";
    const weight = lexer.integer(what, lowestWeight);
    lexer.sawOwnDialect = true;
    return { tuple: `=${position}`, weight, literal, condition: NO_CONDITION };
  }

  braced<T>(element: (position: number) => T): T[] {
    const { lexer } = this;
    const elements: T[] = [];
    lexer.expect("{");
    if (lexer.accept("}")) return elements;
    do elements.push(element(elements.length));
    while (lexer.accept(";") || lexer.accept(","));
    lexer.expect("}", '";" or "}"');
    return elements;
  }

  /** `: a, not b`, or nothing. */
  condition(): readonly number[] {
    const { lexer } = this;
    if (!lexer.accept(":")) return NO_CONDITION;
    const literals: number[] = [];
    if (lexer.sees(";") || lexer.sees("}") || lexer.sees(".")) return literals;
    do literals.push(this.atoms.literal());
    while (lexer.accept(","));
    return literals;
  }

  private tupleElement(name: (typeof FUNCTIONS)[number], place: "head" | "body"): Element {
    const { lexer } = this;
    // What gringo does with a negative weight in #sum+ depends on the place, so that is left to it.
    const lowest = name === "#sum+" ? 0 : undefined;
    const what = lowest === 0 ? "a weight of 0 or more" : "an integer weight";
    const weight = name === "#count" ? 1 : lexer.integer(what, lowest);
    const first = name !== "#count" ? weight : lexer.sees(":") ? "" : lexer.termText();
    const tuple = first + lexer.furtherTerms();
    if (place === "body") return { tuple, weight, condition: this.condition() };
    lexer.expect(":");
    return { tuple, weight, literal: this.atoms.literal(), condition: this.condition() };
  }

  private operator(): Guard["operator"] | undefined {
    const sign = OPERATORS.find((operator) => this.lexer.accept(operator));
    return sign && (SYNONYMS[sign] ?? sign);
  }
}
