import { LimitError } from "../base/errors.js";
import { pace, STRIDE, type Work, type WorkOptions } from "../base/work.js";
import type { Program } from "../model/program.js";
import type { ProofStream } from "../model/proof.js";
import type { PassOptions } from "../transforms/passes/pass.js";
import { type Core, coreOfProof, minimalCore, search } from "./cores.js";
import type { CitedRule, Explanation } from "./explanation.js";
import { Outline } from "./outline.js";
import { Speller } from "./speller.js";

export interface ExplainOptions extends PassOptions, WorkOptions {
  /** Shrink the constraints and assumptions to a subset-minimal set that clashes under all other rules. */
  readonly minimal?: boolean;
  /** The seed of the searches, by default 0. */
  readonly seed?: number;
  /**
   * In seconds, for all searches together. If it passes before the verdict, a `LimitError` is
   * thrown. If it passes later, the explanation says that it is not minimal.
   */
  readonly timeLimit?: number;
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
  if (!found) throw new LimitError("the time limit has passed");
  if ("answerSet" in found) return { status: "consistent", answerSet: found.answerSet };
  const outline = new Outline(program);
  const least = minimal ? await minimalCore(outline, found, options) : undefined;
  const described = await pace(describe(outline, least ?? found), options.signal);
  return { status: "inconsistent", explanation: { minimal: least !== undefined, ...described } };
}

function* describe(outline: Outline, core: Core): Work<Omit<Explanation, "minimal">> {
  const speller = new Speller(outline);
  const shows = (atom: number): boolean => !outline.isFalseAtom(atom) && !speller.isFolded(atom);
  const names: Record<number, string> = {};
  const mention = (literal: number): void => {
    names[Math.abs(literal)] ??= outline.name(Math.abs(literal));
  };
  const cite = (rule: number): CitedRule => {
    const cited = speller.cite(rule);
    cited.head.forEach(mention);
    cited.body.forEach(mention);
    return cited;
  };
  let round = 0;

  const constraints: CitedRule[] = [];
  const rules: CitedRule[] = [];
  for (const rule of core.rules) {
    if (++round % STRIDE === 0) yield;
    if (outline.isConstraint(rule)) constraints.push(cite(rule));
    else if (outline.program.head(rule).some(shows)) rules.push(cite(rule));
  }
  const assumed = core.assumptions.filter((literal) => !outline.isFalseAtom(-literal));
  assumed.forEach(mention);
  const assumptions = assumed.map((literal) => ({ literal, text: speller.literal(literal).text }));
  const unsupported: Explanation["unsupported"] = [];
  for (const atom of core.supportedAtoms.filter(shows)) {
    if (++round % STRIDE === 0) yield;
    mention(atom);
    const possible = outline.rulesFor(atom).filter((rule) => speller.canApply(rule));
    unsupported.push({ atom, rules: Array.from(possible, cite) });
  }
  const loops = new Map<string, number[]>();
  for (const atoms of core.loops) {
    const loop: number[] = [];
    for (const atom of atoms) {
      if (++round % STRIDE === 0) yield;
      if (!shows(atom)) continue;
      loop.push(atom);
      mention(atom);
    }
    if (loop.length > 0) loops.set(loop.join(), loop);
  }
  return { constraints, assumptions, rules, unsupported, loops: [...loops.values()], names };
}
