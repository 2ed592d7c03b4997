// Pigeonhole and matching arguments. What holds on level 0 is read as inequalities: weight bodies,
// cliques of binary nogoods, and the nogoods over the variables of those. If they cannot hold even
// in fractions, the ones that it takes are derived in the proof and added up in one `p` step.
import { MAX_WEIGHT_SUM } from "../../base/limits.js";
import { STRIDE, type Work } from "../../base/work.js";
import { totalWeight, type WeightBody } from "../../model/weight-body.js";
import { encode } from "../engine.js";
import type { Search } from "../search.js";
import { cliquesOf } from "./cliques.js";
import { type Ledger, once, type Premise } from "./ledger.js";
import { type Inequality, Relaxation } from "./relaxation.js";

export interface NamedBody {
  readonly body: WeightBody;
  /** The true one of the body's two literals in the engine, and the same in the proof. */
  readonly literal: number;
  number(): number;
}

interface Row extends Inequality {
  /** Bounds what a checker's sum can gain from the row, for each unit of its multiplier. */
  readonly magnitude: number;
  /** Derives the premise that stands for the row. */
  derive(): Work<number>;
}

/** If it succeeds, the search has the empty nogood. */
export function* refuteBySum(
  search: Search,
  ledger: Ledger,
  bodies: readonly NamedBody[],
  effort: number,
): Work {
  const system = new System(search, ledger);
  const rows = yield* system.rowsOf(bodies);
  const multipliers = yield* new Relaxation(rows).refute(effort);
  const magnitude = multipliers?.reduce((sum, each, i) => sum + each * rows[i].magnitude, 0);
  if (!multipliers || Number(magnitude) > MAX_WEIGHT_SUM) return;
  const premises: Premise[] = [];
  for (const [i, row] of rows.entries()) {
    if (multipliers[i] > 0) premises.push([yield* row.derive(), multipliers[i]]);
  }
  ledger.sum(premises, [...system.facts]);
  search.engine.given([]).addNogood(false);
}

/** Literals here are the engine's. */
class System {
  /** The numbers of the literals that hold for good, and that derived rows were shortened by. */
  readonly facts = new Set<number>();
  private readonly search: Search;
  private readonly ledger: Ledger;

  constructor(search: Search, ledger: Ledger) {
    this.search = search;
    this.ledger = ledger;
  }

  *rowsOf(bodies: readonly NamedBody[]): Work<Row[]> {
    const { engine } = this.search;
    const rows: Row[] = [];
    const counted = new Set<number>();
    for (const body of bodies) {
      const row = this.bodyRow(body);
      if (row.degree <= 0 || row.literals.length === 0) continue;
      for (const literal of row.literals) counted.add(literal & ~1);
      if (rows.push(row) % 256 === 0) yield;
    }
    // The nogoods come over representatives, so these are tied to the atoms that they stand for.
    const atoms = [...counted];
    const representatives = engine.read(engine.given(atoms).representativeList()).slice();
    representatives.forEach((literal, i) => {
      if (literal === atoms[i]) return;
      counted.add(literal & ~1);
      rows.push(this.nogoodRow([literal, atoms[i] ^ 1]), this.nogoodRow([literal ^ 1, atoms[i]]));
    });
    const list = engine.read(engine.calls.nogoodList()).slice();
    const pairs: number[][] = [];
    const nogoods: number[][] = [];
    for (let at = 0, done = 0; at < list.length; at += 1 + list[at]) {
      (list[at] === 2 ? pairs : nogoods).push(Array.from(list.subarray(at + 1, at + 1 + list[at])));
      if (++done % STRIDE === 0) yield;
    }
    for (const clique of yield* cliquesOf(pairs)) {
      if (clique.length === 2) nogoods.push(clique);
      else {
        for (const literal of clique) counted.add(literal & ~1);
        rows.push(this.cliqueRow(clique));
      }
    }
    const relevant = nogoods.filter((nogood) => nogood.every((l) => counted.has(l & ~1)));
    return rows.concat(relevant.map((nogood) => this.nogoodRow(nogood)));
  }

  private bodyRow({ body, literal, number }: NamedBody): Row {
    const { ledger, facts } = this;
    const sign = literal & 1;
    const all = body.literals.map((each) => encode(each) ^ sign);
    const values = this.search.settled(all);
    const total = totalWeight(body);
    const met = body.weights.reduce((sum, weight, i) => (values[i] > 0 ? sum + weight : sum), 0);
    const refute = (nogood: number[]): Work => this.refute(nogood);
    return {
      literals: all.filter((_, i) => values[i] === 0),
      weights: body.weights.filter((_, i) => values[i] === 0),
      degree: (sign ? total - body.bound + 1 : body.bound) - met,
      magnitude: 2 * total + body.bound,
      *derive() {
        yield* refute([literal ^ 1]);
        for (const [i, each] of all.entries()) {
          const fact = values[i] > 0 ? each : each ^ 1;
          if (values[i] === 0 || facts.has(ledger.spell(fact))) continue;
          yield* refute([fact ^ 1]);
          facts.add(ledger.spell(fact));
        }
        return number();
      },
    };
  }

  private nogoodRow(nogood: number[]): Row {
    const literals = nogood.map((literal) => literal ^ 1);
    return {
      literals,
      degree: 1,
      magnitude: 3 * nogood.length,
      derive: () => this.deriveNogood(nogood),
    };
  }

  private *deriveNogood(nogood: number[]): Work<number> {
    yield* this.refute(nogood);
    return this.ledger.exceeds(nogood.map((literal) => -this.ledger.spell(literal)));
  }

  private cliqueRow(clique: number[]): Row {
    const literals = clique.map((literal) => literal ^ 1);
    const degree = clique.length - 1;
    return {
      literals,
      degree,
      magnitude: 3 * clique.length,
      derive: () => this.deriveClique(clique),
    };
  }

  /** Shows for ever longer prefixes that they do not have two true literals. */
  private *deriveClique(clique: number[]): Work<number> {
    const { ledger } = this;
    const numbers = clique.map(ledger.spell);
    let shorter = 0;
    for (let last = 1; last < clique.length; last++) {
      for (let i = 0; i < last; i++) {
        yield* this.refute([clique[i], clique[last]]);
        ledger.lemma([numbers[i], numbers[last]]);
      }
      const two = ledger.define(2, numbers.slice(0, last + 1));
      ledger.sum(shorter ? [once(two), once(-shorter)] : [once(two)], [-numbers[last]]);
      ledger.sum(
        [once(two)],
        numbers.slice(0, last).map((number) => -number),
      );
      ledger.lemma([two]);
      shorter = two;
    }
    return -shorter;
  }

  /** Brings into the proof what makes a nogood RUP, which propagation here refutes. */
  private *refute(nogood: number[]): Work {
    const status = yield* this.search.solve(nogood);
    if (status !== "inconsistent") throw new Error("a row of the relaxation does not hold");
  }
}
