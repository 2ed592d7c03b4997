// The ways in which an atom on a positive cycle can be derived. A support is a rule as seen from one
// component. It can derive its heads while none of its guards is false, and its terms that are
// neither false nor unfounded reach its bound. Literals here are the proof's, not representatives.
//
//   kind        guards                                     terms
//   Plain       the induced body                           the body's atoms in the component
//   HeadCycle   the body's literals, and the negated       the same
//               head atoms of other components
//   Weight      the negated head atoms of other components the whole body
import { type Adjacency, adjacency } from "../../base/graph.js";
import { IntList } from "../../base/int-list.js";
import { weightBodyOf } from "../../model/weight-body.js";
import type { Bodies } from "../encode/bodies.js";
import { encode } from "../search/literals.js";

export const SupportKind = { Plain: 0, HeadCycle: 1, Weight: 2 } as const;

export interface Supports {
  readonly components: Int32Array;
  readonly kinds: Int32Array;
  /** 1 if a true head atom keeps the support from deriving the others. */
  readonly disjunctive: Int32Array;
  readonly heads: Adjacency;
  readonly guards: Adjacency;
  readonly terms: Adjacency;
  /** Parallel to `terms.items`. */
  readonly weights: Int32Array;
  /** The weight of all terms, less the bound. */
  readonly slacks: Float64Array;
  /** For each atom, its supports. */
  readonly byHead: Adjacency;
  /** For each atom, the supports of its component that have it as a term, each with its weight. */
  readonly dependents: Adjacency;
}

class ListsBuilder {
  readonly starts = new IntList();
  readonly items = new IntList();

  constructor() {
    this.endList();
  }

  endList(): void {
    this.starts.push(this.items.length);
  }

  build(): Adjacency {
    return { starts: this.starts.view(), items: this.items.view() };
  }
}

export function findSupports(bodies: Bodies, components: Int32Array): Supports {
  const { program } = bodies;
  const { data } = program;
  const kinds = new IntList();
  const disjunctive = new IntList();
  const heads = new ListsBuilder();
  const guards = new ListsBuilder();
  const terms = new ListsBuilder();
  const weights = new IntList();
  const slacks: number[] = [];

  /** `position` is that of one of the head atoms just pushed. */
  const endSupport = (rule: number, position: number, several: boolean): void => {
    const component = components[data[position]];
    const choice = program.isChoice(rule);
    let kind: number = several && !choice ? SupportKind.HeadCycle : SupportKind.Plain;
    let slack = 0;
    if (program.isWeight(rule)) {
      kind = SupportKind.Weight;
      const sum = weightBodyOf(program, rule);
      terms.items.pushAll(sum.literals.map(encode));
      weights.pushAll(sum.weights);
      slack = sum.weights.reduce((total, weight) => total + weight, -sum.bound);
    } else {
      for (let i = program.bodyStart(rule), end = program.bodyEnd(rule); i < end; i++) {
        if (kind === SupportKind.HeadCycle) guards.items.push(encode(data[i]));
        if (data[i] < 0 || components[data[i]] !== component) continue;
        terms.items.push(2 * data[i]);
        weights.push(1);
      }
    }
    if (kind === SupportKind.Plain) guards.items.push(2 * bodies.inducedBodies[position]);
    else if (!choice) {
      for (const atom of program.head(rule)) {
        if (components[atom] !== component) guards.items.push(encode(-atom));
      }
    }
    kinds.push(kind);
    disjunctive.push(several && !choice ? 1 : 0);
    slacks.push(slack);
    heads.endList();
    guards.endList();
    terms.endList();
  };

  for (let rule = 0; rule < program.ruleCount; rule++) {
    const start = program.headStart(rule);
    const end = program.bodyStart(rule);
    if (end - start === 1) {
      if (components[data[start]] === 0) continue;
      heads.items.push(data[start]);
      endSupport(rule, start, false);
    } else if (end > start) {
      const groups = new Map<number, { position: number; atoms: Set<number> }>();
      for (let position = start; position < end; position++) {
        const component = components[data[position]];
        if (component === 0) continue;
        const group = groups.get(component) ?? { position, atoms: new Set<number>() };
        group.atoms.add(data[position]);
        groups.set(component, group);
      }
      for (const { position, atoms } of groups.values()) {
        heads.items.pushAll([...atoms]);
        endSupport(rule, position, atoms.size > 1);
      }
    }
  }

  const lists = { heads: heads.build(), guards: guards.build(), terms: terms.build() };
  return {
    components,
    kinds: kinds.view(),
    disjunctive: disjunctive.view(),
    weights: weights.view(),
    slacks: Float64Array.from(slacks),
    ...lists,
    ...invert(lists.heads, lists.terms, weights.data, components),
  };
}

function invert(
  heads: Adjacency,
  terms: Adjacency,
  weights: Int32Array,
  components: Int32Array,
): Pick<Supports, "byHead" | "dependents"> {
  const count = heads.starts.length - 1;
  const byHead = adjacency(components.length, (add) => {
    for (let support = 0; support < count; support++) {
      for (let i = heads.starts[support]; i < heads.starts[support + 1]; i++) {
        add(heads.items[i], support);
      }
    }
  });
  const dependents = adjacency(components.length, (add) => {
    for (let support = 0; support < count; support++) {
      const component = components[heads.items[heads.starts[support]]];
      for (let i = terms.starts[support]; i < terms.starts[support + 1]; i++) {
        const literal = terms.items[i];
        if (literal & 1 || components[literal >> 1] !== component) continue;
        add(literal >> 1, support);
        add(literal >> 1, weights[i]);
      }
    }
  });
  return { byHead, dependents };
}
