/** Atoms and proof variables are positive 32-bit integers, as in aspif and DIMACS. */
export const MAX_ATOM = 2 ** 31 - 1;
export const isAtomNumber = (n: number): boolean => Number.isInteger(n) && n > 0 && n <= MAX_ATOM;

/** The largest weight or bound. Sums of weights are exact up to `MAX_WEIGHT_SUM`. */
export const MAX_WEIGHT = 2 ** 31 - 1;
export const MAX_WEIGHT_SUM = Number.MAX_SAFE_INTEGER;

/** The most numbers in one rule, statement or proof step. */
export const MAX_LENGTH = 2 ** 28;

/** The most subset-minimal bodies spelled out for one weight rule, unless an option says otherwise. */
export const DEFAULT_SUBSET_LIMIT = 100_000;

/** The most heads and body literals in one weight rule's BDD, likewise: about a million nodes. */
export const DEFAULT_BDD_LIMIT = 5_000_000;

/** The most conflicts that a repair spends on one gap, unless an option says otherwise. */
export const DEFAULT_REPAIR_CONFLICTS = 100_000;

export const MOST_THREADS = 256;

/** In milliseconds. `setTimeout` takes a longer wait for none. */
export const LONGEST_TIMER = 2 ** 31 - 1;
