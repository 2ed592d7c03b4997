import { mix } from "../base/int-map.js";
import { atOnce, inStrides, type Work } from "../base/work.js";
import { denseProgram } from "./dense.js";
import { findingCyclicComponents, hasHeadCycle } from "./dependency-graph.js";
import { DirectiveKind } from "./directives.js";
import { type Program, RuleFlag } from "./program.js";
import { totalWeight, weightBodyOf } from "./weight-body.js";

export interface ProgramStats {
  /** The atoms that occur anywhere in the program. */
  readonly atoms: number;
  readonly namedAtoms: number;
  readonly maxAtom: number;
  readonly rules: number;
  /**
   * Each rule is of one kind. A rule whose one head atom is assumed false is a constraint, since
   * that is how smodels writes them.
   */
  readonly ruleKinds: Readonly<Record<RuleKind, number>>;
  /** Each rule has one kind of body. A cardinality body is a weight body whose weights are all 1. */
  readonly bodyKinds: Readonly<Record<"plain" | "cardinality" | "weight", number>>;
  readonly assumptions: number;
  readonly minimizeStatements: number;
  readonly tight: boolean;
  /** The strongly connected components with a positive cycle, and the atoms in them. */
  readonly cyclicComponents: number;
  readonly cyclicAtoms: number;
  /** The disjunctive rules with two head atoms on one positive cycle. */
  readonly headCycles: number;
  /** Each atom has at most one induced body, or only ones of at most one literal. */
  readonly shortBody: boolean;
  /** The atoms for which that fails. */
  readonly longBodyAtoms: number;
}

type RuleKind = "fact" | "normal" | "constraint" | "choice" | "disjunctive" | "external";

/** Counts and structural properties of a program, in linear time. */
export function programStats(program: Program): ProgramStats {
  return atOnce(gatheringStats(program));
}

export function* gatheringStats(original: Program): Work<ProgramStats> {
  const { program } = denseProgram(original);
  const { directives } = program;
  const perAtom = (): Uint8Array => new Uint8Array(program.maxAtom + 1);
  const [present, named] = [perAtom(), perAtom()];
  program.forEachLiteral((literal) => {
    present[Math.abs(literal)] = 1;
  });
  let minimizeStatements = 0;
  for (let index = 0; index < directives.count; index++) {
    if (directives.kind(index) === DirectiveKind.Minimize) minimizeStatements++;
    const atom = directives.namedAtom(index);
    if (atom) named[atom] = 1;
  }

  const components = yield* findingCyclicComponents(program);
  const ruleKinds = { fact: 0, normal: 0, constraint: 0, choice: 0, disjunctive: 0, external: 0 };
  const bodyKinds = { plain: 0, cardinality: 0, weight: 0 };
  let headCycles = 0;
  yield* inStrides(program.ruleCount, (rule) => {
    ruleKinds[ruleKind(program, rule)]++;
    if (!program.isWeight(rule)) bodyKinds.plain++;
    else if (program.weights(rule).every((weight) => weight === 1)) bodyKinds.cardinality++;
    else bodyKinds.weight++;
    if (hasHeadCycle(program, rule, components)) headCycles++;
  });
  const cyclic = components.filter((component) => component !== 0);
  const longBodyAtoms = yield* countLongBodyAtoms(program);
  return {
    atoms: countSet(present),
    namedAtoms: countSet(named),
    maxAtom: original.maxAtom,
    rules: program.ruleCount,
    ruleKinds,
    bodyKinds,
    assumptions: program.assumptions.length,
    minimizeStatements,
    tight: cyclic.length === 0,
    cyclicComponents: new Set(cyclic).size,
    cyclicAtoms: cyclic.length,
    headCycles,
    shortBody: longBodyAtoms === 0,
    longBodyAtoms,
  };
}

function countSet(flags: Uint8Array): number {
  return flags.reduce((count, flag) => count + flag, 0);
}

function ruleKind(program: Program, rule: number): RuleKind {
  if (program.flags[rule] & RuleFlag.External) return "external";
  if (program.isChoice(rule)) return "choice";
  const start = program.headStart(rule);
  const end = program.bodyStart(rule);
  for (let i = start + 1; i < end; i++) {
    if (program.data[i] !== program.data[start]) return "disjunctive";
  }
  if (program.isConstraint(rule)) return "constraint";
  return program.headStart(rule + 1) === end ? "fact" : "normal";
}

/**
 * A weight body counts as one body, as it does for the propagator, and its length is that of its
 * longest minimal subset. Bodies are compared by a 50-bit sum of hashes: a disjunction induces one
 * for each head atom, and spelling those out would take quadratic time.
 */
function* countLongBodyAtoms(program: Program): Work<number> {
  const { data, maxAtom } = program;
  const firstBody = new Float64Array(maxAtom + 1).fill(-1);
  const hasSeveral = new Uint8Array(maxAtom + 1);
  const hasLong = new Uint8Array(maxAtom + 1);
  // By literal, the latest rule that has it: 2r + 1 in its body, 2r + 2 as a negated head atom.
  const seen = new Uint32Array(2 * maxAtom + 1);
  let hash = 0;
  let length = 0;
  const include = (literal: number, rule: number, part: 1 | 2): void => {
    if (seen[maxAtom + literal] > 2 * rule) return;
    seen[maxAtom + literal] = 2 * rule + part;
    hash = (hash + hashOf(literal)) % HASHES;
    length++;
  };
  yield* inStrides(program.ruleCount, (rule) => {
    const headEnd = program.bodyStart(rule);
    hash = length = 0;
    if (program.isWeight(rule)) {
      const body = weightBodyOf(program, rule);
      if (totalWeight(body) < body.bound) return;
      const light = body.weights.reduce((sum, w) => (w < body.bound ? sum + w : sum), 0);
      length = light >= body.bound ? Math.min(2, body.bound) : 1;
      hash = body.literals.reduce(
        (sum, literal, i) =>
          (sum + hashOf(literal ^ mix(body.weights[i] ^ mix(body.bound)))) % HASHES,
        0,
      );
    } else for (let i = headEnd; i < program.bodyEnd(rule); i++) include(data[i], rule, 1);
    if (!program.isChoice(rule)) {
      for (let i = program.headStart(rule); i < headEnd; i++) include(-data[i], rule, 2);
    }
    for (let i = program.headStart(rule); i < headEnd; i++) {
      const atom = data[i];
      const hasOwn = seen[maxAtom - atom] === 2 * rule + 2;
      const induced = hasOwn ? (hash + HASHES - hashOf(-atom)) % HASHES : hash;
      if (firstBody[atom] < 0) firstBody[atom] = induced;
      if (firstBody[atom] !== induced) hasSeveral[atom] = 1;
      if (length - Number(hasOwn) > 1) hasLong[atom] = 1;
    }
  });
  return countSet(hasSeveral.map((several, atom) => several & hasLong[atom]));
}

const HASHES = 2 ** 50;

function hashOf(value: number): number {
  return (mix(value) >>> 0) * 2 ** 18 + (mix(mix(value) + 1) >>> 14);
}
