import { IntList } from "../../base/int-list.js";
import { STRIDE, type Work } from "../../base/work.js";
import { DirectiveKind, Directives } from "../../model/directives.js";
import { type Program, type ProgramFormat, RuleFlag } from "../../model/program.js";
import { ProgramBuilder } from "../../model/program-builder.js";

/** The atom that heads the constraints, by gringo's convention, which wasp takes for granted. */
const FALSE_ATOM = 1;
const NONE: readonly number[] = [];

interface Shaped {
  readonly program: Program;
  readonly movedAtom?: number;
}

/**
 * The program in the shape that smodels needs, with atom 1 as its false atom and the same answer
 * sets one for one. An ordinary atom 1 moves to `movedAtom`, and other new atoms lie above that.
 * A negative weight in a minimize statement moves to the complementary literal, which shifts all
 * costs of its priority alike. Externals become the rules they stand for, since wasp reads no
 * others. Projections, heuristics and comments are dropped.
 */
export function* shapingForSmodels(original: Program): Work<Shaped> {
  const hasFalseAtom = original.assumptions.includes(-FALSE_ATOM);
  const inShape = hasFalseAtom && fitsSmodels(original) && !hasExternals(original);
  if (inShape && original.format === "smodels") return { program: original };
  const movedAtom =
    !hasFalseAtom && mentions(original, FALSE_ATOM)
      ? ProgramBuilder.like(original).freshAtom()
      : undefined;
  const program = movedAtom
    ? original.renameAtoms((atom) => (atom === FALSE_ATOM ? movedAtom : atom))
    : original;
  const builder = ProgramBuilder.like(program);
  builder.format = "smodels";
  builder.directives = new Directives();
  // In a program without atoms, the first fresh one would be the false atom.
  if (program.maxAtom === 0) builder.freshAtom();
  if (!hasFalseAtom) builder.assumptions.push(-FALSE_ATOM);
  for (let rule = 0; rule < program.ruleCount; rule++) {
    if (rule % STRIDE === 0) yield;
    addRule(builder, program, rule);
  }
  addMinimize(builder.directives, program.directives);
  addNames(builder, program.directives);
  return movedAtom ? { program: builder.build(), movedAtom } : { program: builder.build() };
}

/** Whether a program that is meant for this format has to go through `shapingForSmodels` first. */
export function needsSmodelsShape(program: Program, format: ProgramFormat): boolean {
  return format === "smodels" && (program.format !== "smodels" || !fitsSmodels(program));
}

/** Whether smodels can express the program as it stands, statement for statement. */
export function fitsSmodels(program: Program): boolean {
  return rulesFit(program) && directivesFit(program.directives);
}

function rulesFit({ flags, offsets, data }: Program): boolean {
  for (let rule = 0; rule < flags.length; rule++) {
    const heads = offsets[2 * rule + 1] - offsets[2 * rule];
    if (heads === 0) return false;
    if ((flags[rule] & RuleFlag.Weight) === 0) continue;
    if (heads > 1 || flags[rule] & RuleFlag.Choice || data[offsets[2 * rule + 2] - 1] < 0)
      return false;
  }
  return true;
}

function directivesFit(directives: Directives): boolean {
  if (!hasOnlySymbols(directives)) return false;
  let priority = Number.NEGATIVE_INFINITY;
  for (let index = 0; index < directives.count; index++) {
    const kind = directives.kind(index);
    if (kind === DirectiveKind.Output) {
      if (directives.namedAtom(index) === 0) return false;
    } else if (kind === DirectiveKind.Minimize) {
      // smodels ranks the statements by their order alone.
      const numbers = directives.numbers(index);
      if (numbers[0] <= priority || numbers.subarray(1).some((weight) => weight < 0)) return false;
      priority = numbers[0];
    } else if (kind !== DirectiveKind.External) return false;
  }
  return true;
}

function hasExternals({ flags, directives }: Program): boolean {
  const { External, Choice } = RuleFlag;
  const isRule = flags.includes(External) || flags.includes(External | Choice);
  return isRule || directives.arrays().kinds.includes(DirectiveKind.External);
}

/** Atom 1 is the head of the first rule in most of gringo's programs. */
function mentions(program: Program, atom: number): boolean {
  let found = program.ruleCount > 0 && program.head(0).includes(atom);
  if (found) return true;
  program.forEachLiteral((literal) => {
    found ||= Math.abs(literal) === atom;
  });
  return found;
}

function addRule(builder: ProgramBuilder, program: Program, rule: number): void {
  const { data } = program;
  const start = program.headStart(rule);
  const heads = program.bodyStart(rule) - start;
  const choice = program.isChoice(rule);
  if (heads === 0 && choice) return;
  if (!program.isWeight(rule)) {
    if (heads < 2 && !choice) {
      const head = heads === 0 ? FALSE_ATOM : data[start];
      builder.addNormal(head, data, start + heads, program.headStart(rule + 1));
      return;
    }
    builder.pushAll(data, start, start + heads);
    builder.endWithBodyOf(program, rule, choice ? RuleFlag.Choice : 0);
    return;
  }
  const needsAtom = choice || heads > 1;
  const head = needsAtom ? builder.freshAtom() : heads === 0 ? FALSE_ATOM : data[start];
  builder.push(head);
  builder.endHead();
  builder.pushAll(data, program.bodyStart(rule), program.headStart(rule + 1) - 1);
  builder.push(Math.max(0, program.bound(rule)));
  builder.endRule(RuleFlag.Weight);
  if (needsAtom) builder.addPlain(program.head(rule), [head], choice ? RuleFlag.Choice : 0);
}

/** One statement for each priority, the lowest first. */
function addMinimize(target: Directives, source: Directives): void {
  const levels = new Map<number, { numbers: IntList; literals: IntList }>();
  for (let index = 0; index < source.count; index++) {
    if (source.kind(index) !== DirectiveKind.Minimize) continue;
    const numbers = source.numbers(index);
    let level = levels.get(numbers[0]);
    if (!level) {
      level = { numbers: new IntList(), literals: new IntList() };
      level.numbers.push(numbers[0]);
      levels.set(numbers[0], level);
    }
    const literals = source.literals(index);
    for (let i = 0; i < literals.length; i++) {
      level.literals.push(numbers[i + 1] < 0 ? -literals[i] : literals[i]);
      level.numbers.push(Math.abs(numbers[i + 1]));
    }
  }
  for (const [, { numbers, literals }] of [...levels].sort(([a], [b]) => a - b)) {
    target.add(DirectiveKind.Minimize, numbers.view(), literals.view());
  }
}

function addNames(builder: ProgramBuilder, source: Directives): void {
  const isVerbatim = hasOnlySymbols(source);
  for (let index = 0; index < source.count; index++) {
    if (source.kind(index) !== DirectiveKind.Output) continue;
    // A symbol table can only name atoms, so any other condition gets an atom of its own.
    let atom = source.namedAtom(index);
    if (atom === 0) {
      atom = builder.freshAtom();
      builder.addPlain([atom], source.literals(index));
    }
    if (isVerbatim) builder.directives.addName(atom, source, index);
    else builder.directives.add(DirectiveKind.Output, NONE, [atom], asSymbol(source.text(index)));
  }
}

/** A name in a symbol table is the rest of its line. Only outputs and comments have text. */
function hasOnlySymbols(directives: Directives): boolean {
  const { buffer, byteOffset, length } = directives.arrays().text;
  const text = Buffer.from(buffer, byteOffset, length);
  return !text.includes("\n") && !text.includes("\r");
}

function asSymbol(name: Uint8Array): Uint8Array {
  const text = Buffer.from(name).toString("latin1");
  return Buffer.from(text.replaceAll("\n", "\\n").replaceAll("\r", "\\r"), "latin1");
}
