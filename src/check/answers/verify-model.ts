// Whether a set of atoms is an answer set, from the definition and without our own solver.
import { denseProgram } from "../../model/dense.js";
import { abridge, Names } from "../../model/names.js";
import type { Program } from "../../model/program.js";
import { bodyHolds, someHeadAtom } from "../../solve/loops/total-model.js";
import { UnfoundedSetFinder } from "../../solve/loops/unfounded-finder.js";

/** Why the atoms are not an answer set, in the program's names; nothing if they are one. */
export async function modelFault(
  original: Program,
  atoms: readonly number[],
): Promise<string | undefined> {
  const { program, atomOf, numberOf } = denseProgram(original);
  const values = new Uint8Array(program.maxAtom + 1);
  for (const number of atoms) {
    const atom = Number.isInteger(number) && number > 0 ? atomOf(number) : 0;
    if (!atom) return `${number} is not an atom of the program`;
    values[atom] = 1;
  }
  const isTrue = (atom: number): boolean => values[atom] === 1;

  for (let rule = 0; rule < program.ruleCount; rule++) {
    if (program.isChoice(rule) || someHeadAtom(program, rule, isTrue)) continue;
    if (!bodyHolds(program, rule, isTrue)) continue;
    return `rule ${rule + 1} is violated: ${new Names(original).rule(original.rule(rule))}`;
  }
  for (const literal of program.assumptions) {
    if (isTrue(Math.abs(literal)) === literal > 0) continue;
    const name = new Names(original).literal(numberOf(Math.abs(literal)));
    return `${name} is assumed to be ${literal > 0}, but is ${literal < 0} in the model`;
  }

  const finder = await UnfoundedSetFinder.create(program);
  try {
    const [set] = finder.find(isTrue);
    if (!set) return undefined;
    const names = new Names(original);
    const list = abridge(set, (atom) => names.literal(numberOf(atom)));
    return `the set {${list}} is unfounded: it is true, but no rule supports it from outside`;
  } finally {
    finder.dispose();
  }
}
