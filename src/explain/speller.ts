// Spells rules in the program's own names. Grounders and normalize put bodies and aggregates behind
// unnamed helper atoms; such an atom is replaced by what it stands for.
import type { CitedRule } from "./explanation.js";
import type { Outline } from "./outline.js";
import { allOf, anyOf, atLeast, FALSE, not, type Phrase } from "./phrases.js";

/** Past these, as in the circuit for a weight rule, the atom is easier to read than its meaning. */
const DEEPEST_NESTING = 8;
const LONGEST_NESTED_TEXT = 2000;

export class Speller {
  private readonly outline: Outline;
  private readonly meanings = new Map<number, Phrase>();
  /** By dense atom: whether its meaning has been looked for, or it must stay as it is. */
  private readonly seen: Uint8Array;

  constructor(outline: Outline) {
    this.outline = outline;
    const { program } = outline.dense;
    // Without any names, all of the program would count as helpers.
    this.seen = new Uint8Array(program.maxAtom + 1).fill(outline.hasNames ? 0 : 1);
    for (const literal of program.assumptions) this.seen[Math.abs(literal)] = 1;
  }

  /** Whether the atom never shows, because its meaning stands in its place. */
  isFolded(atom: number): boolean {
    return this.meaning(atom) !== undefined;
  }

  /** False if the body needs a helper atom that has no rule. */
  canApply(rule: number): boolean {
    return this.body(rule) !== FALSE;
  }

  literal(literal: number): Phrase {
    const atom = Math.abs(literal);
    const phrase = this.meaning(atom) ?? { text: this.outline.name(atom), literals: [atom] };
    return literal > 0 ? phrase : not(phrase);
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

  private body(rule: number): Phrase {
    const { program } = this.outline;
    const parts = Array.from(program.body(rule), (literal) => this.literal(literal));
    if (!program.isWeight(rule)) return allOf(parts);
    return atLeast(program.bound(rule), parts, program.weights(rule));
  }

  /** When a helper atom holds, if all of that can be said in names. */
  private meaning(atom: number, depth = 0): Phrase | undefined {
    const { outline, meanings, seen } = this;
    const dense = outline.dense.atomOf(atom);
    if (seen[dense] || depth === DEEPEST_NESTING) return meanings.get(atom);
    // Set first, which also ends a cycle.
    seen[dense] = 1;
    if (outline.isNamed(atom)) return undefined;
    const rules = outline.rulesFor(atom);
    let isNested = rules.length > 1;
    for (const rule of rules) {
      if (!outline.isNormal(rule)) return undefined;
      for (const literal of outline.program.body(rule)) {
        if (outline.isNamed(Math.abs(literal))) continue;
        const member = this.meaning(Math.abs(literal), depth + 1);
        if (!member) return undefined;
        isNested ||= member.literals.length > 0;
      }
    }
    const phrase = anyOf(Array.from(rules, (rule) => this.body(rule)));
    if (isNested && phrase.text.length > LONGEST_NESTED_TEXT) return undefined;
    meanings.set(atom, phrase);
    return phrase;
  }
}
