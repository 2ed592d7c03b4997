// Why no answer set shows some strings.
import type { WorkOptions } from "../../base/work.js";
import type { Judge } from "../../check/answers/judge.js";
import { exactly } from "../../check/answers/restrictions.js";
import { type Program, RuleFlag } from "../../model/program.js";
import { ProgramBuilder } from "../../model/program-builder.js";
import { forEachOutput, Outputs } from "../../model/shown.js";
import { solve } from "../../solve/prove.js";

export async function whyNotShown(
  judge: Judge,
  shown: Iterable<number>,
  { signal }: WorkOptions,
): Promise<string> {
  const { program } = judge;
  const failure = "no answer set shows exactly these strings";
  const { answerSet } = await solve(derivingHiddenAtoms(program, [...shown]), { signal });
  signal?.throwIfAborted();
  const fault =
    answerSet && (await judge.fault(answerSet.filter((atom) => atom <= program.maxAtom)));
  return fault ? `${failure}; with the hidden atoms filled in, ${fault}` : failure;
}

/**
 * A program that takes the named atoms as given and only derives the others. What its answer set
 * does wrong in the real program is worth telling.
 */
function derivingHiddenAtoms(program: Program, shown: readonly number[]): Program {
  const given = new Set<number>();
  forEachOutput(program, (_, condition) => {
    if (condition.length === 1) given.add(Math.abs(condition[0]));
  });
  const builder = ProgramBuilder.like(program);
  builder.assumptions.clear();
  builder.addPlain([...given], [], RuleFlag.Choice);
  const isDerived = (atom: number): boolean => !given.has(atom) && !program.isAssumedFalse(atom);
  for (let rule = 0; rule < program.ruleCount; rule++) {
    if (program.head(rule).some(isDerived)) builder.copyRule(program, rule);
  }
  builder.assumptions.pushAll(exactly(new Outputs(program).define(builder), shown));
  return builder.build();
}
