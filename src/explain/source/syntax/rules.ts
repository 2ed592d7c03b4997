// The parts of a rule, as far as telling suspects apart and naming their instances needs them.
import { isIdentifier, isVariable, splitAt, type Token } from "./tokens.js";

export interface RuleParts {
  readonly head: Token[];
  readonly body: Token[];
}

export function partsOf(tokens: readonly Token[]): RuleParts {
  const [head, body = []] = splitAt(tokens.slice(0, -1), ":-");
  return { head, body };
}

export function isAtom(tokens: readonly Token[]): boolean {
  const [name, group, more] = tokens[0]?.text === "-" ? tokens.slice(1) : tokens;
  if (name === undefined || more !== undefined) return false;
  return isIdentifier(name.text) && (group === undefined || group.text === "(");
}

/** Such as `p/2` or `-p/0`. A pool can give an atom several. */
export function signaturesOf(atom: readonly Token[]): string[] {
  const name = atom.map(({ text, inner }) => (inner ? "" : text)).join("");
  return splitAt(atom[atom.length - 1].inner ?? [], ";").map((terms) => {
    return `${name}/${terms.length === 0 ? 0 : splitAt(terms, ",").length}`;
  });
}

/** The literals of a body or disjunction. A condition takes in commas up to the next semicolon. */
export function literalsOf(tokens: readonly Token[]): Token[][] {
  const literals: Token[][] = [[]];
  let inCondition = false;
  for (const token of tokens) {
    const ends: boolean = token.text === ";" || (token.text === "," && !inCondition);
    inCondition = !ends && (inCondition || token.text === ":");
    if (ends) literals.push([]);
    else literals[literals.length - 1].push(token);
  }
  return literals.filter((literal) => literal.length > 0);
}

/** `left function { elements } right`, where the guards include their comparison signs. */
export interface Aggregate {
  readonly left: Token[];
  /** Such as `#sum`, or empty for plain braces. */
  readonly name: string;
  readonly elements: Token[][];
  readonly right: Token[];
}

export function aggregateOf(tokens: readonly Token[]): Aggregate | undefined {
  const at = tokens.findIndex(({ text }) => text === "{");
  if (at < 0 || tokens[0].text === "&") return undefined;
  const isNamed = /^#(count|sum\+?|min|max)$/.test(tokens[at - 1]?.text ?? "");
  return {
    left: tokens.slice(0, isNamed ? at - 1 : at),
    name: isNamed ? tokens[at - 1].text : "",
    elements: splitAt(tokens[at].inner ?? [], ";").filter((element) => element.length > 0),
    right: tokens.slice(at + 1),
  };
}

export type RuleKind = "fact" | "constraint" | "bounds" | "rule";

/** A head of one literal that derives nothing, such as `#false` or `not a`, makes a constraint. */
export function kindOf({ head, body }: RuleParts): RuleKind {
  if (isAtom(head)) return body.length === 0 ? "fact" : "rule";
  const aggregate = aggregateOf(head);
  if (aggregate) return aggregate.left.length + aggregate.right.length > 0 ? "bounds" : "rule";
  // "&" starts a theory atom, and "$" marks the integer constraints that gringo had up to 5.4.
  if (head[0]?.text === "&" || head.some(({ text }) => /^[:;,$]$/.test(text))) return "rule";
  // Bars also stand around absolute values, as in "|X| < 3 :- p(X)."
  const members = splitAt(head, "|");
  const isDisjunction = members.every((part) => isAtom(part) || part[0]?.text === "not");
  return members.length > 1 && (isDisjunction || members.some(isAtomWithTerms))
    ? "rule"
    : "constraint";
}

function isAtomWithTerms(tokens: readonly Token[]): boolean {
  return isAtom(tokens) && tokens.length > 1 && tokens[tokens.length - 1].text === "(";
}

/** The variables that pick an instance of the rule. Safety puts each of them in the body. */
export function globalVariables({ body }: RuleParts): string[] {
  const plain = literalsOf(body).filter((literal) => literal.every(({ text }) => text !== ":"));
  return [...new Set(plain.flatMap(variablesOutsideBraces))];
}

function variablesOutsideBraces(tokens: readonly Token[]): string[] {
  return tokens.flatMap(({ text, inner }) => {
    if (!inner) return isVariable(text) ? [text] : [];
    if (text === "{") return [];
    // A pool makes a rule of each alternative, and a variable has to be in all of those.
    const [first, ...others] = splitAt(inner, ";").map(variablesOutsideBraces);
    return first.filter((variable) => others.every((other) => other.includes(variable)));
  });
}
