import type { Program } from "../model/program.js";
import type { ProofStream } from "../model/proof.js";
import type { PassOptions } from "../transforms/passes/pass.js";
import { type Core, coreOfProof, minimalCore, search } from "./cores.js";
import type { Explanation } from "./explanation.js";
import { Outline } from "./outline.js";
import { Speller } from "./speller.js";

export interface ExplainOptions extends PassOptions {
  /** Shrink the constraints and assumptions to a subset-minimal set that clashes under all other rules. */
  readonly minimal?: boolean;
  /** The seed of the searches, by default 0. */
  readonly seed?: number;
  /** In seconds, for all searches together. When it has passed, a `LimitError` is thrown. */
  readonly timeLimit?: number;
  /** Once it is aborted, its reason is thrown. */
  readonly signal?: AbortSignal;
}

export type ExplainResult =
  | { readonly status: "inconsistent"; readonly explanation: Explanation }
  | { readonly status: "consistent"; readonly answerSet: number[] };

/** Says why a program has no answer set. Without a proof it looks for one. */
export async function explain(
  program: Program,
  proof?: ProofStream,
  { minimal = false, timeLimit = Infinity, ...rest }: ExplainOptions = {},
): Promise<ExplainResult> {
  const options = { ...rest, deadline: performance.now() + 1000 * timeLimit };
  const found = proof ? await coreOfProof(program, proof, options) : await search(program, options);
  if ("answerSet" in found) return { status: "consistent", answerSet: found.answerSet };
  const outline = new Outline(program);
  const core = minimal ? await minimalCore(outline, found, options) : found;
  return { status: "inconsistent", explanation: { minimal, ...describe(outline, core) } };
}

function describe(outline: Outline, core: Core): Omit<Explanation, "minimal"> {
  const speller = new Speller(outline);
  const shows = (atom: number): boolean => !outline.isFalseAtom(atom) && !speller.isInlined(atom);
  const used = core.rules.map((rule) => speller.cite(rule));
  const constraints = used.filter(({ head }) => head.length === 0);
  const mentioned = new Set(used.flatMap(({ body }) => body.map(Math.abs)));
  for (const literal of core.assumptions) mentioned.add(Math.abs(literal));
  const matters = (atom: number): boolean => mentioned.has(atom) || !speller.isHiddenFact(atom);
  const rules = used.filter(({ head }) => head.some((atom) => shows(atom) && matters(atom)));
  const assumptions = core.assumptions
    .filter((literal) => !outline.isFalseAtom(-literal))
    .map((literal) => ({ literal, text: speller.literal(literal).text }));
  const unsupported = core.supportedAtoms.filter(shows).map((atom) => {
    return { atom, rules: outline.rulesFor(atom).map((rule) => speller.cite(rule)) };
  });
  const sets = core.loops.map((loop) => loop.filter(shows)).filter((loop) => loop.length > 0);
  const loops = [...new Map(sets.map((loop) => [loop.join(), loop])).values()];

  const cited = [...constraints, ...rules, ...unsupported.flatMap((entry) => entry.rules)];
  const literals = [
    ...cited.flatMap(({ head, body }) => [...head, ...body]),
    ...assumptions.map(({ literal }) => literal),
    ...unsupported.map(({ atom }) => atom),
    ...loops.flat(),
  ];
  const names: Record<number, string> = {};
  for (const atom of new Set(literals.map(Math.abs))) names[atom] = outline.name(atom);
  return { constraints, assumptions, rules, unsupported, loops, names };
}
