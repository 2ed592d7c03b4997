import { LimitError, UsageError } from "../base/errors.js";
import { IntList } from "../base/int-list.js";
import { MAX_ATOM, MAX_WEIGHT } from "../base/limits.js";
import { Directives } from "./directives.js";
import { Program, type ProgramFormat, type Rule, RuleFlag } from "./program.js";

/**
 * Collects a program. A rule is `push`ed number by number in the order of `Program.data`, with
 * `endHead` after its head and `endRule` after its body.
 */
export class ProgramBuilder {
  readonly assumptions = new IntList();
  directives = new Directives();
  format: ProgramFormat;
  readonly file: string;
  private readonly flags = new IntList();
  private readonly offsets = new IntList();
  private readonly data = new IntList();
  private maxAtom = 0;
  /** The largest atom in the first so many rules and directives. */
  private known = { rules: 0, directives: 0, largest: 0 };

  constructor(format: ProgramFormat, file: string) {
    this.format = format;
    this.file = file;
    this.offsets.push(0);
  }

  /**
   * A builder for a rewriting of `program`: it has all but the rules, and its fresh atoms lie above
   * the program's and `largest`. The directives are shared, so replace rather than extend them.
   */
  static like(program: Program, largest = 0): ProgramBuilder {
    const builder = new ProgramBuilder(program.format, program.file);
    builder.assumptions.pushAll(program.assumptions);
    builder.directives = program.directives;
    builder.maxAtom = Math.max(program.maxAtom, largest);
    builder.flags.reserve(2 * program.flags.length);
    builder.offsets.reserve(2 * program.offsets.length);
    builder.data.reserve(Math.min(2 ** 30, 2 * program.data.length));
    return builder;
  }

  /** The same, with the program's rules as well. */
  static extending(program: Program, largest = 0): ProgramBuilder {
    const builder = ProgramBuilder.like(program, largest);
    builder.flags.append(program.flags);
    builder.offsets.append(program.offsets.subarray(1));
    builder.data.append(program.data);
    return builder;
  }

  get ruleCount(): number {
    return this.flags.length;
  }

  /** An atom above those of the `like` program and those handed out before. */
  freshAtom(): number {
    if (this.maxAtom === MAX_ATOM) throw new LimitError(`a new atom would pass ${MAX_ATOM}`);
    return ++this.maxAtom;
  }

  push(value: number): void {
    this.data.push(value);
  }

  pushAll(values: ArrayLike<number>, start?: number, end?: number): void {
    this.data.pushAll(values, start, end);
  }

  endHead(): void {
    this.offsets.push(this.data.length);
  }

  endRule(flags = 0): void {
    this.offsets.push(this.data.length);
    this.flags.push(flags);
  }

  /** Adds a rule with a plain body. */
  addPlain(head: ArrayLike<number>, body: ArrayLike<number>, flags = 0): void {
    this.pushAll(head);
    this.endHead();
    this.pushAll(body);
    this.endRule(flags);
  }

  /** Adds a rule of one head atom and the plain body from `start` to `end`, at the cost of one call. */
  addNormal(head: number, body: ArrayLike<number>, start: number, end: number): void {
    const { data, offsets } = this;
    const size = end - start + 1;
    if (data.length + size > data.data.length) data.reserve(size);
    if (offsets.length + 2 > offsets.data.length) offsets.reserve(2);
    const numbers = data.data;
    let at = data.length;
    numbers[at++] = head;
    offsets.data[offsets.length++] = at;
    for (let i = start; i < end; i++) numbers[at++] = body[i];
    offsets.data[offsets.length++] = data.length = at;
    this.flags.push(0);
  }

  /** The lengths of the flags, offsets and data, and then of the arrays of the directives. */
  sizes(): number[] {
    return [this.flags.length, this.offsets.length, this.data.length, ...this.directives.sizes()];
  }

  /** Continues each of those, as `IntList.append` does. `largest` is the largest atom that is added. */
  append(parts: readonly Int32Array[], text: Uint8Array, largest: number, more: number): void {
    const before = this.largestInStatements();
    this.flags.append(parts[0], more);
    this.offsets.append(parts[1], more);
    this.data.append(parts[2], more);
    this.directives.append(parts.slice(3), text, more);
    const directives = this.directives.count;
    this.known = { rules: this.ruleCount, directives, largest: Math.max(before, largest) };
  }

  /** Ends the head just pushed and gives it the body of a rule of `program`. */
  endWithBodyOf(program: Program, rule: number, flags = 0): void {
    this.endHead();
    this.pushAll(program.data, program.bodyStart(rule), program.headStart(rule + 1));
    this.endRule(flags | (program.flags[rule] & RuleFlag.Weight));
  }

  copyRule({ flags, offsets, data }: Program, rule: number): void {
    const start = offsets[2 * rule];
    this.offsets.push(this.data.length + offsets[2 * rule + 1] - start);
    this.data.pushAll(data, start, offsets[2 * rule + 2]);
    this.endRule(flags[rule]);
  }

  /** Adds a rule that a user of the library made, so nothing about it is taken on trust. */
  add(rule: Rule): void {
    const fault = faultOf(rule);
    if (fault) throw new UsageError(`rule ${this.ruleCount + 1}: ${fault}`);
    const flags = rule.choice ? RuleFlag.Choice : 0;
    if (rule.bound === undefined) this.addPlain(rule.head, rule.body, flags);
    else {
      const body = [...rule.body, ...(rule.weights ?? rule.body.map(() => 1)), rule.bound];
      this.addPlain(rule.head, body, flags | RuleFlag.Weight);
    }
  }

  /** A caller that knows the largest atom saves the search for it. */
  build(maxAtom?: number): Program {
    const { assumptions } = this;
    return new Program({
      flags: this.flags.view(),
      offsets: this.offsets.view(),
      data: this.data.view(),
      assumptions: assumptions.view(),
      directives: this.directives,
      format: this.format,
      file: this.file,
      maxAtom:
        maxAtom ?? largestIn(assumptions.data, 0, assumptions.length, this.largestInStatements()),
    });
  }

  private largestInStatements(): number {
    const { known, flags } = this;
    const [offsets, data] = [this.offsets.data, this.data.data];
    let { largest } = known;
    for (let rule = known.rules; rule < flags.length; rule++) {
      let end = offsets[2 * rule + 2];
      // Weights are no atoms.
      if (flags.data[rule] & RuleFlag.Weight) end = (end + offsets[2 * rule + 1]) >>> 1;
      largest = largestIn(data, offsets[2 * rule], end, largest);
    }
    this.directives.forEachLiteral((literal) => {
      largest = Math.max(largest, Math.abs(literal));
    }, known.directives);
    return largest;
  }
}

function largestIn(literals: Int32Array, start: number, end: number, least: number): number {
  let largest = least;
  for (let i = start; i < end; i++) {
    if (literals[i] > largest || -literals[i] > largest) largest = Math.abs(literals[i]);
  }
  return largest;
}

function faultOf({ head, body, weights, bound }: Rule): string | undefined {
  const within = (value: number, low: number, high: number): boolean =>
    Number.isInteger(value) && value >= low && value <= high;
  if (!head.every((atom) => within(atom, 1, MAX_ATOM))) return "a head entry is not an atom";
  if (!body.every((literal) => within(Math.abs(literal), 1, MAX_ATOM))) {
    return "a body entry is not a literal";
  }
  if (bound === undefined) return weights && "weights need a bound";
  if (!within(bound, -MAX_WEIGHT, MAX_WEIGHT)) return "the bound is not a 32-bit integer";
  if (weights && weights.length !== body.length) return "each body literal needs one weight";
  if (weights?.some((weight) => !within(weight, 0, MAX_WEIGHT))) {
    return `a weight is not an integer from 0 to ${MAX_WEIGHT}`;
  }
  return undefined;
}
