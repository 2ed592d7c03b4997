// The atoms of a rule, by the part that they play in it.
import { aggregateOf, isAtom, literalsOf, partsOf } from "./rules.js";
import { atomsOf, type Term, termOf } from "./terms.js";
import { splitAt, type Token, tokenize } from "./tokens.js";

export interface Shape {
  readonly heads: Term[];
  /** The atoms that the body cannot do without. */
  readonly needed: Term[];
  /** Those under `not`, outside aggregates. */
  readonly negated: Term[];
  /** Those in aggregates, conditions and pools. */
  readonly others: Term[];
  readonly comparisons: { left: Term; sign: string; right: Term }[];
}

const SIGNS = ["<", "<=", ">", ">=", "=", "==", "!=", "<>"];

export function shapeOf(text: string): Shape {
  const tokens = tokenize(text);
  // "#external a : b. [free]" gives its atom as the head "a : b." would.
  const isExternal = tokens[0].text === "#external";
  const { head, body } = partsOf(
    isExternal ? tokens.slice(1).filter((t) => t.text !== "[") : tokens,
  );
  const shape: Shape = { heads: [], needed: [], negated: [], others: [], comparisons: [] };
  const aggregate = aggregateOf(head);
  const members = aggregate?.elements ?? literalsOf(head).flatMap((each) => splitAt(each, "|"));
  for (const member of members) {
    const [atom = [], ...conditions] = splitAt(member, ":").slice(aggregate?.name ? 1 : 0);
    if (isAtom(atom)) shape.heads.push(...atomsOf(atom));
    else shape.others.push(...atomsIn(atom));
    shape.others.push(...conditions.flatMap(atomsIn));
  }
  for (const literal of literalsOf(body)) addLiteral(shape, literal);
  return shape;
}

function addLiteral(shape: Shape, literal: readonly Token[]): void {
  const aggregate = aggregateOf(literal);
  if (aggregate) {
    const parts = aggregate.elements.flatMap((e) => splitAt(e, ":").slice(aggregate.name ? 1 : 0));
    shape.others.push(...parts.flatMap(atomsIn));
    return;
  }
  const atoms = atomsIn(literal);
  const isNegated = literal[0].text === "not";
  if (atoms.length > 1 || literal.some(({ text }) => text === ":")) shape.others.push(...atoms);
  else shape[isNegated ? "negated" : "needed"].push(...atoms);
  const [left, right, more] = splitAt(literal, ...SIGNS);
  if (right && !more && !isNegated && atoms.length === 0) {
    const sign = literal[left.length].text;
    shape.comparisons.push({ left: termOf(left), sign, right: termOf(right) });
  }
}

function atomsIn(literals: readonly Token[]): Term[] {
  return splitAt(literals, ",", ":")
    .map((literal) => literal.filter(({ text }) => text !== "not"))
    .filter(isAtom)
    .flatMap(atomsOf);
}

export function bodyAtoms({ needed, negated, others }: Shape): Term[] {
  return [...needed, ...negated, ...others];
}
