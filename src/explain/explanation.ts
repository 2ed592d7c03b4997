/** A rule of the program, as people should read it. */
export interface CitedRule {
  /** Its place among the program's rules, from 1. */
  readonly rule: number;
  readonly text: string;
  /** Empty for a constraint, also where the file gives it the false atom as its head. */
  readonly head: number[];
  /** The literals that `text` mentions in the body. */
  readonly body: number[];
}

/** What a refutation uses of a program. Atoms have the numbers of the file. */
export interface Explanation {
  /** Whether an answer set appears once any of these constraints and assumptions is left out too. */
  readonly minimal: boolean;
  readonly constraints: CitedRule[];
  /** The literals that compute statements or assumptions demand. */
  readonly assumptions: { readonly literal: number; readonly text: string }[];
  /** The other rules that it uses to derive their heads. */
  readonly rules: CitedRule[];
  /** The atoms that it holds false unless one of their rules applies, with all those rules. */
  readonly unsupported: { readonly atom: number; readonly rules: CitedRule[] }[];
  /** The sets of atoms that it holds false unless a rule supports them from outside. */
  readonly loops: number[][];
  /** For each atom above its name, or `x_N` if it has none. */
  readonly names: Record<number, string>;
}
