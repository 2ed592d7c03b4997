// Spells rules in the program's own names. Grounders and normalize put bodies and aggregates behind
// unnamed atoms with one rule each; such an atom is replaced by what it stands for.
import type { CitedRule } from "./explanation.js";
import type { Outline } from "./outline.js";

interface Phrase {
  readonly text: string;
  /** The literals in the text, with the sign that they have in effect. */
  readonly literals: readonly number[];
  /** Whether it needs parentheses to be negated or weighted. */
  readonly isConjunction: boolean;
}

/** Past these, as in the circuit for a weight rule, the atom is easier to read than its meaning. */
const DEEPEST_NESTING = 8;
const LONGEST_NESTED_TEXT = 2000;

export class Speller {
  private readonly outline: Outline;
  private readonly assumed: ReadonlySet<number>;
  private readonly meanings = new Map<number, Phrase | undefined>();

  constructor(outline: Outline) {
    this.outline = outline;
    this.assumed = new Set(outline.program.assumptions.map(Math.abs));
  }

  /** Whether the atom never shows, because its body stands in its place. */
  isInlined(atom: number): boolean {
    return this.meaning(atom) !== undefined;
  }

  /** Whether it is an unnamed fact in a program with names, which conjunctions leave out. */
  isHiddenFact(atom: number): boolean {
    const { outline } = this;
    const rules = outline.rulesFor(atom);
    if (!outline.hasNames || outline.isNamed(atom) || rules.length !== 1) return false;
    const [rule] = rules;
    const { program } = outline;
    return outline.isNormal(rule) && program.bodyStart(rule) === program.headStart(rule + 1);
  }

  literal(literal: number): Phrase {
    const atom = Math.abs(literal);
    const plain = { text: this.outline.name(atom), literals: [atom], isConjunction: false };
    const phrase = this.meaning(atom) ?? plain;
    if (literal > 0) return phrase;
    const literals = phrase.literals.map((each) => -each);
    return { text: `not ${enclosed(phrase)}`, literals, isConjunction: false };
  }

  cite(rule: number): CitedRule {
    const { outline } = this;
    const head = outline.isConstraint(rule) ? [] : [...new Set(outline.program.head(rule))];
    const atoms = head.map((atom) => outline.name(atom)).join("; ");
    const left = outline.program.isChoice(rule) ? `{${atoms}}` : atoms;
    const { text: right, literals } = this.body(rule);
    const text = left && !right ? `${left}.` : `${left} :- ${right}.`.trimStart();
    return { rule: rule + 1, text, head, body: [...new Set(literals)] };
  }

  private members(rule: number): Int32Array {
    const { program } = this.outline;
    const body = program.body(rule);
    if (program.isWeight(rule)) return body;
    const telling = body.filter((literal) => literal < 0 || !this.isHiddenFact(literal));
    return telling.length > 0 ? telling : body;
  }

  private body(rule: number): Phrase {
    const { program } = this.outline;
    const parts = Array.from(this.members(rule), (literal) => this.literal(literal));
    const literals = parts.flatMap((part) => part.literals);
    if (!program.isWeight(rule)) {
      if (parts.length === 1) return parts[0];
      return { text: parts.map(({ text }) => text).join(", "), literals, isConjunction: true };
    }
    const weights = program.weights(rule);
    const counts = weights.every((weight) => weight === 1);
    const terms = parts.map((part, i) => `${enclosed(part)}${counts ? "" : `=${weights[i]}`}`);
    return { text: `${program.bound(rule)}{${terms.join("; ")}}`, literals, isConjunction: false };
  }

  /** The body of an auxiliary atom, if all of it can be said in names. */
  private meaning(atom: number, depth = 0): Phrase | undefined {
    const { outline, meanings } = this;
    if (outline.isNamed(atom) || meanings.has(atom)) return meanings.get(atom);
    // Set first, which also ends a cycle.
    meanings.set(atom, undefined);
    const [rule, second] = outline.rulesFor(atom);
    if (rule === undefined || second !== undefined || !outline.isNormal(rule)) return undefined;
    if (this.assumed.has(atom) || depth === DEEPEST_NESTING) return undefined;
    const body = this.members(rule).map(Math.abs);
    const nested = body.filter((member) => !outline.isNamed(member));
    if (body.length === 0 || !nested.every((member) => this.meaning(member, depth + 1))) {
      return undefined;
    }
    const phrase = this.body(rule);
    if (nested.length > 0 && phrase.text.length > LONGEST_NESTED_TEXT) return undefined;
    meanings.set(atom, phrase);
    return phrase;
  }
}

function enclosed({ text, isConjunction }: Phrase): string {
  return isConjunction ? `(${text})` : text;
}
