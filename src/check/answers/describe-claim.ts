// A claim in words, so that a verdict says what it is about.
import type { Claim } from "./claim.js";

export const CLAIM_KINDS = [
  "unsatisfiable",
  "answers",
  "all-answers",
  "optimum",
  "all-optimal",
  "brave",
  "cautious",
  "brave-estimate",
  "cautious-estimate",
] as const;
export type ClaimKind = (typeof CLAIM_KINDS)[number];

export function kindOfClaim({ consequences, optimum, listed, isComplete }: Claim): ClaimKind {
  if (consequences)
    return consequences.isFinal ? consequences.mode : `${consequences.mode}-estimate`;
  if (optimum) return isComplete ? "all-optimal" : "optimum";
  if (!isComplete) return "answers";
  return listed ? "all-answers" : "unsatisfiable";
}

/** One sentence for each part. */
export function describeClaim(claim: Claim): string[] {
  const { single, optimum, listed, unprinted = 0, isComplete, consequences, project } = claim;
  const sets = (count: number, kind = ""): string =>
    `${count} ${kind}answer set${count === 1 ? "" : "s"}`;
  const optimal = optimum ? "optimal " : "";
  const parts: string[] = [];
  const cost = single.at(-1)?.cost?.join(" ");
  if (single.length > 0)
    parts.push(`${sets(single.length)}${cost ? `, the last of cost ${cost}` : ""}`);
  if (optimum) parts.push(`no answer set costs less than ${optimum.join(" ")}`);
  if (listed) {
    const count = listed.length + unprinted;
    const hidden = unprinted > 0 ? `, of which ${unprinted} not printed` : "";
    const different = count > 1 ? `different ${optimal}` : optimal;
    parts.push(`${sets(count, different)}${project ? " under projection" : ""}${hidden}`);
  }
  if (isComplete) parts.push(`there is no ${listed ? `other ${optimal}` : ""}answer set`);
  if (consequences) {
    const { mode, estimates, isFinal } = consequences;
    const count = new Set(estimates.at(-1)?.shown).size;
    const relation = isFinal ? "are" : mode === "brave" ? "include" : "are among";
    const of = optimum ? " of the optimal answer sets" : "";
    parts.push(`the ${mode} consequences${of} ${relation} the ${count} listed`);
  }
  return parts;
}
