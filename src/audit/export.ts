// Reads a CNF and its map side by side, so that neither has to fit in memory.
import { demand, END, type Input, LARGEST } from "./input.js";

/** An entry of the map. Nothing about its fields is known until they have been looked at. */
export type Entry = Readonly<Record<string, unknown>>;

export function integerOf(value: unknown, least = -LARGEST, most = LARGEST): number {
  const isInRange =
    Number.isInteger(value) && (value as number) >= least && (value as number) <= most;
  demand(isInRange, "a number in its entry of the map is missing or out of range");
  return value as number;
}

export function integersOf(value: unknown, least?: number): number[] {
  demand(Array.isArray(value), "its entry of the map lacks a list");
  return value.map((each) => integerOf(each, least));
}

export interface ExportListener {
  /** Hears of every variable before any clause. */
  variable(entry: Entry): void;
  clause(literals: number[], entry: Entry): void;
}

const BATCH = 1000;

export async function readExport(cnf: Input, map: Input, listener: ExportListener): Promise<void> {
  const skipComments = (): void => {
    while (cnf.accept("c")) cnf.skipLine();
  };
  const [variableCount, clauseCount] = await cnf.once(() => {
    skipComments();
    if (!cnf.accept("p") || !cnf.accept("cnf")) cnf.fail('this is not a CNF: it lacks "p cnf"');
    return [cnf.integer(0), cnf.integer(0)];
  });
  const waiting: Entry[] = [];
  let done = 0;
  const takeClauses = async (): Promise<void> => {
    let next = 0;
    await cnf.repeat(() => {
      if (next === waiting.length) return false;
      skipComments();
      demand(cnf.next() !== END, "the map has more clauses than the CNF");
      const literals = cnf.list();
      demand(waiting[next].clause === ++done, "the map does not list the clauses in order");
      listener.clause(literals, waiting[next++]);
      const fits = literals.every((l) => Math.abs(l) <= variableCount);
      demand(fits, "a variable is beyond the CNF's header");
      return true;
    });
    waiting.length = 0;
  };

  const seen = new Set<unknown>();
  if (!(await map.once(() => map.accept("{")))) map.fail("this is not a map from to-dimacs");
  do {
    const key = await map.once(() => map.json());
    await map.once(() => map.expect(":"));
    if (seen.has(key)) map.fail(`the map has ${key} twice`);
    seen.add(key);
    if (key === "variables" || key === "clauses") {
      await map.once(() => map.expect("["));
      for (let goesOn = !(await map.once(() => map.accept("]"))); goesOn; ) {
        await map.repeat(() => {
          const entry: Entry = Object(map.json());
          goesOn = map.accept(",");
          if (!goesOn) map.expect("]");
          if (key === "variables") listener.variable(entry);
          else waiting.push(entry);
          return goesOn && (key === "variables" || waiting.length % BATCH !== 0);
        });
        if (seen.has("variables")) await takeClauses();
      }
    } else if ((await map.once(() => map.json())) !== 1 && key === "version")
      map.fail("only version 1 of the map is known");
  } while (await map.once(() => map.accept(",")));
  await map.once(() => map.expect("}"));
  if ((await map.once(() => map.next())) !== END) map.fail("the map has ended before this line");
  if (!seen.has("version")) map.fail("the map has no version");
  await cnf.once(skipComments);
  demand(cnf.next() === END, "the CNF has more clauses than the map");
  demand(done === clauseCount, `the CNF has ${done} clauses, and its header says ${clauseCount}`);
}
