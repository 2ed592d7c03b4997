// A ground program. A literal is an atom or its negative.
import type { Sum } from "./sums.js";
import { Sets, Table } from "./tables.js";

export class Program {
  /** Rules count from 1. */
  ruleCount = 0;
  /** The largest atom in any statement. */
  maxAtom = 0;
  readonly heads = new Sets();
  /** A rule has a plain body or a weight body. */
  readonly bodies = new Sets();
  readonly sums = new Map<number, Sum>();
  /** The heads of more than 32 atoms, in the order of the file. */
  readonly wideHeads = new Map<number, number[]>();
  /** The literals that every answer set must have. */
  readonly assumed = new Set<number>();
  private readonly choices = new Table();
  /** Each head atom has a chain of links, and each link a rule and the link before it. */
  private readonly links = { count: 0, last: new Table(), before: new Table(), rule: new Table() };

  add(isChoice: boolean, head: number[], body: number[] | Sum): void {
    const { links } = this;
    const rule = ++this.ruleCount;
    const atoms = head.length > 1 ? [...new Set(head)] : head;
    this.heads.set(rule, atoms);
    if (atoms.length > 32) this.wideHeads.set(rule, atoms);
    if (isChoice) this.choices.set(rule, 1);
    if (Array.isArray(body)) this.bodies.set(rule, body);
    else this.sums.set(rule, body);
    for (const atom of atoms) {
      links.rule.set(++links.count, rule);
      links.before.set(links.count, links.last.get(atom));
      links.last.set(atom, links.count);
    }
  }

  isChoice(rule: number): boolean {
    return this.choices.get(rule) === 1;
  }

  /** The rules that have the atom in their head. */
  rulesFor(atom: number): number[] {
    const { last, before, rule } = this.links;
    const rules: number[] = [];
    for (let link = last.get(atom); link !== 0; link = before.get(link)) rules.push(rule.get(link));
    return rules;
  }

  /** If the atom has one rule, and that is normal, its body: the two are then equivalent. */
  onlyBody(atom: number): Int32Array | undefined {
    const link = this.links.last.get(atom);
    const rule = this.links.rule.get(link);
    if (link === 0 || this.links.before.get(link) !== 0) return undefined;
    const isNormal =
      !this.isChoice(rule) && !this.sums.has(rule) && this.heads.get(rule).length === 1;
    return isNormal ? this.bodies.get(rule) : undefined;
  }
}
