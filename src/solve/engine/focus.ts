// Turns the search to the neighbourhood of its assumptions. Where a lemma needs only a few conflicts
// in one corner of a large program, the search would otherwise decide all the rest first.
//
// Invariant: no variable is added after the first call.
import { hidden, levelEnds, trail, trailSize, values, variables } from "./assignment";
import { axiomLiterals, axiomSize, axioms, nextAxiom } from "./axioms";
import { clearGathered, gather, gathered } from "./bodies";
import { searchLiterals } from "./equivalences";
import { Groups } from "./graph";
import { putFirst, topActivity } from "./order";

const MOST_LOOKS = 1000;
/** A wider axiom says little about what belongs together. */
const WIDEST = 64;

/** For each variable of the search, its axioms. */
let byVariable: Groups | null = null;
let looks = 0;

/** On level 1: puts first the open variables that a short breadth-first walk from there meets. */
export function focus(): void {
  if (!byVariable) byVariable = groupAxioms();
  const groups = changetype<Groups>(byVariable);
  assert(groups.keys === variables);
  looks = 0;
  for (let i = levelEnds[0]; i < trailSize; i++) lookAround(groups, trail[i] >> 1);
  const top = topActivity();
  for (let i = 0; i < gathered.length; i++) {
    lookAround(groups, gathered[i] >> 1);
    if (!hidden[gathered[i] >> 1]) putFirst(gathered[i] >> 1, top, i);
  }
  clearGathered();
}

function groupAxioms(): Groups {
  const groups = Groups.create(variables);
  while (groups.wantsPass()) {
    for (let axiom = 0; axiom < axioms.length; axiom = nextAxiom(axiom)) {
      for (let i = 0, size = axiomSize(axiom); i < size && size <= WIDEST; i++) {
        groups.add(searchLiterals[axiomLiterals(axiom)[i]] >> 1, axiom);
      }
    }
  }
  return groups;
}

function lookAround(groups: Groups, variable: i32): void {
  const end = groups.starts[variable + 1];
  for (let next = groups.starts[variable]; next < end && looks < MOST_LOOKS; next++) {
    const axiom = groups.items[next];
    for (let i = 0; i < axiomSize(axiom); i++) {
      const literal = searchLiterals[axiomLiterals(axiom)[i]];
      if (values[literal] === 0) gather(literal & ~1);
    }
    looks += axiomSize(axiom);
  }
}
