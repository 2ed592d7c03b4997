import { StepCode } from "../model/steps.js";
import { type Clauses, FLAGS, Flag, GLUE_SHIFT, HEADER, SIZE, TAG } from "./clauses.js";
import type { ProofLog } from "./proof-log.js";

const KEPT_GLUE = 2;
const FRACTION = 0.5;
const AGE = 1;

/** Deletes the less promising learned clauses: those of high glue that were not used lately. */
export function forget(clauses: Clauses, log: ProofLog, conflicts: number): void {
  const { data, length } = clauses.arena;
  const candidates: number[] = [];
  for (let clause = HEADER; clause < length; clause += HEADER + data[clause + SIZE]) {
    const flags = data[clause + FLAGS];
    if (!(flags & Flag.Learned) || flags >> GLUE_SHIFT <= KEPT_GLUE) continue;
    if (clauses.implied(clause) === 0) candidates.push(clause);
  }
  const cost = (clause: number): number =>
    (data[clause + FLAGS] >> GLUE_SHIFT) * (((conflicts - data[clause + TAG]) | 0) + 100) ** AGE;
  const costs = Float64Array.from(candidates, cost);
  const threshold = costs.slice().sort()[Math.floor(costs.length * (1 - FRACTION))];
  candidates.forEach((clause, index) => {
    if (costs[index] < threshold) return;
    const start = clause + HEADER;
    if (data[clause + FLAGS] & Flag.Logged) {
      log.clause(StepCode.Delete, data, start, start + data[clause + SIZE]);
    }
    clauses.discard(clause);
  });
  clauses.collect();
}
