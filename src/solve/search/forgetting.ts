import { IntList } from "../../base/int-list.js";
import { StepCode } from "../../model/steps.js";
import type { ProofLog } from "../log/proof-log.js";
import { type Clauses, FLAGS, Flag, GLUE_SHIFT, HEADER, SIZE, TAG } from "./clauses.js";

// Propagation takes most of the time, and its cost follows the number of learned clauses. Keeping
// twice as many as this saved fewer conflicts than it cost.
const FIRST_INTERVAL = 1000;
const INTERVAL_GROWTH = 20;
/** A large program waits longer, since each round also moves and watches all of its clauses. */
const WORDS_PER_CONFLICT = 500;
/** Clauses of no more glue than this stay for good. */
const LASTING_GLUE = 2;
/** Added to every age, so that glue also tells apart the clauses that were just used. */
const LEAST_AGE = 100;

/** From time to time deletes half of the learned clauses: those of high glue and long unused. */
export class Forgetting {
  private readonly clauses: Clauses;
  private readonly log: ProofLog;
  private readonly candidates = new IntList();
  private interval: number;
  private next: number;

  constructor(clauses: Clauses, log: ProofLog) {
    this.clauses = clauses;
    this.log = log;
    this.interval = FIRST_INTERVAL + Math.floor(clauses.arena.length / WORDS_PER_CONFLICT);
    this.next = this.interval;
  }

  isDue(conflicts: number): boolean {
    return conflicts >= this.next;
  }

  run(conflicts: number): void {
    this.interval += INTERVAL_GROWTH;
    this.next = conflicts + this.interval;
    const { clauses } = this;
    const { data } = clauses.arena;
    const candidates = this.findCandidates();
    const burdens = Float64Array.from(candidates, (clause) => {
      const age = (conflicts - data[clause + TAG]) | 0;
      return (data[clause + FLAGS] >> GLUE_SHIFT) * (age + LEAST_AGE);
    });
    const median = burdens.toSorted()[burdens.length >> 1];
    candidates.forEach((clause, index) => {
      if (burdens[index] < median) return;
      const start = clause + HEADER;
      if (data[clause + FLAGS] & Flag.Logged) {
        this.log.clause(StepCode.Delete, data, start, start + data[clause + SIZE]);
      }
      clauses.discard(clause);
    });
    clauses.collect();
  }

  private findCandidates(): Int32Array {
    const { clauses, candidates } = this;
    const { data, length } = clauses.arena;
    candidates.clear();
    for (let clause = HEADER; clause < length; clause += HEADER + data[clause + SIZE]) {
      const flags = data[clause + FLAGS];
      if (!(flags & Flag.Learned) || flags >> GLUE_SHIFT <= LASTING_GLUE) continue;
      if (clauses.implied(clause) === 0) candidates.push(clause);
    }
    return candidates.view();
  }
}
