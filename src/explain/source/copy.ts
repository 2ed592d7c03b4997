import { DirectiveKind } from "../../model/directives.js";
import type { Program } from "../../model/program.js";
import { Marker, PREFIX } from "./instrument.js";
import { spanOf, splitAt, tokenize } from "./syntax/tokens.js";

export interface GroundFact {
  readonly name: string;
  /** The statements that give it. It is one suspect, since it holds while any of them is left. */
  readonly statements: number[];
}

/** An instrumented copy after grounding, with its markers read. Names are in Latin-1. */
export class Copy {
  readonly program: Program;
  /** The atom for each name of the user's program, or 0 if the grounder has made it a fact. */
  readonly atoms = new Map<string, number>();
  readonly names = new Map<number, string>();
  /** The atom that switches a statement on. */
  readonly switches = new Map<number, number>();
  /** For the atom of each instance, its marker. */
  readonly instances = new Map<number, string>();
  /** In the order of the source. */
  readonly facts: GroundFact[];
  open = 0;

  constructor(program: Program) {
    this.program = program;
    const { directives } = program;
    const facts = new Map<string, GroundFact>();
    for (let index = 0; index < directives.count; index++) {
      if (directives.kind(index) !== DirectiveKind.Output) continue;
      const { buffer, byteOffset, length } = directives.text(index);
      const name = Buffer.from(buffer, byteOffset, length).toString("latin1");
      const atom = directives.literals(index)[0] ?? 0;
      if (!name.startsWith(PREFIX)) {
        this.atoms.set(name, atom);
        if (atom > 0) this.names.set(atom, name);
      } else if (name.startsWith(Marker.Violated)) this.instances.set(atom, name);
      else if (name.startsWith(Marker.On)) this.switches.set(statementOf(name), atom);
      else if (name === Marker.Open) this.open = atom;
      else {
        const fact = name.slice(name.indexOf(",") + 1, -1).replace(/^"|"$/g, "");
        if (!facts.has(fact)) facts.set(fact, { name: fact, statements: [] });
        facts.get(fact)?.statements.push(statementOf(name));
      }
    }
    for (const { statements } of facts.values()) statements.sort((a, b) => a - b);
    this.facts = [...facts.values()].sort(
      (a, b) => a.statements[0] - b.statements[0] || naturally(a.name, b.name),
    );
  }

  /** The facts that are choices, by their atoms. One that also follows for sure is none. */
  freeFacts(): Map<number, GroundFact> {
    const free = new Map(this.facts.map((fact) => [this.atoms.get(fact.name) ?? 0, fact]));
    free.delete(0);
    return free;
  }

  /** The statements by the atoms of their switches, in the order of the source. */
  switched(): Map<number, number> {
    return new Map([...this.switches].sort(([a], [b]) => a - b).map(([id, atom]) => [atom, id]));
  }
}

/** Puts `p(9)` before `p(10)`. */
export const naturally = new Intl.Collator("en", { numeric: true }).compare;

export function statementOf(marker: string): number {
  return Number.parseInt(marker.slice(marker.indexOf("(") + 1), 10);
}

/** The values of the variables in the marker of an instance. */
export function valuesOf(marker: string): string[] {
  const [, ...values] = splitAt(tokenize(marker)[1].inner ?? [], ",");
  return values.map((tokens) => spanOf(marker, tokens));
}
