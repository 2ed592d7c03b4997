import { IntList } from "../../base/int-list.js";
import { DirectiveKind } from "../../model/directives.js";
import { type Program, RuleFlag } from "../../model/program.js";
import { ProgramBuilder } from "../../model/program-builder.js";
import { isDigit } from "../bytes/ascii.js";
import { END, type Scanner } from "../bytes/scanner.js";
import { Externals, ExternalValue } from "./externals.js";
import { PlainLines } from "./plain-lines.js";
import { Section, SMODELS_EXTERNAL_VALUES, SmodelsType } from "./statement-types.js";

const SECOND_STEP = "a second step of an incremental program is not supported";
const NONE: readonly number[] = [];

export function readSmodels(scanner: Scanner): Promise<Program> {
  return new SmodelsReader(scanner).read();
}

class SmodelsReader {
  private readonly scanner: Scanner;
  private readonly builder: ProgramBuilder;
  private readonly externals = new Externals();
  private readonly head = new IntList();
  /** The literals of the current statement, then its weights and bound. */
  private readonly body = new IntList();

  constructor(scanner: Scanner) {
    this.scanner = scanner;
    this.builder = new ProgramBuilder("smodels", scanner.file);
  }

  async read(): Promise<Program> {
    const { scanner, builder, externals } = this;
    const plain = new PlainLines(scanner, builder);
    await scanner.run(
      () => this.rule(),
      () => plain.take(Section.SmodelsRules),
    );
    await scanner.run(
      () => this.symbol(),
      () => plain.take(Section.SmodelsNames),
    );
    await this.section("B+", true, (atom) => builder.assumptions.push(atom));
    await this.section("B-", true, (atom) => builder.assumptions.push(-atom));
    await this.section("E", false, (atom) => {
      externals.declare(atom, ExternalValue.Free, scanner.line);
    });
    await scanner.run(() => {
      scanner.within("the number of models", 0);
      if (isDigit(scanner.peek())) scanner.fail(`the program has ended; ${SECOND_STEP}`);
      return scanner.peek() !== END && scanner.expected("the end of the file");
    });
    return externals.build(builder);
  }

  private rule(): boolean {
    const { scanner, head, body } = this;
    head.clear();
    body.clear();
    const type = scanner.integer("a rule type or the 0 that ends the rules");
    switch (type) {
      case SmodelsType.End:
        return false;
      case SmodelsType.Normal:
        head.push(scanner.atom());
        this.literals();
        return this.addRule(0);
      case SmodelsType.Cardinality: {
        head.push(scanner.atom());
        const count = scanner.length("the number of literals");
        const negative = this.negativeCount(count);
        const bound = scanner.within("a bound of 0 or more", 0);
        this.literals(count, negative);
        for (let i = 0; i < count; i++) body.push(1);
        body.push(bound);
        return this.addRule(RuleFlag.Weight);
      }
      case SmodelsType.Weight: {
        head.push(scanner.atom());
        const bound = scanner.within("a bound of 0 or more", 0);
        this.weightedLiterals();
        body.push(bound);
        return this.addRule(RuleFlag.Weight);
      }
      case SmodelsType.Choice:
      case SmodelsType.Disjunctive: {
        const count = scanner.length("the number of head atoms");
        if (count === 0) scanner.fail(`a rule of type ${type} needs a head atom`);
        for (let i = 0; i < count; i++) head.push(scanner.atom());
        this.literals();
        return this.addRule(type === SmodelsType.Choice ? RuleFlag.Choice : 0);
      }
      default:
        this.directive(type);
        return true;
    }
  }

  private directive(type: number): void {
    const { scanner, body, builder, externals } = this;
    if (type === SmodelsType.Minimize) {
      scanner.integer("the 0 of a minimize statement");
      this.weightedLiterals();
      const literals = body.data.subarray(0, body.length / 2);
      // Its priority is its position, and no other directive comes before it.
      const numbers = [builder.directives.count, ...body.view().subarray(literals.length)];
      builder.directives.add(DirectiveKind.Minimize, numbers, literals);
    } else if (type === SmodelsType.Step) {
      scanner.within("the 0 that opens a step", 0, 0);
    } else if (type === SmodelsType.External) {
      const atom = scanner.atom();
      const value = scanner.within("an external's value (0, 1 or 2)", 0, 2);
      externals.declare(atom, SMODELS_EXTERNAL_VALUES[value], scanner.line);
    } else if (type === SmodelsType.Release) {
      externals.declare(scanner.atom(), ExternalValue.Release, scanner.line);
    } else scanner.fail(`${type} is not an smodels rule type (1, 2, 3, 5, 6, 8, 90, 91 or 92)`);
  }

  private negativeCount(count: number): number {
    const negative = this.scanner.length("the number of negative literals");
    if (negative > count) this.scanner.fail(`${negative} of ${count} literals cannot be negative`);
    return negative;
  }

  private literals(
    count = this.scanner.length("the number of literals"),
    negative = this.negativeCount(count),
  ): void {
    const { scanner, body } = this;
    for (let i = 0; i < count; i++) body.push(i < negative ? -scanner.atom() : scanner.atom());
  }

  private weightedLiterals(): void {
    this.literals();
    for (let i = this.body.length; i > 0; i--) {
      this.body.push(this.scanner.within("a weight of 0 or more", 0));
    }
  }

  private addRule(flags: number): true {
    const { builder, head, body } = this;
    builder.pushAll(head.data, 0, head.length);
    builder.endHead();
    builder.pushAll(body.data, 0, body.length);
    builder.endRule(flags);
    return true;
  }

  private symbol(): boolean {
    const { scanner, head } = this;
    const atom = scanner.within("an atom or the 0 that ends the symbol table", 0);
    if (atom === 0) return false;
    head.data[0] = atom;
    const condition = head.data.subarray(0, 1);
    this.builder.directives.add(DirectiveKind.Output, NONE, condition, scanner.restOfLine());
    return true;
  }

  private async section(
    title: string,
    required: boolean,
    add: (atom: number) => void,
  ): Promise<void> {
    const { scanner } = this;
    const what = `an atom or the 0 that ends ${title}`;
    let open = false;
    await scanner.run(() => {
      if (!open) {
        open = scanner.accept(title);
        return open || (required && scanner.expected(`"${title}"`));
      }
      const atom = scanner.within(what, 0);
      if (atom > 0) add(atom);
      return atom > 0;
    });
  }
}
