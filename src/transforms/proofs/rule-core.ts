import { inStrides, STRIDE, type Work } from "../../base/work.js";
import type { Refutation } from "../../check/refute.js";
import { Flag, Origin, TraceCursor } from "../../kernel/index.js";
import { DirectiveKind, Directives } from "../../model/directives.js";
import type { Program } from "../../model/program.js";
import { ProgramBuilder } from "../../model/program-builder.js";

/** What a refutation uses of its program. Atoms have the numbers of the file. */
export interface RuleCore {
  /** The rules that it uses as implications, constraints among them, by ascending index. */
  readonly rules: number[];
  /** The atoms that it holds false for want of a rule that applies. */
  readonly supportedAtoms: number[];
  /** The loops and unfounded sets that it uses. */
  readonly loops: number[][];
  /** The compute statements and assumptions that it uses, as the literals that they demand. */
  readonly assumptions: number[];
  /**
   * Those rules and assumptions as a program, which is inconsistent by itself. Dropping a rule can
   * make an atom false, so it also has every rule for the supported atoms and the loops.
   */
  readonly program: Program;
}

export function* ruleCore(refutation: Refutation): Work<RuleCore> {
  const { theory } = refutation;
  const { source, variables, bodies } = theory;
  const rules = new Set<number>();
  const supported = new Set<number>();
  const sets = new Set<number>();
  const assumed = new Set<number>();
  for (const entry = new TraceCursor(refutation.pages); entry.next(); ) {
    const { origin } = entry;
    if (entry.id % STRIDE === 0) yield;
    if (entry.isDeletion || refutation.lastUse[entry.id] === 0) continue;
    if (origin === Origin.Assumption) assumed.add(-entry.literals()[0]);
    if (origin < Origin.Rule || origin === Origin.LoopAtom || origin === Origin.Sum) continue;
    const claim = theory.claimAt(entry.ref);
    const claimed = origin === Origin.Rule ? claim.subarray(1, 2) : claim.subarray(1);
    const standIns = entry.flags & Flag.Direct ? [] : claimed.map((body) => bodies.standInOf(body));
    (origin === Origin.Rule ? rules : origin === Origin.Support ? supported : sets).add(claim[0]);
    for (const atom of standIns) {
      if (atom !== 0 && origin === Origin.Rule) supported.add(atom);
      else if (atom !== 0) rules.add(theory.rulesFor(atom)[0]);
    }
  }
  const kept = new Set(rules);
  for (const rule of rules) {
    if (theory.program.isConstraint(rule))
      for (const atom of theory.program.head(rule)) assumed.add(-atom);
  }
  for (const atoms of [[...supported], ...[...sets].map((set) => theory.sets.get(set))]) {
    yield* inStrides(atoms.length, (i) => {
      for (const rule of theory.rulesFor(atoms[i])) kept.add(rule);
    });
  }
  const numbers = (literals: Iterable<number>): number[] =>
    Array.from(literals, (l) => Math.sign(l) * variables.ref(Math.abs(l))).sort((a, b) => a - b);
  const assumptions = numbers(assumed);
  return {
    rules: [...rules].sort((a, b) => a - b),
    supportedAtoms: numbers(supported),
    loops: [...sets].map((set) => numbers(theory.sets.get(set))),
    assumptions,
    program: yield* subprogram(source, kept, assumptions),
  };
}

/** The chosen rules in their order, with the names of the atoms that they mention. */
function* subprogram(
  source: Program,
  rules: ReadonlySet<number>,
  assumptions: readonly number[],
): Work<Program> {
  const builder = new ProgramBuilder(source.format, source.file);
  const mentioned = new Set(assumptions.map(Math.abs));
  for (const [index, rule] of Int32Array.from(rules).sort().entries()) {
    if (index % STRIDE === 0) yield;
    builder.copyRule(source, rule);
    for (let i = source.headStart(rule); i < source.bodyEnd(rule); i++) {
      mentioned.add(Math.abs(source.data[i]));
    }
  }
  // wasp takes atom 1 for false in any case, so a file that says so goes on saying so.
  const keepsFalseAtom = source.format === "smodels" && source.assumptions.includes(-1);
  builder.assumptions.pushAll([...new Set(keepsFalseAtom ? [...assumptions, -1] : assumptions)]);
  builder.directives = new Directives();
  const { directives } = source;
  for (let index = 0; index < directives.count; index++) {
    const condition = directives.literals(index);
    const isName = directives.kind(index) === DirectiveKind.Output && condition.length === 1;
    if (isName && mentioned.has(condition[0])) {
      builder.directives.add(
        DirectiveKind.Output,
        directives.numbers(index),
        condition,
        directives.text(index),
      );
    }
  }
  return builder.build();
}
