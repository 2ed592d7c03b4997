// Small random programs. Rules thrown together are nearly always decided by propagation alone, so
// a program starts as one with many models, and constraints then rule out its answer sets one by
// one, sparing a supported model that is not stable. That leaves work for search and for loops.
import fc from "fast-check";
import type { Program, Rule } from "../../src/model/program.js";
import { isAnswerSet, supportedModels } from "./answer-sets.js";
import { buildProgram, type Extras, type Minimize, type Output } from "./build.js";
import { Rng } from "./rng.js";
import { type Case, Cases } from "./shrink.js";

export { buildProgram };

/** Each switch is on by default, and lets its feature occur in some programs. */
export interface RandomOptions {
  /** 2 and 8 by default. The false atom comes on top. */
  readonly minAtoms?: number;
  readonly maxAtoms?: number;
  /** The share of programs to make inconsistent, 0.5 by default; 0 and 1 are guarantees. */
  readonly inconsistent?: number;
  readonly choice?: boolean;
  readonly disjunction?: boolean;
  /** Cardinality and weight bodies. */
  readonly weights?: boolean;
  /** Positive cycles. Without them the program is tight. */
  readonly loops?: boolean;
  /** Repeats, zero weights, bounds out of range, empty choices, and empty constraints. */
  readonly oddities?: boolean;
  /** Constraints as rules for atom 1, which is assumed false. `"always"` makes all of them so. */
  readonly falseAtom?: boolean | "always";
  /** Other than that of the false atom. */
  readonly assumptions?: boolean;
  readonly names?: boolean;
  /** Shown strings that are not one atom's own name. */
  readonly outputs?: boolean;
  readonly minimize?: boolean | "always";
  readonly sparse?: boolean;
}

/** A program as plain data, which `buildProgram(spec.rules, spec)` makes real. */
export interface ProgramSpec extends Extras {
  readonly rules: readonly Rule[];
}

export function randomProgram(seed: number, options?: RandomOptions): Program {
  const spec = randomSpec(seed, options);
  return buildProgram(spec.rules, spec);
}

/** The case that `seedProperty` is running, until that has drawn its first program. */
let running: Case | undefined;

export function randomSpec(seed: number, options: RandomOptions = {}): ProgramSpec {
  const sample = running ?? { seed };
  running = undefined;
  return draw(sample, seed, options);
}

function draw(sample: Case, seed: number, options: RandomOptions): ProgramSpec {
  const rng = new Rng(seed);
  while (!sample.drawn) {
    const spec = new Generator(rng, options).generate();
    if (spec) sample.drawn = { spec, options };
  }
  return sample.drawn.spec;
}

/** Programs with their seeds. A failure shrinks, and prints the seed and the plain data. */
export function arbitraryProgram(options: RandomOptions = {}) {
  return new Cases().map((sample) => {
    const { seed } = sample;
    const spec = draw(sample, seed, options);
    const program = buildProgram(spec.rules, spec);
    return { seed, spec, program, [fc.toStringMethod]: () => JSON.stringify({ seed, ...spec }) };
  });
}

/** A test that makes all it needs from a seed. If it fails, the first program that it drew shrinks. */
export function seedProperty(test: (seed: number) => Promise<void>) {
  return fc.asyncProperty(new Cases(), (sample) => {
    running = sample;
    return test(sample.seed).finally(() => {
      running = undefined;
    });
  });
}

type Feature = Exclude<keyof RandomOptions, "minAtoms" | "maxAtoms" | "inconsistent">;

class Generator {
  private readonly rng: Rng;
  private readonly options: RandomOptions;
  private readonly uses: Record<Feature, boolean>;
  /** Shuffled. In a tight program, positive bodies only look back along this order. */
  private readonly atoms: number[] = [];
  private readonly rules: Rule[] = [];
  private readonly assumptions: number[] = [];

  constructor(rng: Rng, options: RandomOptions) {
    this.rng = rng;
    this.options = options;
    const use = (feature: Feature, probability: number): boolean =>
      options[feature] === "always" || (options[feature] !== false && rng.chance(probability));
    this.uses = {
      choice: use("choice", 0.8),
      disjunction: use("disjunction", 0.5),
      weights: use("weights", 0.6),
      loops: use("loops", 0.8),
      oddities: use("oddities", 0.4),
      falseAtom: use("falseAtom", 0.4),
      assumptions: use("assumptions", 0.25),
      names: use("names", 0.7),
      outputs: use("outputs", 0.25),
      minimize: use("minimize", 0.4),
      sparse: use("sparse", 0.15),
    };
    const { maxAtoms = 8, minAtoms = Math.min(2, maxAtoms) } = options;
    const count = Math.max(rng.int(minAtoms, maxAtoms), rng.int(minAtoms, maxAtoms));
    const gap = this.uses.sparse ? rng.pick([3, 1000, 20_000_000]) : 1;
    for (let atom = this.uses.falseAtom ? 1 : 0; this.atoms.length < count; ) {
      atom += rng.int(1, gap);
      this.atoms.push(atom);
    }
    this.atoms = rng.sample(this.atoms);
    if (this.uses.falseAtom) this.assumptions.push(-1);
  }

  /** Nothing when the program was meant to be consistent and is not. */
  generate(): ProgramSpec | undefined {
    const { rng, atoms, uses } = this;
    const { inconsistent = 0.5 } = this.options;
    const refute = rng.chance(inconsistent);
    if (rng.chance(0.15)) this.addRules(atoms, rng.int(0, 2 * atoms.length));
    else {
      const guessed = atoms.slice(0, Math.ceil(atoms.length * rng.pick([0.3, 0.5, 0.5, 0.7, 1])));
      const derived = atoms.slice(guessed.length);
      this.addGuesses(guessed);
      if (uses.loops && derived.length > 0) this.addCycle(derived);
      if (uses.loops && uses.disjunction && atoms.length > 2 && rng.chance(0.5)) this.saturate();
      this.addRules(derived.length > 0 ? derived : atoms, rng.int(1, derived.length + 2));
    }
    if (uses.assumptions && rng.chance(0.5)) this.assumptions.push(this.literal());
    if (uses.oddities) this.addOddRules();
    if (!this.constrain(refute) && !refute && (inconsistent === 0 || rng.chance(0.8))) return;
    const rules = rng.sample(this.rules);
    const mentioned = rules.flatMap(({ head, body }) => [...head, ...body.map(Math.abs)]);
    const present = atoms.filter((atom) => mentioned.includes(atom));
    return { rules, assumptions: this.assumptions, ...this.statements(present) };
  }

  private literal(atoms: readonly number[] = this.atoms): number {
    return this.rng.pick(atoms) * this.rng.pick([1, -1]);
  }

  private addGuesses(atoms: readonly number[]): void {
    const { rng, uses, rules } = this;
    for (let next = 0; next < atoms.length; ) {
      const head = atoms.slice(next, next + rng.int(uses.choice ? 1 : 2, 3));
      next += head.length;
      if (uses.disjunction && head.length > 1 && rng.chance(0.4)) rules.push({ head, body: [] });
      else if (uses.choice && rng.chance(0.85)) rules.push({ head, choice: true, body: [] });
      else {
        for (const atom of head) {
          const others = head.filter((other) => other !== atom);
          rules.push({ head: [atom], body: others.map((other) => -other) });
        }
      }
    }
  }

  private addCycle(atoms: readonly number[]): void {
    const { rng } = this;
    const cycle = rng.sample(atoms, rng.int(rng.chance(0.2) ? 1 : 2, 4));
    cycle.forEach((atom, index) => {
      const body = [cycle[(index + 1) % cycle.length], ...rng.some(0, 1, () => this.literal())];
      this.rules.push(this.maybeWeighted({ head: [atom], body }));
    });
  }

  /** A head cycle in the manner of encodings for the second level of the hierarchy. */
  private saturate(): void {
    const { rng, rules } = this;
    const [goal, ...rest] = rng.sample(this.atoms.slice(-5));
    const heads = rest.length === 4 && rng.chance(0.5) ? [rest.slice(2)] : [];
    heads.push(rest.slice(0, 2));
    for (const head of heads) rules.push({ head, body: [] });
    for (const atom of heads.flat()) rules.push({ head: [atom], body: [goal] });
    for (let count = rng.int(2, 4); count > 0; count--) {
      const picked = rng.sample(heads, rng.int(1, 2)).map((head) => rng.pick(head));
      const body = [...picked, ...rng.some(0, 1, () => this.literal())];
      rules.push(this.maybeWeighted({ head: [goal], body }));
    }
  }

  private addRules(heads: readonly number[], count: number): void {
    const { rng, uses, atoms } = this;
    for (let made = 0; made < count; made++) {
      const choice = uses.choice && rng.chance(0.2);
      const several = choice || (uses.disjunction && rng.chance(0.3));
      const head = rng.sample(heads, several ? rng.int(choice ? 1 : 2, 3) : 1);
      const first = Math.min(...head.map((atom) => atoms.indexOf(atom)));
      const weighted = uses.weights && rng.chance(0.4);
      const pool = rng.chance(0.8) ? atoms.filter((atom) => !head.includes(atom)) : atoms;
      const size = weighted ? rng.int(2, 5) : rng.pick([0, 1, 1, 1, 2, 2, 2, 2, 3, 3]);
      const body = rng.sample(pool, size).map((atom) => {
        const positive = (uses.loops || atoms.indexOf(atom) < first) && rng.chance(0.65);
        return positive ? atom : -atom;
      });
      if (uses.oddities && body.length > 0 && rng.chance(0.3)) {
        const literal = rng.pick(body);
        body.push(rng.chance(0.5) && (uses.loops || literal > 0) ? -literal : literal);
      }
      if (uses.oddities && several && rng.chance(0.15)) head.push(rng.pick(head));
      this.rules.push(weighted ? this.weighted({ head, choice, body }) : { head, choice, body });
    }
  }

  private maybeWeighted(rule: Rule): Rule {
    if (!this.uses.weights || this.rng.chance(0.7)) return rule;
    return this.weighted({ ...rule, body: [...rule.body, this.literal()] });
  }

  private weighted(rule: Rule): Rule {
    const { rng, uses } = this;
    const heaviest = rng.pick([1, 1, 1, 3, 3, 7, 1000]);
    const weights = rule.body.map(() =>
      uses.oddities && rng.chance(0.1) ? 0 : rng.int(1, heaviest),
    );
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    const odd = uses.oddities && rng.chance(0.2);
    const bound = odd ? rng.pick([-2, 0, total + 1]) : rng.int(1, Math.max(total, 1));
    return { ...rule, weights, bound };
  }

  private addOddRules(): void {
    const { rng, uses, rules } = this;
    if (rules.length > 0 && rng.chance(0.4)) rules.push(rng.pick(rules));
    if (uses.choice && rng.chance(0.15)) {
      rules.push(this.maybeWeighted({ head: [], choice: true, body: [this.literal()] }));
    }
    if (uses.weights && rng.chance(0.1)) {
      rules.push({ head: [rng.pick(this.atoms)], body: [], weights: [], bound: rng.int(0, 1) });
    }
    if (rng.chance(0.02)) rules.push(this.constraint([]));
    const shared = rules.filter((rule) => rule.bound !== undefined);
    if (uses.loops && shared.length > 0 && rng.chance(0.3)) {
      rules.push({ ...rng.pick(shared), head: [rng.pick(this.atoms)] });
    }
  }

  private constraint(body: readonly number[]): Rule {
    const always = this.options.falseAtom === "always";
    return { head: this.uses.falseAtom && (always || this.rng.chance(0.9)) ? [1] : [], body };
  }

  /** Rules out all answer sets, or only some. Says whether any is left. */
  private constrain(refute: boolean): boolean {
    const { rng, uses, atoms, rules, assumptions } = this;
    const program = { rules: () => rules, assumptions };
    const supported = supportedModels(program);
    let stable = supported.filter((model) => isAnswerSet(program, model));
    const pool = refute ? supported.filter((model) => !stable.includes(model)) : stable;
    const spared = pool.length > 0 ? rng.pick(pool) : undefined;
    const holds = (literal: number, model: number[]): boolean =>
      model.includes(Math.abs(literal)) === literal > 0;
    const fires = ({ body, weights, bound = body.length }: Rule, model: number[]): boolean =>
      body.reduce((sum, l, i) => sum + (holds(l, model) ? (weights?.[i] ?? 1) : 0), 0) >= bound;
    const width = rng.pick([2, 2, 3, 3, 4]);
    let wanted = refute ? Number.POSITIVE_INFINITY : rng.int(0, 5);
    while (wanted > 0 && stable.some((model) => model !== spared)) {
      const victim = rng.pick(stable.filter((model) => model !== spared));
      const size = rng.chance(0.05) ? 1 : width;
      const body = rng.sample(atoms, size).map((atom) => (victim.includes(atom) ? atom : -atom));
      const rule = this.maybeWeighted(this.constraint(body));
      if (!fires(rule, victim) || (spared && fires(rule, spared))) continue;
      if (uses.assumptions && rule.body.length === 1) assumptions.push(-body[0]);
      else rules.push(rule);
      stable = stable.filter((model) => !fires(rule, model));
      wanted--;
    }
    return stable.length > 0;
  }

  private statements(atoms: readonly number[]): Extras {
    const { rng, uses } = this;
    const names: Record<number, string> = {};
    const outputs: Output[] = [];
    const minimize: Minimize[] = [];
    atoms.forEach((atom, index) => {
      if (!uses.names || rng.chance(0.25)) return;
      names[atom] = rng.pick([`a${index}`, `a${index}`, `p(${index})`, `q(${index},"x y")`]);
    });
    const literals = (most: number): number[] =>
      atoms.length === 0 ? [] : rng.some(0, most, () => this.literal(atoms));
    for (let count = uses.outputs ? rng.int(1, 3) : 0; count > 0; count--) {
      outputs.push({ text: rng.pick(["s", "t(1)", "a0"]), condition: literals(2) });
    }
    for (let count = uses.minimize ? rng.int(1, 4) : 0; count > 0; count--) {
      const terms = literals(5);
      const [low, high] = [rng.pick([1, 0, -4]), rng.pick([1, 5, 1000])];
      const weights = terms.map(() => rng.int(low, high));
      minimize.push({ priority: rng.pick([0, 0, 1, 5, -1]), literals: terms, weights });
    }
    return { names, outputs, minimize };
  }
}
