// Guesses which facts keep a ground program small. "on(T+1) :- on(T), not last(T)." never ends once
// last/1 is a choice, and "N = #sum{ ... }" gets an instance for each sum that choices allow.
import { Catalog } from "./catalog.js";
import type { Statement } from "./statements.js";
import { aggregateOf, literalsOf, partsOf } from "./syntax/rules.js";
import { bodyAtoms } from "./syntax/shape.js";
import type { Term } from "./syntax/terms.js";
import { isVariable, type Token, tokenize } from "./syntax/tokens.js";

/** The fact statements that such a rule depends on, other than by way of a choice. */
export function limitingFacts(statements: readonly Statement[]): Set<number> {
  const catalog = new Catalog(statements, [], new Map(), new Set());
  const atoms: Term[] = [];
  for (const [id, { kind, text }] of statements.entries()) {
    if (kind !== "rule" && kind !== "bounds" && kind !== "constraint") continue;
    const { head, body } = partsOf(tokenize(text));
    const { negated, others, comparisons } = catalog.shape(id);
    const makesTerms = computes(head) || comparisons.some(({ sign }) => sign === "=");
    if (makesTerms && kind !== "constraint") atoms.push(...negated);
    if (literalsOf(body).some(assigns)) atoms.push(...others);
  }
  const found = new Set<number>();
  for (const atom of atoms) {
    for (const id of catalog.definers(atom)) {
      const { kind, text } = statements[id];
      if (found.has(id)) continue;
      found.add(id);
      if (kind === "rule" && !aggregateOf(partsOf(tokenize(text)).head)) {
        atoms.push(...bodyAtoms(catalog.shape(id)));
      }
    }
  }
  return found;
}

function computes(tokens: readonly Token[]): boolean {
  return tokens.some(({ text, inner }) => /^[-+*]$/.test(text) || (inner && computes(inner)));
}

function assigns(literal: readonly Token[]): boolean {
  const { left = [], right = [] } = aggregateOf(literal) ?? {};
  return [left, right].some((guard) => {
    return guard.some(({ text }) => text === "=") && guard.some(({ text }) => isVariable(text));
  });
}
