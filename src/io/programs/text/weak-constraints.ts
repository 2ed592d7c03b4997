import { IntList } from "../../../base/int-list.js";
import { DirectiveKind } from "../../../model/directives.js";
import type { ProgramBuilder } from "../../../model/program-builder.js";
import type { Atoms } from "./atoms.js";
import type { Lexer } from "./lexer.js";
import { NameTable } from "./name-table.js";

/** Turns `:~ body. [weight@priority, terms]` into minimize statements. */
export class WeakConstraints {
  private readonly tuples = new NameTable();
  /** Tuple, weight, priority, length and body of each. */
  private readonly entries = new IntList();

  /** Reads the bracket that follows `body`. */
  read(lexer: Lexer, body: IntList): void {
    lexer.expect("[");
    const weight = lexer.integer("a weight");
    const priority = lexer.accept("@") ? lexer.integer("a priority") : 0;
    const parts: Uint8Array[] = [Buffer.from(`${weight}@${priority}`)];
    while (lexer.accept(",")) parts.push(Buffer.from(","), lexer.readTerm());
    lexer.expect("]");
    const key = Buffer.concat(parts);
    const tuple = this.tuples.find(key) || this.tuples.add(key);
    this.entries.pushAll([tuple, weight, priority, body.length]);
    this.entries.pushAll(body.data, 0, body.length);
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
