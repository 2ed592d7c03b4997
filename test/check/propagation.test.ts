// The engine against propagation from the definition, on trails that take it several rounds.
import { expect, it } from "vitest";
import { atOnce } from "../../src/base/work.js";
import { ForwardCheck, forwardTask } from "../../src/check/forward.js";
import { Origin, TraceWriter } from "../../src/kernel/index.js";
import { Rng } from "../oracles/rng.js";
import { forSeeds } from "../support.js";

const VARIABLES = 900;

/** `variable` holds exactly when `bound` of the literals do. */
interface Count {
  readonly variable: number;
  readonly bound: number;
  readonly literals: readonly number[];
}

function impliedBy({ variable, bound, literals }: Count, holds: Set<number>): number[] {
  const least = literals.filter((literal) => holds.has(literal)).length;
  const open = literals.filter((literal) => !holds.has(literal) && !holds.has(-literal));
  if (least >= bound) return [variable];
  if (least + open.length < bound) return [-variable];
  if (holds.has(variable) && least + open.length === bound) return open;
  return holds.has(-variable) && least + 1 === bound ? open.map((literal) => -literal) : [];
}

/** The literals that follow from the given ones, or nothing on a conflict. */
function closure(given: number[], nogoods: number[][], counts: Count[]): Set<number> | undefined {
  const holds = new Set(given);
  for (let size = -1; size < holds.size; ) {
    size = holds.size;
    for (const nogood of nogoods) {
      const open = nogood.filter((literal) => !holds.has(literal));
      if (open.length === 0) return undefined;
      if (open.length === 1) holds.add(-open[0]);
    }
    for (const literal of counts.flatMap((count) => impliedBy(count, holds))) holds.add(literal);
    if ([...holds].some((literal) => holds.has(-literal))) return undefined;
  }
  return holds;
}

it("rejects exactly the lemmas that do not follow, as nogoods come and go", async () => {
  const seen = { accepted: 0, rejectedAfterRounds: 0 };
  await forSeeds(6, async (seed) => {
    const rng = new Rng(seed);
    const trace = new TraceWriter(true);
    const live = new Map<number, number[]>();
    const add = (origin: Origin, line: number, data: number[]) =>
      trace.add(origin, line, 0, { data, length: data.length });
    const below = (limit: number, count: number) => [
      ...new Set(rng.some(count, count, () => rng.int(1, limit - 1))),
    ];
    // Each variable follows from a few lower ones, so that the lowest imply most of the others.
    const counts: Count[] = [];
    for (let variable = 4; variable <= VARIABLES; variable++) {
      if (variable > 20 && rng.chance(0.05)) {
        const literals = below(variable, 5);
        counts.push({ variable, bound: 2, literals });
        add(Origin.WeightBody, 0, [variable, 2, ...literals.flatMap((literal) => [literal, 1])]);
        continue;
      }
      for (const inputs of rng.some(1, 3, () => below(variable, rng.pick([1, 1, 2, 3]))))
        live.set(add(Origin.Rule, 0, [-variable, ...inputs]), [-variable, ...inputs]);
    }
    const expected: number[] = [];
    for (let line = 1; line <= 120; line++) {
      for (const id of rng.sample([...live.keys()], 3)) {
        trace.delete(id, line);
        live.delete(id);
      }
      const lemma = [...below(8, rng.int(1, 3)), -rng.int(8, VARIABLES)];
      const reached = closure(lemma, [...live.values()], counts);
      const id = add(Origin.Lemma, line, lemma);
      if (reached) expected.push(line);
      else live.set(id, lemma);
      if (!reached) seen.accepted++;
      else if (reached.size > 300) seen.rejectedAfterRounds++;
    }
    trace.flush();
    const forward = new ForwardCheck(forwardTask(true, "skip"));
    for (const page of trace.pages) atOnce(forward.feed(page, VARIABLES));
    expect(forward.failures.map(({ line }) => line)).toEqual(expected);
  });
  expect(Math.min(seen.accepted, seen.rejectedAfterRounds)).toBeGreaterThan(30);
});
