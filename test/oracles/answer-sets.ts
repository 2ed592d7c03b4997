// Answer sets from the definition. Nothing here is shared with the code under test.
import type { Rule } from "../../src/model/program.js";

/** As much of a program as the definition needs. */
export interface PlainProgram {
  rules(): Iterable<Rule>;
  readonly assumptions: Iterable<number>;
}

type Atoms = ReadonlySet<number>;

const weightOf = (rule: Rule, index: number): number => rule.weights?.[index] ?? 1;
const boundOf = (rule: Rule): number => rule.bound ?? rule.body.length;

/** Whether the body of the rule's reduct by `model` holds in `subset`. */
function reductBodyHolds(rule: Rule, model: Atoms, subset: Atoms): boolean {
  let sum = 0;
  rule.body.forEach((literal, index) => {
    if (literal > 0 ? subset.has(literal) : !model.has(-literal)) sum += weightOf(rule, index);
  });
  return sum >= boundOf(rule);
}

/** The reduct of a choice rule derives each of its head atoms that is in the model. */
function satisfiesReduct(rule: Rule, model: Atoms, subset: Atoms): boolean {
  const headHolds = rule.choice
    ? rule.head.every((atom) => subset.has(atom) || !model.has(atom))
    : rule.head.some((atom) => subset.has(atom));
  return headHolds || !reductBodyHolds(rule, model, subset);
}

function* subsetsOf(atoms: readonly number[]): Generator<Set<number>> {
  if (atoms.length > 20) throw new Error(`${atoms.length} atoms are too many for brute force`);
  for (let mask = 0; mask < 2 ** atoms.length; mask++) {
    yield new Set(atoms.filter((_, index) => (mask >> index) & 1));
  }
}

const ascending = (atoms: Iterable<number>): number[] => [...new Set(atoms)].sort((a, b) => a - b);

/** Each set ascending, and the sets in dictionary order. Equal sets are all kept. */
export function canonical(sets: Iterable<Iterable<number>>): number[][] {
  return [...sets].map(ascending).sort((a, b) => {
    const index = a.findIndex((atom, i) => atom !== b[i]);
    return index < 0 || index >= b.length ? a.length - b.length : a[index] - b[index];
  });
}

/** The sets cut down to the atoms up to `maxAtom`. Repeats stay, so equality means one for one. */
export function projected(sets: readonly (readonly number[])[], maxAtom: number): number[][] {
  return canonical(sets.map((set) => set.filter((atom) => atom <= maxAtom)));
}

/** Whether the atoms satisfy every rule and assumption, read as classical formulas. */
export function isModel(program: PlainProgram, atoms: Iterable<number>): boolean {
  const model = new Set(atoms);
  return (
    [...program.assumptions].every((literal) => model.has(Math.abs(literal)) === literal > 0) &&
    [...program.rules()].every((rule) => satisfiesReduct(rule, model, model))
  );
}

/** Every set of atoms that is a minimal model of its own reduct, trying all sets and all subsets. */
export function answerSets(program: PlainProgram): number[][] {
  const rules = [...program.rules()];
  const plain = { rules: () => rules, assumptions: program.assumptions };
  const isMinimal = (model: Atoms): boolean => {
    for (const subset of subsetsOf([...model])) {
      if (subset.size === model.size) continue;
      if (rules.every((rule) => satisfiesReduct(rule, model, subset))) return false;
    }
    return true;
  };
  const candidates = [...subsetsOf(ascending(rules.flatMap((rule) => rule.head)))];
  return canonical(candidates.filter((model) => isModel(plain, model) && isMinimal(model)));
}

/** The same as `answerSets`, and quick also when a few atoms determine hundreds of others. */
export function answerSetsBySearch(program: PlainProgram): number[][] {
  const rules = [...program.rules()];
  return supportedModels(program).filter((model) => !hasSmallerModel(rules, new Set(model), []));
}

/** Whether the atoms are an answer set, for a program of any size with few disjunctions. */
export function isAnswerSet(program: PlainProgram, atoms: Iterable<number>): boolean {
  const model = new Set(atoms);
  return isModel(program, model) && !hasSmallerModel([...program.rules()], model, []);
}

/** Grows `start` by what the reduct demands, trying each way to satisfy a disjunction. */
function hasSmallerModel(rules: readonly Rule[], model: Atoms, start: number[]): boolean {
  const subset = new Set(start);
  let options: number[] | undefined;
  for (let size = -1; size !== subset.size; ) {
    size = subset.size;
    options = undefined;
    for (const rule of rules) {
      if (satisfiesReduct(rule, model, subset)) continue;
      const atoms = rule.head.filter((atom) => model.has(atom));
      if (rule.choice || atoms.length === 1) for (const atom of atoms) subset.add(atom);
      else options ??= atoms;
    }
  }
  if (subset.size === model.size) return false;
  return options?.some((atom) => hasSmallerModel(rules, model, [...subset, atom])) ?? true;
}

/**
 * The models of the completion: each true atom has a rule whose body holds and, for a disjunction,
 * no other true head atom. Every answer set is one. Found by backtracking, lowest atom first.
 */
export function supportedModels(program: PlainProgram): number[][] {
  const rules = [...program.rules()];
  const assumptions = [...program.assumptions];
  const mentioned = [...rules.flatMap((rule) => [...rule.head, ...rule.body]), ...assumptions];
  const rulesFor = new Map(ascending(mentioned.map(Math.abs)).map((atom) => [atom, [] as Rule[]]));
  for (const rule of rules) for (const atom of rule.head) rulesFor.get(atom)?.push(rule);
  const atoms = [...rulesFor.keys()];

  /** Adds the literals that follow from the ones in `known`, and says whether they agree. */
  const close = (known: Set<number>): boolean => {
    const reaches = (rule: Rule, counts: (literal: number) => boolean): boolean =>
      rule.body.reduce((sum, l, i) => (counts(l) ? sum + weightOf(rule, i) : sum), 0) >=
      boundOf(rule);
    const maySupport = (rule: Rule, atom: number): boolean =>
      reaches(rule, (literal) => !known.has(-literal)) &&
      (rule.choice || rule.head.every((other) => other === atom || !known.has(other)));
    for (let size = -1; size !== known.size; ) {
      size = known.size;
      for (const rule of rules) {
        if (rule.choice || !reaches(rule, (literal) => known.has(literal))) continue;
        const open = rule.head.filter((atom) => !known.has(-atom));
        if (open.length === 0) return false;
        if (open.length === 1) known.add(open[0]);
      }
      for (const [atom, own] of rulesFor) {
        if (!known.has(-atom) && !own.some((rule) => maySupport(rule, atom))) known.add(-atom);
        if (known.has(atom) && known.has(-atom)) return false;
      }
    }
    return true;
  };

  const models: number[][] = [];
  const search = (known: Set<number>): void => {
    if (!close(known)) return;
    const open = atoms.find((atom) => !known.has(atom) && !known.has(-atom));
    if (open === undefined) models.push(atoms.filter((atom) => known.has(atom)));
    else for (const literal of [-open, open]) search(new Set(known).add(literal));
  };
  search(new Set(assumptions));
  return canonical(models);
}

/** Whether the model without the set still satisfies the reduct, which is what unfounded means. */
export function isUnfounded(program: PlainProgram, atoms: Iterable<number>, set: Iterable<number>) {
  const model = new Set(atoms);
  const rest = new Set(model);
  for (const atom of set) rest.delete(atom);
  return [...program.rules()].every((rule) => satisfiesReduct(rule, model, rest));
}
