// Matches the atoms of a rule with ground atoms. It only serves to say which lines take part, so
// what it cannot evaluate, such as an interval or a call of a script, matches anything.
import { isAtom } from "./rules.js";
import { isVariable, splitAt, type Token, tokenize } from "./tokens.js";

export type Term =
  /** A function, tuple (no name), constant, number or string. */
  | { readonly name: string; readonly terms: readonly Term[] }
  | { readonly variable: string }
  /** Any other expression. Without tokens it is the wildcard. */
  | { readonly tokens: readonly Token[] };

/** The values of variables, and of the constants that `#const` or `-c` define. */
export type Bindings = ReadonlyMap<string, Term>;

export const ANY: Term = { tokens: [] };

export function termOf(tokens: readonly Token[]): Term {
  const words = tokens.map(({ text }) => text).join("");
  if (tokens.length === 1 && isVariable(words)) return { variable: words };
  if (/^(-?\d+|".*"|#inf|#sup)$/.test(words) && tokens.length <= 2) {
    return { name: words, terms: [] };
  }
  const inner = tokens.at(-1)?.inner ?? [];
  const isTuple = words === "(" && (inner.length === 0 || inner.some(({ text }) => text === ","));
  if (!(isTuple || isAtom(tokens)) || inner.some(({ text }) => text === ";")) return { tokens };
  const terms = splitAt(inner, ",").filter((part) => part.length > 0);
  return { name: words.replace("(", ""), terms: terms.map(termOf) };
}

/** An atom for each alternative of its outermost pool. */
export function atomsOf(tokens: readonly Token[]): Term[] {
  const group = tokens[tokens.length - 1];
  if (!group.inner) return [termOf(tokens)];
  const name = tokens.slice(0, -1);
  return splitAt(group.inner, ";").map((inner) => termOf([...name, { ...group, inner }]));
}

export function parseTerm(text: string): Term {
  return termOf(tokenize(text));
}

export function signatureOf(atom: Term): string {
  return "name" in atom ? `${atom.name}/${atom.terms.length}` : "";
}

export function spell(term: Term): string {
  if (!("name" in term)) return "_";
  const { name, terms } = term;
  const comma = name === "" && terms.length === 1 ? "," : "";
  return name !== "" && terms.length === 0 ? name : `${name}(${terms.map(spell).join()}${comma})`;
}

export function isGround(term: Term): boolean {
  return "name" in term && term.terms.every(isGround);
}

/** The atom with the values filled in, and wildcards for all that stays open. */
export function instantiate(atom: Term, bindings: Bindings): Term {
  if (!("name" in atom)) return ANY;
  return { name: atom.name, terms: atom.terms.map((term) => evaluate(term, bindings)) };
}

export function evaluate(term: Term, bindings: Bindings): Term {
  if ("variable" in term) return bindings.get(term.variable) ?? ANY;
  if ("name" in term) {
    if (term.terms.length > 0) return instantiate(term, bindings);
    const isNegatedConstant = term.name[0] === "-" && bindings.has(term.name.slice(1));
    return isNegatedConstant ? ANY : (bindings.get(term.name) ?? term);
  }
  const value = sum(term.tokens, bindings);
  return Math.abs(value) < 2 ** 31 ? { name: String(value), terms: [] } : ANY;
}

export function numberOf(term: Term | undefined): number {
  return term && "name" in term && /^-?\d+$/.test(term.name) ? Number(term.name) : Number.NaN;
}

/** The value of an expression of `+`, `-` and `*`, or NaN. */
function sum(tokens: readonly Token[], bindings: Bindings): number {
  let total = 0;
  let product = 1;
  let wantsOperand = true;
  for (const { text, inner } of tokens) {
    if (wantsOperand && text === "-") product = -product;
    else if (wantsOperand) {
      product *= inner ? sum(inner, bindings) : numberOf(bindings.get(text) ?? parseTerm(text));
      wantsOperand = false;
    } else if (text === "+" || text === "-") {
      total += product;
      product = text === "-" ? -1 : 1;
      wantsOperand = true;
    } else if (text === "*") wantsOperand = true;
    else return Number.NaN;
  }
  return wantsOperand ? Number.NaN : total + product;
}

/** Whether two instantiated terms can be the same. */
export function overlaps(a: Term, b: Term): boolean {
  if (!("name" in a && "name" in b)) return true;
  if (a.name !== b.name || a.terms.length !== b.terms.length) return false;
  return a.terms.every((term, index) => overlaps(term, b.terms[index]));
}

/** The bindings, extended so that the rule's atom becomes the instantiated one, if it can. */
export function match(atom: Term, target: Term, bindings: Bindings): Bindings | undefined {
  if (signatureOf(atom) !== signatureOf(target)) return undefined;
  const extended = new Map(bindings);
  const bind = (term: Term, value: Term): void => {
    if ("variable" in term) {
      if (!extended.has(term.variable) && isGround(value)) extended.set(term.variable, value);
    } else if ("name" in term && "name" in value) {
      for (const [index, each] of term.terms.entries()) bind(each, value.terms[index] ?? ANY);
    }
  };
  bind(atom, target);
  return overlaps(instantiate(atom, extended), target) ? extended : undefined;
}
