import type { Refutation } from "../../../check/refute.js";
import { Flag, Origin, TraceCursor } from "../../../kernel/index.js";
import type { PendingProof } from "./pending-proof.js";
import { RefutationWriter, type WriterOptions } from "./writer.js";

/** The needed steps of a refutation, as a proof for the same program. */
export function spell(refutation: Refutation, options: WriterOptions): PendingProof {
  const dialect = needsFullDialect(refutation) ? "full" : options.dialect;
  return {
    dialect,
    send: (sink) => new RefutationWriter(refutation, sink, { ...options, dialect }).write(),
  };
}

/** Support by subset-minimal bodies takes an `s` step, which makes a proof full. */
function needsFullDialect(refutation: Refutation): boolean {
  const { theory } = refutation;
  if (!theory.loops.subsetsNamed && !theory.semantics.strict) return false;
  for (const entry = new TraceCursor(refutation.pages); entry.next(); ) {
    const bySubsets = entry.flags & Flag.Subsets && entry.origin === Origin.Support;
    if (bySubsets && refutation.needs(entry)) return true;
  }
  return false;
}
