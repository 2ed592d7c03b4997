// Programs whose answer sets fill in the hidden atoms of a model that is known by its shown strings.
import { type Program, RuleFlag } from "../../model/program.js";
import { ProgramBuilder } from "../../model/program-builder.js";
import { forEachOutput } from "../../model/shown.js";
import { someHeadAtom } from "../../solve/loops/total-model.js";

/** The program with only those answer sets that show exactly these strings. */
export function showingExactly(program: Program, shown: ReadonlySet<string>): Program {
  const builder = ProgramBuilder.like(program);
  for (let rule = 0; rule < program.ruleCount; rule++) builder.copyRule(program, rule);
  const atoms = new Map([...shown].map((text) => [text, builder.freshAtom()]));
  forEachOutput(program, (text, condition) => {
    const atom = atoms.get(text);
    builder.addPlain(atom ? [atom] : [], condition);
  });
  for (const atom of atoms.values()) builder.assumptions.push(atom);
  return builder.build();
}

/**
 * For when no answer set shows the strings: a program that takes the named atoms as given and only
 * derives the others. What its answer set does wrong in the real program is worth telling.
 */
export function derivingHiddenAtoms(program: Program, shown: ReadonlySet<string>): Program {
  const given = new Set<number>();
  forEachOutput(program, (_, condition) => {
    if (condition.length === 1) given.add(Math.abs(condition[0]));
  });
  const builder = ProgramBuilder.like(program);
  builder.assumptions.clear();
  builder.addPlain([...given], [], RuleFlag.Choice);
  const assumedFalse = new Set(program.assumptions.map((literal) => -literal));
  const isDerived = (atom: number): boolean => !given.has(atom) && !assumedFalse.has(atom);
  for (let rule = 0; rule < program.ruleCount; rule++) {
    if (someHeadAtom(program, rule, isDerived)) builder.copyRule(program, rule);
  }
  return showingExactly(builder.build(), shown);
}
