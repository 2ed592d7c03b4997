// The JSON file that says what each variable of a CNF means and where each clause came from.

import type { Ints } from "../../base/int-list.js";
import type { Work } from "../../base/work.js";
import type { ByteWriter } from "../../io/bytes/byte-writer.js";
import { Origin, VariableKind } from "../../kernel/index.js";
import { Names } from "../../model/names.js";
import { ABSENT_ATOM, type Cnf, WEIGHT_CIRCUIT, WEIGHT_REASON } from "./cnf.js";

const MAP_VERSION = 1;

/** One entry a line, written as it goes, since the whole may be too long for one string. */
export function* writeMap(cnf: Cnf, out: ByteWriter): Work {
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

function* variableEntries(cnf: Cnf): Generator<object> {
  const { variables, bodies, source } = cnf.theory;
  const names = new Names(source);
  const dimacs = (literals: Ints): number[] => Array.from(literals, (l) => cnf.literal(l));
  // Downwards, since a definition's members are lower and may get their numbers only here.
  for (let variable = variables.count; variable > 0; variable--) {
    if (cnf.numberOf(variable) === 0) continue;
    const kind = variables.kind(variable);
    if (kind === VariableKind.Body || kind === VariableKind.Extension) {
      dimacs(bodies.table.get(variables.ref(variable)));
    } else if (kind !== VariableKind.Atom) dimacs(bodies.weightsOf(variable).literals);
  }
  for (let index = 1; index <= variables.count; index++) {
    const variable = cnf.numberOf(index);
    if (variable === 0) continue;
    const kind = variables.kind(index);
    const ref = variables.ref(index);
    const proofVariable = variables.nameOf(index) || undefined;
    if (kind === VariableKind.Atom)
      yield { variable, kind: "atom", atom: ref, name: names.given(ref) };
    else if (kind === VariableKind.Body || kind === VariableKind.Extension) {
      const literals = dimacs(bodies.table.get(ref));
      yield {
        variable,
        kind: kind === VariableKind.Body ? "body" : "extension",
        literals,
        proofVariable,
      };
    } else {
      const { literals, weights, bound } = bodies.weightsOf(index);
      yield { variable, kind: "weight", literals: dimacs(literals), weights, bound, proofVariable };
    }
  }
  yield* otherVariables(cnf);
}

/** Gates and absent atoms have no internal variable, so they are read off their clauses. */
function* otherVariables(cnf: Cnf): Generator<object> {
  let latest = 0;
  for (let clause = 1; clause <= cnf.clauseCount; clause++) {
    const [origin, ref] = cnf.origins.data.subarray(3 * clause - 3, 3 * clause);
    if (origin === ABSENT_ATOM) yield { variable: ref, kind: "absent" };
    if (origin !== WEIGHT_CIRCUIT) continue;
    const variable = Math.abs(cnf.clause(clause)[0]);
    const weight = cnf.numberOf(ref);
    if (variable !== latest && variable !== weight) yield { variable, kind: "gate", weight };
    latest = variable;
  }
}

function* clauseEntries(cnf: Cnf): Generator<object> {
  for (let clause = 1; clause <= cnf.clauseCount; clause++) {
    const [origin, ref, line] = cnf.origins.data.subarray(3 * clause - 3, 3 * clause);
    yield { clause, ...describeOrigin(cnf, origin, ref), line: line || undefined };
  }
}

function describeOrigin(cnf: Cnf, origin: number, ref: number): object {
  const { theory } = cnf;
  if (origin === Origin.Assumption) return { origin: "assumption" };
  if (origin === ABSENT_ATOM) return { origin: "support", atom: ref };
  if (origin === Origin.BodyDefinition) return { origin: "body", variable: cnf.numberOf(ref) };
  if (origin === WEIGHT_REASON) return { origin: "weight-reason", variable: cnf.numberOf(ref) };
  if (origin === WEIGHT_CIRCUIT) return { origin: "weight-circuit", variable: cnf.numberOf(ref) };
  const subject = theory.claimAt(ref)[0];
  if (origin === Origin.Rule) return { origin: "rule", rule: subject + 1 };
  if (origin === Origin.Support) return { origin: "support", atom: theory.variables.ref(subject) };
  const atoms = Array.from(theory.sets.get(subject), (atom) => theory.variables.ref(atom));
  return { origin: origin === Origin.Unfounded ? "unfounded" : "loop", atoms };
}
