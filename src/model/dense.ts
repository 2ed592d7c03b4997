import { IntList } from "../base/int-list.js";
import { IntMap } from "../base/int-map.js";
import type { Program } from "./program.js";

/** A program renumbered so that an array indexed by atom is no larger than the program. */
export interface DenseProgram {
  readonly program: Program;
  /** The number in the file of an atom of `program`. */
  numberOf(atom: number): number;
  /** The atom of `program` for a number, or 0. A number in a gap may get an atom without rules. */
  atomOf(number: number): number;
}

/** Keeps the numbers as they are unless they are sparse; the order of atoms is kept either way. */
export function denseProgram(program: Program): DenseProgram {
  const size = program.data.length + program.assumptions.length + program.directives.count;
  if (program.maxAtom <= 2 * size + 1024) {
    return {
      program,
      numberOf: (atom) => atom,
      atomOf: (number) => (number <= program.maxAtom ? number : 0),
    };
  }
  const atoms = new IntMap();
  const present = new IntList();
  present.push(0);
  program.forEachLiteral((literal) => {
    const number = Math.abs(literal);
    if (atoms.get(number) === 0) present.push(number);
    atoms.set(number, 1);
  });
  const numbers = present.view().sort();
  for (let atom = 1; atom < numbers.length; atom++) atoms.set(numbers[atom], atom);
  return {
    program: program.renameAtoms((number) => atoms.get(number)),
    numberOf: (atom) => numbers[atom],
    atomOf: (number) => atoms.get(number),
  };
}
