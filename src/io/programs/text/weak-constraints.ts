import { IntList, type Ints } from "../../../base/int-list.js";
import { DirectiveKind } from "../../../model/directives.js";
import type { ProgramBuilder } from "../../../model/program-builder.js";
import type { Atoms } from "./atoms.js";
import type { Lexer } from "./lexer.js";
import { NameTable } from "./name-table.js";

export interface CostTuple {
  readonly weight: number;
  readonly priority: number;
  readonly terms: string;
}

/** `weight@priority, terms`. */
export function readCostTuple(lexer: Lexer, sign = 1): CostTuple {
  const weight = sign * lexer.integer("a weight");
  const priority = lexer.accept("@") ? lexer.integer("a priority") : 0;
  return { weight, priority, terms: lexer.furtherTerms() };
}

/** Turns weak constraints and the elements of `#minimize`, which share tuples, into statements. */
export class WeakConstraints {
  private readonly tuples = new NameTable();
  /** Tuple, weight, priority, length and body of each. */
  private readonly entries = new IntList();

  add({ weight, priority, terms }: CostTuple, body: Ints): void {
    const key = Buffer.from(`${weight}@${priority}${terms}`, "latin1");
    const tuple = this.tuples.find(key) || this.tuples.add(key);
    this.entries.pushAll([tuple, weight, priority, body.length]);
    this.entries.pushAll(body);
  }

  /** A tuple costs once however many of its bodies hold, so several bodies share a helper atom. */
  addTo(builder: ProgramBuilder, atoms: Atoms): void {
    const { data, length } = this.entries;
    const uses = new Int32Array(this.tuples.count + 1);
    for (let at = 0; at < length; at += 4 + data[at + 3]) uses[data[at]]++;
    const counted = new Uint8Array(uses.length);
    const levels = new Map<number, { numbers: number[]; literals: number[] }>();
    for (let at = 0; at < length; at += 4 + data[at + 3]) {
      const [tuple, weight, priority, size] = data.subarray(at, at + 4);
      const direct = uses[tuple] === 1 && size === 1;
      const literal = direct ? data[at + 4] : atoms.helper(`tuple ${tuple}`);
      if (!direct) builder.addPlain([literal], data.subarray(at + 4, at + 4 + size));
      if (counted[tuple]) continue;
      counted[tuple] = 1;
      const level = levels.get(priority) ?? { numbers: [priority], literals: [] };
      levels.set(priority, level);
      level.numbers.push(weight);
      level.literals.push(literal);
    }
    for (const { numbers, literals } of levels.values()) {
      builder.directives.add(DirectiveKind.Minimize, numbers, literals);
    }
  }
}
