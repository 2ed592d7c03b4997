import { UsageError } from "../../base/errors.js";
import type { Statement } from "./statements.js";
import { partsOf, signaturesOf } from "./syntax/rules.js";
import { tokenize } from "./syntax/tokens.js";

/** What may be to blame, by index among the statements. */
export interface Suspects {
  /** The constraints, and the choice rules with bounds. */
  readonly statements: readonly number[];
  /** The statements that give suspect facts. One such as `seat(1..3).` gives several. */
  readonly facts: readonly number[];
}

/** `signatures` are such as `given/3`, or `given` for any arity. */
export function findSuspects(
  statements: readonly Statement[],
  signatures: readonly string[] = [],
): Suspects {
  const having = (...kinds: Statement["kind"][]): number[] =>
    [...statements.keys()].filter((index) => kinds.includes(statements[index].kind));
  const facts = having("fact");
  const encodings = new Set(having("constraint", "bounds", "rule").map((i) => statements[i].file));
  const data = facts.filter((index) => !encodings.has(statements[index].file));
  const byDefault = data.length > 0 ? data : facts;
  return {
    statements: having("constraint", "bounds"),
    facts: signatures.length > 0 ? factsWith(signatures, statements, facts) : byDefault,
  };
}

function factsWith(
  wanted: readonly string[],
  statements: readonly Statement[],
  facts: readonly number[],
): number[] {
  const fits = (signature: string, name: string): boolean =>
    signature === name || signature.startsWith(`${name}/`);
  const signatures = facts.map((i) => signaturesOf(partsOf(tokenize(statements[i].text)).head));
  const present = [...new Set(signatures.flat())].sort();
  const missing = wanted.find((name) => !present.some((signature) => fits(signature, name)));
  if (missing !== undefined) {
    const known = present.length > 0 ? `its facts are of ${present.join(", ")}` : "it has none";
    throw new UsageError(`the program has no fact of ${missing}; ${known}`);
  }
  return facts.filter((_, i) => signatures[i].some((s) => wanted.some((name) => fits(s, name))));
}
