// Which weight encoding gives the smallest program, and which the shortest proof?
// Usage: node compare-encodings.mjs [PROGRAM PROOF]
import { expandWeights, readProgram, readProof, trim } from "drupe-tool";

const sample = (name) => new URL(name, import.meta.url);
const [programFile = sample("pigeons-card-5.sm"), proofFile = sample("pigeons-card-5.log")] =
  process.argv.slice(2);

// Both are used five times, so they are read once. A path would do as well.
const program = await readProgram(programFile);
const proof = await readProof(proofFile);

const row = (name, ...cells) => name.padEnd(10) + cells.map((c) => `${c}`.padStart(8)).join("");
console.log(row("encoding", "atoms", "rules", "lemmas"));
for (const weights of ["propagator", "subsets", "bdd", "network", "auto"]) {
  const expanded = await expandWeights(program, proof, { weights, threads: 1 });
  const trimmed = await trim(expanded.program, expanded.proof, { threads: 1 });
  const { maxAtom, ruleCount } = expanded.program;
  console.log(row(weights, maxAtom, ruleCount, trimmed.proof.counts().a));
}
