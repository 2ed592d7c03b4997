import { IntList } from "../../base/int-list.js";
import { IntMap } from "../../base/int-map.js";
import { DirectiveKind, Directives } from "../../model/directives.js";
import { type Program, RuleFlag } from "../../model/program.js";
import { ProgramBuilder } from "../../model/program-builder.js";
import { isBlank, isDigit, LF, quoteWord } from "../bytes/ascii.js";
import { END, type Scanner } from "../bytes/scanner.js";
import { Edges } from "./edges.js";
import { Externals } from "./externals.js";
import { PlainLines } from "./plain-lines.js";
import { AspifType, HEURISTIC_NAMES, Section } from "./statement-types.js";

const NONE: readonly number[] = [];

export function readAspif(scanner: Scanner): Promise<Program> {
  return new AspifReader(scanner).read();
}

class AspifReader {
  private readonly scanner: Scanner;
  private readonly builder: ProgramBuilder;
  private readonly externals = new Externals();
  private readonly edges = new Edges();
  private readonly head = new IntList();
  private readonly literals = new IntList();
  private readonly numbers = new IntList();
  /** The terms that version 2 defines once and shows by number. */
  private readonly terms = new Directives();
  private readonly termIndex = new IntMap();
  private version = 1;

  constructor(scanner: Scanner) {
    this.scanner = scanner;
    this.builder = new ProgramBuilder("aspif", scanner.file);
  }

  async read(): Promise<Program> {
    const { scanner } = this;
    const plain = new PlainLines(scanner, this.builder);
    await scanner.run(() => this.header());
    await scanner.run(
      () => this.statement(),
      () => plain.take(this.version === 1 ? Section.Aspif : Section.AspifRules),
    );
    await scanner.run(() => {
      if (isDigit(scanner.peek())) {
        scanner.fail(
          "the program has ended; a second step of an incremental program is not supported",
        );
      }
      return scanner.peek() !== END && scanner.expected("the end of the file");
    });
    return this.edges.addTo(this.externals.build(this.builder));
  }

  private header(): false {
    const { scanner } = this;
    if (!scanner.accept("asp")) scanner.expected('"asp"');
    this.version = scanner.integer("the major version");
    const minor = scanner.integer("the minor version");
    scanner.within("the revision", 0);
    if ((this.version !== 1 && this.version !== 2) || minor !== 0) {
      scanner.fail(`aspif ${this.version}.${minor} is not supported, only 1.0 and 2.0`);
    }
    for (const tag of Buffer.from(scanner.restOfLine())
      .toString("latin1")
      .split(/[ \t]+/)) {
      if (tag !== "" && tag !== "incremental") {
        scanner.fail(`the aspif tag ${quoteWord(Buffer.from(tag, "latin1"), 0)} is not supported`);
      }
    }
    return false;
  }

  private statement(): boolean {
    this.literals.clear();
    this.numbers.clear();
    const type = this.scanner.integer("a statement type or the 0 that ends the program");
    if (type === AspifType.Rule) this.rule();
    else if (type === AspifType.Output) this.output();
    else if (type !== AspifType.End) this.directive(type);
    return type !== AspifType.End;
  }

  private rule(): void {
    const { scanner, builder, head, literals, numbers } = this;
    let flags = scanner.within("a head type (0 or 1)", 0, 1) === 1 ? RuleFlag.Choice : 0;
    head.clear();
    for (let i = scanner.length("the number of head atoms"); i > 0; i--) head.push(scanner.atom());
    if (scanner.within("a body type (0 or 1)", 0, 1) === 0) this.readLiterals();
    else {
      const bound = scanner.integer("a bound");
      for (let i = scanner.length("the number of literals"); i > 0; i--) {
        literals.push(scanner.literal());
        numbers.push(scanner.within("a weight of 0 or more", 0));
      }
      literals.pushAll(numbers.data, 0, numbers.length);
      literals.push(bound);
      flags |= RuleFlag.Weight;
    }
    builder.pushAll(head.data, 0, head.length);
    builder.endHead();
    builder.pushAll(literals.data, 0, literals.length);
    builder.endRule(flags);
  }

  private directive(type: number): void {
    const { scanner, literals, numbers } = this;
    switch (type) {
      case AspifType.Minimize:
        numbers.push(scanner.integer("a priority"));
        for (let i = scanner.length("the number of literals"); i > 0; i--) {
          literals.push(scanner.literal());
          numbers.push(scanner.integer("a weight"));
        }
        this.add(DirectiveKind.Minimize);
        break;
      case AspifType.Project:
        for (let i = scanner.length("the number of atoms"); i > 0; i--) {
          literals.push(scanner.atom());
        }
        this.add(DirectiveKind.Project);
        break;
      case AspifType.External: {
        const atom = scanner.atom();
        const value = scanner.within("an external's value (0 to 3)", 0, 3);
        this.externals.declare(atom, value, scanner.line);
        break;
      }
      case AspifType.Assume:
        this.readLiterals();
        this.builder.assumptions.pushAll(literals.view());
        break;
      case AspifType.Heuristic:
        numbers.push(scanner.within("a heuristic type (0 to 5)", 0, HEURISTIC_NAMES.length - 1));
        literals.push(scanner.atom());
        numbers.push(scanner.integer("a bias"));
        numbers.push(scanner.within("a priority of 0 or more", 0));
        this.readLiterals();
        this.add(DirectiveKind.Heuristic);
        break;
      case AspifType.Edge: {
        const source = scanner.integer("a node");
        const target = scanner.integer("a node");
        this.readLiterals();
        this.edges.add(source, target, literals.view());
        break;
      }
      case AspifType.Comment:
        this.add(DirectiveKind.Comment, scanner.restOfLine());
        break;
      default:
        scanner.fail(refusal(type));
    }
  }

  private output(): void {
    const { scanner, terms, termIndex } = this;
    if (this.version === 1) {
      const text = this.string();
      this.readLiterals();
      this.add(DirectiveKind.Output, text);
      return;
    }
    const form = scanner.within("an output type (0, 1 or 2)", 0, 2);
    if (form === 0) {
      this.literals.push(scanner.atom());
      this.add(DirectiveKind.Output, this.string());
      return;
    }
    const term = scanner.within("a term number", 0);
    if (form === 1) {
      terms.add(DirectiveKind.Output, NONE, NONE, this.string());
      termIndex.set(term, terms.count);
    } else {
      if (termIndex.get(term) === 0) scanner.fail(`term ${term} is shown before it is defined`);
      this.readLiterals();
      this.add(DirectiveKind.Output, terms.text(termIndex.get(term) - 1));
    }
  }

  private string(): Uint8Array {
    const { scanner } = this;
    const length = scanner.length("the length of a string");
    if (length === 0) return scanner.take(0);
    if (!scanner.has(length + 2)) {
      scanner.fail(`the file ends within a string of ${length} bytes; it may have been cut off`);
    }
    const text = scanner.take(length + 1).subarray(1);
    const next = scanner.bytes[scanner.at];
    if (next !== LF && !isBlank(next)) {
      scanner.fail(
        `this string does not end after its declared ${length} bytes; ` +
          "saving the file in another encoding changes the length of non-ASCII names",
      );
    }
    return text;
  }

  private readLiterals(): void {
    const { scanner, literals } = this;
    for (let i = scanner.length("the number of literals"); i > 0; i--) {
      literals.push(scanner.literal());
    }
  }

  private add(kind: DirectiveKind, text?: Uint8Array): void {
    const numbers = this.numbers.length === 0 ? NONE : this.numbers.view();
    this.builder.directives.add(kind, numbers, this.literals.view(), text);
  }
}

function refusal(type: number): string {
  if (type === AspifType.Theory) {
    return "theory atoms are not supported: their meaning lies outside the program";
  }
  return `${type} is not an aspif statement type (0 to 10)`;
}
