// Inside the solver, variable v has the literals 2v (T v) and 2v + 1 (F v), and a nogood is kept as
// the clause of its complements. Variables are 0, which is true, the atoms, and then the bodies.

export const TRUE = 0;
export const FALSE = 1;
export const NO_LITERAL = -1;

/** The solver's literal for a literal of a dense program. */
export function encode(literal: number): number {
  return literal > 0 ? 2 * literal : 1 - 2 * literal;
}
