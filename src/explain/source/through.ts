// Finds the lines between the members of a clash. A refutation tells which ground rules and atoms
// matter, and those are matched with the source. What the grounder has decided by itself, that an
// atom is certain or cannot be derived, is followed through the source in the same way.
import type { Work } from "../../base/work.js";
import type { Core } from "../cores.js";
import type { Catalog, Use } from "./catalog.js";
import type { Copy } from "./copy.js";
import { bodyAtoms } from "./syntax/shape.js";
import {
  instantiate,
  match,
  overlaps,
  parseTerm,
  signatureOf,
  spell,
  type Term,
} from "./syntax/terms.js";

/** More instances of one statement rarely bring in another line. */
const VISITS_PER_STATEMENT = 100;

export class Tracer {
  /** The statements that take part. */
  readonly used = new Set<number>();
  /** For each atom that cannot be derived, the rules whose heads fit it. */
  readonly underivable = new Map<string, number[]>();
  readonly contradictions = new Set<string>();
  private readonly catalog: Catalog;
  private readonly copy: Copy;
  private readonly visits = new Map<number, number>();
  private readonly followed = new Set<string>();
  /** Of a rule that fails, only the reason is followed. `failing` has it, and those that need it. */
  private readonly pending: (Use & { failing?: number[] })[] = [];

  constructor(catalog: Catalog, copy: Copy) {
    this.catalog = catalog;
    this.copy = copy;
  }

  *trace(instances: readonly Use[], core: Core | undefined): Work {
    for (const instance of instances) this.visit(instance);
    yield* this.followPending();
    for (const rule of core?.rules ?? []) {
      this.addRule(rule);
      yield;
    }
    for (const atom of [...(core?.supportedAtoms ?? []), ...(core?.loops.flat() ?? [])]) {
      for (const use of this.deriving(atom)) if (this.catalog.mayApply(use)) this.visit(use);
      yield;
    }
    yield* this.followPending();
  }

  private visit(use: Use, failing?: number[]): void {
    const visits = this.visits.get(use.id) ?? 0;
    this.visits.set(use.id, visits + 1);
    this.used.add(use.id);
    if (visits < VISITS_PER_STATEMENT) this.pending.push({ ...use, failing });
  }

  private isSated(id: number): boolean {
    return (this.visits.get(id) ?? 0) >= VISITS_PER_STATEMENT;
  }

  private deriving(atom: number): Use[] {
    const name = this.copy.names.get(atom);
    if (name === undefined) return [];
    const term = parseTerm(name);
    const among = this.catalog.definers(term).filter((id) => !this.isSated(id));
    return this.catalog.deriving(term, among);
  }

  private addRule(rule: number): void {
    const { program, names } = this.copy;
    const body = [...program.body(rule)].flatMap((literal) => names.get(Math.abs(literal)) ?? []);
    if (program.isConstraint(rule)) this.addConstraint(body);
    const [head] = program.head(rule);
    for (const use of this.deriving(head)) {
      const bound = this.withBody(use, body.map(parseTerm));
      if (bound && this.catalog.mayApply(bound)) this.visit(bound);
    }
  }

  /** The suspects have become rules, so a constraint is one that the user has not written. */
  private addConstraint(body: readonly string[]): void {
    const atom = body.find((name) => body.includes(`-${name}`));
    if (atom !== undefined) this.contradictions.add(atom);
    else {
      const { statements } = this.catalog;
      for (const [id, { text }] of statements.entries()) {
        if (text.startsWith("#edge")) this.used.add(id);
      }
    }
  }

  /** The use with the values that the ground body gives, unless that has an atom from elsewhere. */
  private withBody({ id, bindings }: Use, body: readonly Term[]): Use | undefined {
    const shape = this.catalog.shape(id);
    // A disjunction may have been shifted into the body.
    const atoms = [...bodyAtoms(shape), ...shape.heads];
    let bound = bindings;
    for (const ground of body) {
      const [atom, second] = atoms.filter((each) => overlaps(instantiate(each, bound), ground));
      if (!atom) return undefined;
      if (!second && shape.needed.includes(atom)) bound = match(atom, ground, bound) ?? bound;
    }
    return { id, bindings: bound };
  }

  private *followPending(): Work {
    for (const { id, bindings, failing } of this.pending) {
      const shape = this.catalog.shape(id);
      const atoms = (terms: Term[]): Term[] => terms.map((term) => instantiate(term, bindings));
      if (!failing) for (const atom of atoms(bodyAtoms(shape))) this.follow(atom);
      else {
        const [missing] = atoms(shape.needed)
          .filter((atom) => !this.catalog.find(atom))
          .sort((a, b) => this.rulesFor(a).length - this.rulesFor(b).length);
        const blocking = atoms(shape.negated).find((atom) => this.catalog.isCertain(spell(atom)));
        const reason = missing ?? blocking;
        if (reason) this.follow(reason, failing);
      }
      yield;
    }
    this.pending.length = 0;
  }

  private rulesFor(atom: Term): Use[] {
    const { catalog } = this;
    const rules = catalog.definers(atom).filter((id) => catalog.statements[id].kind !== "fact");
    return catalog.deriving(atom, rules);
  }

  private follow(atom: Term, failing: readonly number[] = []): void {
    const { catalog, followed } = this;
    const text = spell(atom);
    if (signatureOf(atom) === "" || followed.has(text)) return;
    followed.add(text);
    const name = catalog.find(atom);
    if (name !== undefined && !catalog.isCertain(name)) return;
    if (name !== undefined) {
      for (const use of catalog.deriving(atom)) if (catalog.mayApply(use)) this.visit(use);
      return;
    }
    const rules = this.rulesFor(atom);
    const ids = rules.map(({ id }) => id);
    // A recursive rule would lead from at(0) to at(-1), and on for ever.
    if (ids.some((id) => failing.includes(id))) return;
    this.underivable.set(text, ids);
    for (const use of rules) this.visit(use, [...failing, use.id]);
  }
}
