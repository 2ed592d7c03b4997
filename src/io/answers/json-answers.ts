// clasp's --outf=2. JSON.parse would need the whole file in one string, so the values are built
// here, and each witness is handed on and dropped as soon as it is complete.
import { InputError } from "../../base/errors.js";
import { type AnswerParser, type PrintedAnswer, type RunSummary, VERDICTS } from "./run-summary.js";
import { noteTotal } from "./status-lines.js";
import type { Vocabulary } from "./vocabulary.js";

/** A string, a sign, a message from standard error, or a word. */
const TOKEN = /\s*(?:("[^"\\]*(?:\\.[^"\\]*)*")|([[\]{}:,])|(\*\*\* .*)|([\w.+-]+)|$)/y;

interface Container {
  readonly value: unknown[] | Record<string, unknown>;
  /** The key under which it lies, and the key of the value that comes next in it. */
  readonly name: string | undefined;
  key?: string;
  readonly line: number;
}

export class JsonAnswers implements AnswerParser {
  private readonly file: string;
  private readonly vocabulary: Vocabulary;
  private readonly summary: RunSummary;
  private readonly queue: PrintedAnswer[];
  private readonly open: Container[] = [];
  private line = 0;

  constructor(file: string, vocabulary: Vocabulary, summary: RunSummary, queue: PrintedAnswer[]) {
    this.file = file;
    this.vocabulary = vocabulary;
    this.summary = summary;
    this.queue = queue;
    summary.family = "clasp";
  }

  take(text: string, line: number): void {
    this.line = line;
    for (TOKEN.lastIndex = 0; TOKEN.lastIndex < text.length; ) {
      const [, string, sign, message, word] = TOKEN.exec(text) ?? this.fail("is not JSON");
      const top = this.open.at(-1);
      if (sign === "{" || sign === "[") {
        this.open.push({ value: sign === "[" ? [] : Object.create(null), name: top?.key, line });
      } else if (sign === "}" || sign === "]") this.close(sign);
      else if (message) this.summary.interrupted ||= message.includes("INTERRUPTED");
      else if (string || word) this.add(this.parse(string ?? word));
    }
  }

  end(): void {
    if (this.open.length > 0) this.fail("is not JSON to its end; it may have been cut off");
  }

  private parse(token: string): unknown {
    if (token[0] === '"' && !token.includes("\\")) return token.slice(1, -1);
    // clasp prints the times of a run that took none as "nan".
    if (/^-?(?:nan|inf)$/.test(token)) return null;
    try {
      return JSON.parse(token);
    } catch {
      return this.fail("is not JSON");
    }
  }

  private add(value: unknown): void {
    const top = this.open.at(-1) ?? this.fail("goes on after its end");
    if (Array.isArray(top.value)) top.value.push(value);
    else if (top.key === undefined) {
      top.key = typeof value === "string" ? value : this.fail("is not JSON");
    } else {
      top.value[top.key] = value;
      top.key = undefined;
    }
  }

  private close(sign: string): void {
    const { value, key, line } = this.open.pop() ?? this.fail("goes on after its end");
    if (Array.isArray(value) !== (sign === "]") || key !== undefined) this.fail("is not JSON");
    if (this.open.length === 0) this.takeReport(Object(value));
    else if (this.open.at(-1)?.name === "Witnesses") this.takeWitness(Object(value), line);
    else this.add(value);
  }

  private takeWitness({ Value, Costs, Consequences }: Record<string, unknown>, line: number): void {
    if (Value === undefined) return;
    if (!Array.isArray(Value) || Value.some((name) => typeof name === "object")) {
      this.fail("has a witness that is not a list of strings");
    }
    const shown = Value.map((name) => this.vocabulary.resolve(`${name}`));
    const answer: PrintedAnswer = { model: { shown }, line };
    if (Array.isArray(Costs)) answer.cost = Costs.map(Number);
    if (Consequences) {
      const { True, Open } = Object(Consequences);
      answer.estimate = [Number(True), Number(True) + Number(Open)];
      this.summary.consequences ??= "unnamed";
    }
    this.queue.push(answer);
  }

  private takeReport(report: Record<string, unknown>): void {
    const { summary } = this;
    const { Result } = report;
    const isKnown = typeof Result === "string" && Object.hasOwn(VERDICTS, Result);
    if (isKnown) summary.verdict = VERDICTS[Result];
    summary.runs++;
    const { Number: count, More, Costs, ...totals } = Object(report.Models);
    for (const [key, value] of Object.entries({ ...report, ...totals })) {
      noteTotal(key, typeof value === "number" ? `${value}` : "", summary);
    }
    if (typeof count === "number")
      noteTotal("Models", `${count}${More === "no" ? "" : "+"}`, summary);
    if (Array.isArray(Costs)) summary.cost = Costs.map(Number);
  }

  private fail(fault: string): never {
    const reason = `it starts like a solver's JSON output, but ${fault}`;
    throw new InputError({ file: this.file, line: this.line }, reason);
  }
}
