// Look-ups between the atoms of a ground copy and the statements of the source.
import { addTo } from "../lists.js";
import type { Statement } from "./statements.js";
import { bodyAtoms, type Shape, shapeOf } from "./syntax/shape.js";
import {
  ANY,
  type Bindings,
  evaluate,
  instantiate,
  isGround,
  match,
  numberOf,
  overlaps,
  parseTerm,
  signatureOf,
  spell,
  type Term,
} from "./syntax/terms.js";
import { spanOf, splitAt, tokenize } from "./syntax/tokens.js";

/** A statement with values for some of its variables. */
export interface Use {
  readonly id: number;
  readonly bindings: Bindings;
}

const ORDERS: Record<string, (a: number, b: number) => boolean> = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

function predicateOf(text: string): string {
  return /^-?\s*[\w']*/.exec(text)?.[0].replace(/\s/g, "") ?? "";
}

export class Catalog {
  readonly statements: readonly Statement[];
  readonly constants = new Map<string, Term>();
  /** As in `Copy`. */
  private readonly atoms: ReadonlyMap<string, number>;
  private readonly names = new Map<string, string[]>();
  private readonly matches = new Map<string, string | undefined>();
  private readonly shapes = new Map<number, Shape>();
  /** By predicate name: the rules, and the facts that are not `free`. */
  private readonly byHead = new Map<string, number[]>();

  constructor(
    statements: readonly Statement[],
    constants: readonly string[],
    atoms: ReadonlyMap<string, number>,
    free: ReadonlySet<number>,
  ) {
    this.statements = statements;
    this.atoms = atoms;
    for (const name of atoms.keys()) addTo(this.names, predicateOf(name), name);
    const definitions: string[] = [];
    for (const [id, { kind, text, parameters }] of statements.entries()) {
      for (const name of parameters) this.constants.set(name, ANY);
      if (text.startsWith("#const")) definitions.push(text.slice("#const".length));
      if (kind === "fact" && !free.has(id)) addTo(this.byHead, predicateOf(text), id);
      if (kind !== "rule" && kind !== "bounds" && !text.startsWith("#external")) continue;
      const heads = this.shape(id).heads.map((head) => predicateOf(signatureOf(head)));
      for (const name of new Set(heads)) addTo(this.byHead, name, id);
    }
    this.define([...definitions, ...constants]);
  }

  shape(id: number): Shape {
    const shape = this.shapes.get(id) ?? shapeOf(this.statements[id].text);
    this.shapes.set(id, shape);
    return shape;
  }

  /** The name of some ground atom that fits the instantiated one. */
  find(atom: Term): string | undefined {
    const text = spell(atom);
    if (isGround(atom)) return this.atoms.has(text) ? text : undefined;
    if (!this.matches.has(text)) {
      const known = text.split(/(?<![\w'])_(?![\w'])/);
      const fits = (name: string): boolean =>
        known.every((part) => name.includes(part)) && overlaps(atom, parseTerm(name));
      this.matches.set(text, this.names.get(predicateOf(text))?.find(fits));
    }
    return this.matches.get(text);
  }

  isCertain(name: string): boolean {
    return this.atoms.get(name) === 0;
  }

  /** The statements that have the atom's predicate in their heads. */
  definers(atom: Term): readonly number[] {
    return this.byHead.get(predicateOf(signatureOf(atom))) ?? [];
  }

  /** Those of the statements whose head fits the instantiated atom. */
  deriving(atom: Term, among = this.definers(atom)): Use[] {
    return among.flatMap((id) => {
      const fits = this.shape(id).heads.map((head) => match(head, atom, this.constants));
      const bindings = fits.find((each) => each !== undefined);
      return bindings ? [{ id, bindings }] : [];
    });
  }

  /** False if a comparison fails, or if the body needs an atom that does not exist. */
  mayApply({ id, bindings }: Use): boolean {
    const { comparisons, needed } = this.shape(id);
    return (
      comparisons.every(({ left, sign, right }) => {
        return mayHold(evaluate(left, bindings), sign, evaluate(right, bindings));
      }) && needed.every((atom) => this.find(instantiate(atom, bindings)))
    );
  }

  /** The rules that the statements depend on, by predicate. */
  below(ids: readonly number[]): number[] {
    const found = new Set(ids);
    for (const id of found) {
      for (const atom of bodyAtoms(this.shape(id))) {
        for (const other of this.definers(atom)) {
          if (this.statements[other].kind !== "fact") found.add(other);
        }
      }
    }
    return [...found];
  }

  /** A later definition wins, as one on the command line does. */
  private define(definitions: readonly string[]): void {
    const terms = definitions.map((text): [string, Term] => {
      const [name, value = []] = splitAt(splitAt(tokenize(text), ".")[0], "=");
      return [spanOf(text, name), parseTerm(spanOf(text, value))];
    });
    for (const [name] of terms) this.constants.set(name, ANY);
    for (const [name, term] of new Map(terms)) {
      this.constants.set(name, evaluate(term, this.constants));
    }
  }
}

function mayHold(left: Term, sign: string, right: Term): boolean {
  if (sign === "=" || sign === "==") return overlaps(left, right);
  if (!(sign in ORDERS)) return !(isGround(left) && spell(left) === spell(right));
  const [a, b] = [numberOf(left), numberOf(right)];
  return Number.isNaN(a + b) || ORDERS[sign](a, b);
}
