// Edges must form no cycle while their conditions hold. As rules: a node is founded once each edge
// into it is off or comes from a founded node, and every node must be founded. The new atoms follow
// from the old ones, so the answer sets stay one for one.
import { IntList, type Ints } from "../../base/int-list.js";
import type { Program } from "../../model/program.js";
import { ProgramBuilder } from "../../model/program-builder.js";

export class Edges {
  private readonly nodes = new Map<number | string, number>();
  /** Source, target, length and condition of each. */
  private readonly entries = new IntList();

  add(source: number | string, target: number | string, condition: Ints): void {
    for (const node of [source, target]) {
      if (!this.nodes.has(node)) this.nodes.set(node, this.nodes.size);
      this.entries.push(this.nodes.get(node) as number);
    }
    this.entries.push(condition.length);
    this.entries.pushAll(condition);
  }

  /** The program with those rules. `numberOf` gives its number for an atom of a condition. */
  addTo(program: Program, numberOf = (atom: number): number => atom): Program {
    const { data, length } = this.entries;
    if (length === 0) return program;
    const conditionAt = (at: number): Int32Array => data.subarray(at + 3, at + 3 + data[at + 2]);
    let largest = 0;
    for (let at = 0; at < length; at += 3 + data[at + 2]) {
      for (const literal of conditionAt(at))
        largest = Math.max(largest, numberOf(Math.abs(literal)));
    }
    const builder = ProgramBuilder.extending(program, largest);
    const founded = Int32Array.from(this.nodes, () => builder.freshAtom());
    const needs = Array.from(founded, (): number[] => []);
    for (let at = 0; at < length; at += 3 + data[at + 2]) {
      const harmless = builder.freshAtom();
      needs[data[at + 1]].push(harmless);
      builder.addPlain([harmless], [founded[data[at]]]);
      for (const literal of conditionAt(at)) {
        builder.addPlain([harmless], [-Math.sign(literal) * numberOf(Math.abs(literal))]);
      }
    }
    founded.forEach((atom, node) => {
      builder.addPlain([atom], needs[node]);
      builder.addPlain([], [-atom]);
    });
    return builder.build();
  }
}
