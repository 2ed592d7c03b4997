// The JSON file that says what each variable of a CNF means and where each clause came from.

import type { Work } from "../../base/work.js";
import type { ByteWriter } from "../../io/bytes/byte-writer.js";
import { type Formula, Ground } from "./formula.js";

const MAP_VERSION = 1;

const ORIGINS: Record<Ground, string> = {
  [Ground.Assumption]: "assumption",
  [Ground.Rule]: "rule",
  [Ground.Support]: "support",
  [Ground.Body]: "body",
  [Ground.WeightReason]: "weight-reason",
  [Ground.WeightCircuit]: "weight-circuit",
  [Ground.Loop]: "loop",
  [Ground.Unfounded]: "unfounded",
  [Ground.Sum]: "sum",
};

/** One entry a line, written as it goes, since the whole may be too long for one string. */
export function* writeMap(cnf: Formula, out: ByteWriter): Work {
  function* list(entries: Iterable<object>): Work {
    let separator = "\n";
    for (const entry of entries) {
      out.text(separator + JSON.stringify(entry));
      separator = ",\n";
      yield;
    }
  }
  out.ascii(`{"version":${MAP_VERSION},\n"variables":[`);
  yield* list(variableEntries(cnf));
  out.ascii('\n],\n"clauses":[');
  yield* list(clauseEntries(cnf));
  out.ascii("\n]}\n");
}

/** Gates are read off their clauses, each of which starts with the gate that it defines. */
function* variableEntries(cnf: Formula): Generator<object> {
  yield* cnf.variables();
  let latest = 0;
  for (const { origins, literals, ends, clauseCount } of cnf.blocks()) {
    for (let index = 0; index < clauseCount; index++) {
      if (origins.data[3 * index] !== Ground.WeightCircuit) continue;
      const variable = Math.abs(literals.data[ends.data[index]]);
      const weight = origins.data[3 * index + 1];
      if (variable !== latest && variable !== weight) yield { variable, kind: "gate", weight };
      latest = variable;
    }
  }
}

function* clauseEntries(cnf: Formula): Generator<object> {
  let clause = 0;
  for (const { origins } of cnf.blocks()) {
    for (let at = 0; at < origins.length; at += 3) {
      const ground = origins.data[at] as Ground;
      const [origin, ref, line] = [
        ORIGINS[ground],
        origins.data[at + 1],
        origins.data[at + 2] || undefined,
      ];
      clause++;
      if (ground === Ground.Assumption) yield { clause, origin, line };
      else if (ground === Ground.Rule) yield { clause, origin, rule: ref + 1, line };
      else if (ground === Ground.Support) yield { clause, origin, atom: ref, line };
      else if (ground < Ground.Loop) yield { clause, origin, variable: ref, line };
      else yield { clause, origin, ...cnf.claimed?.(ground, ref), line };
    }
  }
}
