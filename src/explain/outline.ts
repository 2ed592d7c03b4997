// A program as its author would see it: with names, and with constraints as constraints.
import { DirectiveKind } from "../model/directives.js";
import type { Program } from "../model/program.js";

export class Outline {
  readonly program: Program;
  private readonly rawNames = new Map<number, Uint8Array>();
  private readonly byHead = new Map<number, number[]>();
  private readonly falseAtoms: ReadonlySet<number>;

  constructor(program: Program) {
    this.program = program;
    const { directives, data } = program;
    for (let index = directives.count - 1; index >= 0; index--) {
      const condition = directives.literals(index);
      const isName = directives.kind(index) === DirectiveKind.Output && condition.length === 1;
      const text = directives.text(index);
      if (isName && condition[0] > 0 && text.length > 0) this.rawNames.set(condition[0], text);
    }
    for (let rule = 0; rule < program.ruleCount; rule++) {
      for (let i = program.headStart(rule); i < program.bodyStart(rule); i++) {
        const rules = this.byHead.get(data[i]);
        if (!rules) this.byHead.set(data[i], [rule]);
        else if (rules.at(-1) !== rule) rules.push(rule);
      }
    }
    this.falseAtoms = this.findFalseAtoms();
  }

  get hasNames(): boolean {
    return this.rawNames.size > 0;
  }

  isNamed(atom: number): boolean {
    return this.rawNames.has(atom);
  }

  name(atom: number): string {
    const bytes = this.rawNames.get(atom);
    return bytes ? decode(bytes) : `x_${atom}`;
  }

  rulesFor(atom: number): readonly number[] {
    return this.byHead.get(atom) ?? [];
  }

  /** Whether the atom is only there to head constraints, which smodels cannot write otherwise. */
  isFalseAtom(atom: number): boolean {
    return this.falseAtoms.has(atom);
  }

  isConstraint(rule: number): boolean {
    const { program } = this;
    return !program.isChoice(rule) && program.head(rule).every((atom) => this.isFalseAtom(atom));
  }

  /** Whether the rule has a single head atom, and no choice about it. */
  isNormal(rule: number): boolean {
    const { program } = this;
    return !program.isChoice(rule) && program.bodyStart(rule) - program.headStart(rule) === 1;
  }

  /** Atom 1 of smodels is one by convention. Any other has to be good for nothing else. */
  private findFalseAtoms(): Set<number> {
    const { program } = this;
    const isSmodels = program.format === "smodels";
    const hidden = [...program.assumptions]
      .map((literal) => -literal)
      .filter((atom) => atom > 0 && (!this.isNamed(atom) || this.name(atom) === "_false"));
    const found = new Set(
      hidden.filter((atom) => {
        return (isSmodels || atom === 1) && this.rulesFor(atom).every((r) => this.isNormal(r));
      }),
    );
    for (const literal of program.assumptions) found.delete(literal);
    for (let rule = 0; rule < program.ruleCount && found.size > 0; rule++) {
      for (const literal of program.body(rule)) found.delete(Math.abs(literal));
    }
    if (isSmodels && hidden.includes(1)) found.add(1);
    return found;
  }
}

const UTF8 = new TextDecoder("utf-8", { fatal: true });

/** Bytes that are not UTF-8 are spelled out, so that different names stay different. */
function decode(bytes: Uint8Array): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    const spell = (byte: number): string =>
      byte < 0x80 ? String.fromCharCode(byte) : `\\x${byte.toString(16)}`;
    return Array.from(bytes, spell).join("");
  }
}
