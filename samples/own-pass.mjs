// Does the trimmed proof depend on the order of the rules, or on the solver's deletions?
// Usage: node own-pass.mjs [PROGRAM PROOF]
import { buildProgram, buildProof, pipe, RejectedProofError } from "drupe-tool";

const sample = (name) => new URL(name, import.meta.url);
const [programFile = sample("petersen-11.sm"), proofFile = sample("petersen-11.log")] =
  process.argv.slice(2);

// A pass on the program. `like` keeps the names, assumptions and minimize statements.
function reverseRules(program, proof) {
  return { program: buildProgram([...program.rules()].reverse(), { like: program }), proof };
}

// Passes on the proof. Leaving out the deletions is sound, and leaving out the loops is not.
const without = (kind) => (program, proof) => {
  const steps = [...proof.steps()].filter((step) => step.kind !== kind);
  return { program, proof: buildProof(steps, { dialect: proof.dialect }) };
};

const experiments = {
  "as given": ["trim"],
  "rules reversed": [reverseRules, "trim"],
  "no deletions": [without("d"), "trim"],
  "no loop steps": [without("l"), "trim"],
};
for (const [name, passes] of Object.entries(experiments)) {
  try {
    const { proof } = await pipe(programFile, proofFile, passes, { threads: 1 });
    console.log(`${name}: ${proof.counts().a} lemmas`);
  } catch (error) {
    if (!(error instanceof RejectedProofError)) throw error;
    console.log(`${name}: rejected at step ${error.rejection.line}`);
  }
}
