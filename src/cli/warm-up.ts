import { statSync } from "node:fs";

/** A smaller proof is checked before the optimizing compiler starts. */
const WORTHWHILE_BYTES = 60_000;

/**
 * Makes V8 inline less. With its default budget, compiling the checker's typed-array code takes
 * longer than checking a proof of a few megabytes, and long runs measure the same either way. The
 * flag holds for the whole process, so the library leaves it alone.
 */
export async function hastenWarmUp(proof: string): Promise<void> {
  try {
    const stats = statSync(proof === "-" ? "/dev/stdin" : proof);
    if (stats.isFile() && stats.size < WORTHWHILE_BYTES) return;
  } catch {
    // The reader will say what is wrong with the path.
    return;
  }
  const { setFlagsFromString } = await import("node:v8");
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
}
