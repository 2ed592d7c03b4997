import { cyclicComponents, hasHeadCycle } from "../../model/dependency-graph.js";
import type { Program } from "../../model/program.js";
import type { MinimalityTest } from "./minimality.js";

/** What the search needs to know of the positive cycles of a dense program. */
export interface Cycles {
  readonly components: Int32Array;
  /** Present if there are head cycles. The caller disposes of it. */
  readonly minimality?: MinimalityTest;
}

/** The SAT solver is loaded only for head cycles. `poll` is called during its long tests. */
export async function findCycles(program: Program, poll?: () => void): Promise<Cycles> {
  const components = cyclicComponents(program);
  for (let rule = 0; rule < program.ruleCount; rule++) {
    if (!hasHeadCycle(program, rule, components)) continue;
    const { loadSat } = await import("../cadical.js");
    const { MinimalityTest } = await import("./minimality.js");
    await loadSat();
    return { components, minimality: new MinimalityTest(program, components, poll) };
  }
  return { components };
}
