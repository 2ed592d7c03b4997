// The ways in which an atom on a positive cycle can be derived. A support is a rule as seen from one
// component. It can derive its heads while none of its guards is false, and its terms that are
// neither false nor unfounded reach its bound. Literals here are the proof's.
//
//   kind        guards                                     terms
//   PLAIN       the induced body                           the body's atoms in the component
//   HEAD_CYCLE  the body's literals, and the negated       the same
//               head atoms of other components
//   WEIGHT      the negated head atoms of other components the whole body
//
// Invariant: an atom that the program assumes false is in no component.
import { inducedBodies } from "./completion";
import { cycles, Groups } from "./graph";
import { allocate, List, list, noTable, Table } from "./memory";
import {
  atoms,
  bodyEnd,
  bodyStart,
  data,
  encode,
  headSize,
  headStart,
  isChoice,
  isWeight,
  literalOf,
  readSum,
  ruledOut,
  rules,
  terms,
  totalWeight,
  weightOf,
} from "./program";

export const PLAIN: u8 = 0;
const HEAD_CYCLE: u8 = 1;
export const WEIGHT: u8 = 2;

@unmanaged
export class Support {
  /** The weight of all terms, less the bound. */
  fullSlack: i64;
  /** The same without the terms that have lost their source. */
  slack: i64;
  /** For a plain support, the search's literal for its one guard. */
  guard: i32;
  kind: u8;
  /** Whether a true head atom keeps it from deriving the others. */
  disjunctive: bool;
  headCount: i32;
  guardCount: i32;
  termCount: i32;

  @inline get heads(): Table<i32> {
    return changetype<Table<i32>>(changetype<usize>(this) + offsetof<Support>());
  }

  @inline get guards(): Table<i32> {
    return this.heads.from(this.headCount);
  }

  /** Pairs of literal and weight. */
  @inline get terms(): Table<i32> {
    return this.guards.from(this.guardCount);
  }
}

/** By atom: its component of the positive dependency graph, or 0 if it is on no cycle. */
export let components = noTable<i32>();
export const supports = list<Support>();
export let hasHeadCycles = false;
/** Pairs of component and position, for the cyclic atoms of one head. */
const cyclicHeads = list<u64>();
const words = list<i32>();

export function findSupports(): void {
  findComponents();
  for (let rule = 0, passed = 0; rule < rules; passed += headSize(rule++)) {
    cyclicHeads.length = 0;
    for (let i = headStart(rule); i < bodyStart(rule); i++) {
      if (components[data[i]]) cyclicHeads.push(((components[data[i]] as u64) << 32) | (i as u64));
    }
    if (cyclicHeads.length > 1) cyclicHeads.sort();
    for (let next = 0; next < cyclicHeads.length; ) {
      const first = cyclicHeads[next];
      words.length = 0;
      for (; next < cyclicHeads.length && cyclicHeads[next] >> 32 === first >> 32; next++) {
        words.push(data[cyclicHeads[next] as i32]);
      }
      dropRepeats(words);
      const position = first as i32;
      addSupport(
        rule,
        components[data[position]],
        inducedBodies[passed + position - headStart(rule)],
      );
    }
  }
}

function dropRepeats(items: List<i32>): void {
  if (items.length < 2) return;
  items.sort();
  let kept = 1;
  for (let i = 1; i < items.length; i++) if (items[i] !== items[kept - 1]) items[kept++] = items[i];
  items.length = kept;
}

/** A rule with several head atoms is a node too, which keeps the graph linear. */
function findComponents(): void {
  let nodes = atoms + 1;
  for (let rule = 0; rule < rules; rule++) nodes += i32(headSize(rule) > 1);
  const graph = Groups.create(nodes);
  while (graph.wantsPass()) {
    for (let rule = 0, node = atoms; rule < rules; rule++) {
      if (headSize(rule) > 0) addEdges(graph, rule, headSize(rule) > 1 ? ++node : 0);
    }
  }
  components = cycles(graph);
  graph.free();
}

function addEdges(graph: Groups, rule: i32, node: i32): void {
  for (let i = headStart(rule); i < bodyStart(rule) && node; i++) {
    if (!ruledOut[data[i]]) graph.add(data[i], node);
  }
  const from = node ? node : data[headStart(rule)];
  if (!node && ruledOut[from]) return;
  for (let i = bodyStart(rule), end = bodyEnd(rule); i < end; i++) {
    if (data[i] > 0) graph.add(from, data[i]);
  }
}

/** `words` holds the heads, and `body` is the induced body for one of them. */
function addSupport(rule: i32, component: i32, body: i32): void {
  const headCount = words.length;
  const disjunctive = headCount > 1 && !isChoice(rule);
  const kind = isWeight(rule) ? WEIGHT : disjunctive ? HEAD_CYCLE : PLAIN;
  const end = bodyEnd(rule);
  if (kind === PLAIN) words.push(2 * body);
  else if (!isChoice(rule)) {
    for (let i = headStart(rule); i < bodyStart(rule); i++) {
      if (components[data[i]] !== component) words.push(2 * data[i] + 1);
    }
    for (let i = bodyStart(rule); i < end && kind === HEAD_CYCLE; i++) words.push(encode(data[i]));
  }
  const guardCount = words.length - headCount;
  let slack: i64 = 0;
  if (kind === WEIGHT) {
    const bound = readSum(rule);
    slack = totalWeight() - bound;
    for (let i = 0; i < terms.length; i++) {
      words.pushPair(literalOf(terms[i]), weightOf(terms[i]) as i32);
    }
  } else {
    for (let i = bodyStart(rule); i < end; i++) {
      if (data[i] > 0 && components[data[i]] === component) words.pushPair(2 * data[i], 1);
    }
  }
  const support = changetype<Support>(allocate(offsetof<Support>() + 4 * words.length));
  support.fullSlack = slack;
  support.slack = slack;
  support.kind = kind;
  support.disjunctive = disjunctive;
  support.headCount = headCount;
  support.guardCount = guardCount;
  support.termCount = (words.length - headCount - guardCount) >> 1;
  for (let i = 0; i < words.length; i++) support.heads[i] = words[i];
  supports.push(support);
  if (disjunctive) hasHeadCycles = true;
}
