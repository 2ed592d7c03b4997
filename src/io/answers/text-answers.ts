// Answers as text: after a marker ("Answer: 1", "ANSWER"), in braces, or bare, as at verbosity 0
// and in a file of facts.
import { InputError } from "../../base/errors.js";
import type { AnswerParser, PrintedAnswer, RunSummary } from "./run-summary.js";
import { readStatus, type Status } from "./status-lines.js";
import type { Vocabulary } from "./vocabulary.js";

/** The text of an answer that may yet go on. */
interface Draft extends Omit<PrintedAnswer, "model"> {
  readonly lines: string[];
  readonly inBraces?: boolean;
}

/** wasp prints its proof among the answers unless it is given a file for it. */
const PROOF_STEP = /^[adlu](?: -?\d+)* ?0\s*$/;
const GROUNDER_MESSAGE = /^\S.*: (?:info|warning|error|note): /;
const TERM = /^-?(?:[\w'\u0080-\uffff]*\(.*\)|[\w'\u0080-\uffff]+|".*"|#inf|#sup)$/s;

export class TextAnswers implements AnswerParser {
  private readonly file: string;
  private readonly vocabulary: Vocabulary;
  private readonly summary: RunSummary;
  private readonly queue: PrintedAnswer[];
  /** The latest marked answer, which waits for its cost. */
  private draft: Draft | undefined;
  private takesLines = false;
  /** Lines that are answers only if it turns out that the file marks none. */
  private bare: Draft[] = [];
  private marksAnswers = false;
  private inMessage = false;

  constructor(file: string, vocabulary: Vocabulary, summary: RunSummary, queue: PrintedAnswer[]) {
    this.file = file;
    this.vocabulary = vocabulary;
    this.summary = summary;
    this.queue = queue;
  }

  take(raw: string, line: number): void {
    const draft = this.takesLines ? this.draft : undefined;
    const text = raw.trim();
    if (draft?.inBraces) this.takeBraced(draft, raw);
    else if (draft?.lines.length === 0 && this.vocabulary.has(text)) draft.lines.push(raw);
    else if (!this.skipMessage(raw)) {
      const isComment = text.startsWith("%");
      const status = readStatus(isComment ? text.slice(1).trim() : text, this.summary);
      if (status) this.takeStatus(status, line, isComment);
      else this.takeAtoms(raw, line, draft);
    }
  }

  private takeAtoms(raw: string, line: number, draft: Draft | undefined): void {
    const isFirst = draft?.lines.length === 0;
    const braces = isFirst ? /^\s*\{(?=.*\}\s*$)/.exec(raw) : /^\s*(?:Best model: *)?\{/.exec(raw);
    if (braces) {
      if (!isFirst) this.summary.family ??= "wasp";
      else this.draft = undefined;
      this.takeBraced(this.open({ line, lines: [], inBraces: true }), raw.slice(braces[0].length));
    } else if (draft) {
      if (isFirst || !PROOF_STEP.test(raw)) draft.lines.push(raw);
    } else if (!this.marksAnswers) this.bare.push({ line, lines: [raw] });
  }

  end(line: number, whole: boolean): void {
    const { draft, summary } = this;
    if (draft && this.takesLines) {
      // Without a banner it is an excerpt, and whoever made it may have left off the last line feed.
      const mayGoOn = summary.family === "clasp" && (!whole || draft.lines.length > 1);
      if (draft.inBraces || draft.lines.length === 0 || mayGoOn) {
        summary.cutOffAt = Math.min(draft.line, line);
        this.draft = undefined;
      }
    }
    this.close();
    this.flushBare(false);
  }

  /** What the solver wrote to standard error, which is often saved along with the rest. */
  private skipMessage(raw: string): boolean {
    if (this.inMessage && /^(?:\s|$)/.test(raw)) {
      this.inMessage = raw.trim() !== "";
      return true;
    }
    this.inMessage = !this.takesLines && GROUNDER_MESSAGE.test(raw) && !/^[^:]*"/.test(raw);
    if (!/^(?:\*\*\* (?:Info|Warn|ERROR)|Killed: Bye)/.test(raw)) return this.inMessage;
    if (/INTERRUPTED|ERROR|Killed/.test(raw)) this.summary.interrupted = true;
    return true;
  }

  private takeStatus(status: Status, line: number, isComment: boolean): void {
    const { draft } = this;
    if (status.kind === "about-answer") {
      Object.assign(draft ?? this.bare.at(-1) ?? {}, status.facts);
      // Under --quiet=1,0 a marker is followed by the cost alone.
      if (draft?.lines.length === 0) this.draft = undefined;
      this.takesLines = false;
    } else if (status.kind === "marker") {
      // The competition format has two markers: a comment with the number, and "ANSWER".
      const repeats = this.takesLines && draft?.lines.length === 0 && status.number === undefined;
      if (!repeats) this.open({ line, lines: [], number: status.number });
    } else if (status.kind === "other") {
      // A comment in a file of facts may look like a statistic.
      if (!isComment || draft?.lines.length) this.takesLines = false;
    } else {
      this.close();
      if (status.kind === "banner") this.startMarking();
      else if (this.summary.verdict === "unsatisfiable") this.bare = [];
      else this.flushBare(true);
    }
  }

  private takeBraced(draft: Draft, raw: string): void {
    const closing = /\}\s*\.?\s*$/.exec(raw);
    draft.lines.push(raw.slice(0, closing?.index));
    this.takesLines = !closing;
  }

  private startMarking(): void {
    this.marksAnswers = true;
    this.bare = [];
  }

  private open(draft: Draft): Draft {
    this.close();
    this.startMarking();
    this.draft = draft;
    this.takesLines = true;
    return draft;
  }

  private close(): void {
    if (this.draft) this.queue.push(this.finish(this.draft));
    this.draft = undefined;
    this.takesLines = false;
  }

  private finish({
    lines,
    inBraces: _,
    ...facts
  }: Draft): PrintedAnswer & { model: { shown: string[] } } {
    const shown = this.vocabulary.split(lines.join("\n"));
    if (shown) return { model: { shown }, ...facts };
    const line = facts.line + (facts.number === undefined ? 0 : 1);
    throw new InputError(
      { file: this.file, line },
      "the answer ends inside a name; is it cut off?",
    );
  }

  /** Before a verdict each bare line is an answer, and an empty line the empty one. */
  private flushBare(beforeVerdict: boolean): void {
    const all = this.bare;
    this.bare = [];
    const code = (draft: Draft): string => draft.lines[0].replace(/%[^"]*$/, "").trim();
    const filled = all.filter((draft) => code(draft) !== "");
    const merged = (): ReturnType<TextAnswers["finish"]> =>
      this.finish({
        ...all[all.length - 1],
        line: filled[0].line,
        lines: all.map(({ lines }) => lines[0]),
      });
    if (beforeVerdict) {
      const lines = all.filter((draft) => !draft.lines[0].trimStart().startsWith("%"));
      const answers = lines.map((draft) => this.finish(draft));
      for (const answer of answers) this.queue.push(answer);
      const costs = answers.filter(({ cost }) => cost).length;
      if (areSingleAtoms(answers) && costs <= 1) this.summary.asOneAnswer = merged();
      return;
    }
    if (filled.length === 0) return;
    const whole = merged();
    const { shown } = whole.model;
    const isFacts = code(filled[filled.length - 1]).endsWith(".");
    const known = (name: string): boolean => this.vocabulary.has(name);
    const odd = shown.find((name) => !known(name) && !TERM.test(name));
    if (odd !== undefined || !(isFacts || shown.some(known))) {
      const { line } = filled.find(({ lines }) => lines[0].includes(odd ?? "")) ?? filled[0];
      throw new InputError({ file: this.file, line }, NOT_AN_ANSWER);
    }
    const answers = isFacts ? [] : filled.map((draft) => this.finish(draft));
    for (const answer of isFacts || areSingleAtoms(answers) ? [whole] : answers)
      this.queue.push(answer);
  }
}

export const NOT_AN_ANSWER =
  'expected a file that starts with "drupe-model 1", what a solver printed, or an answer as facts';

function areSingleAtoms(answers: readonly { model: { shown: string[] } }[]): boolean {
  if (answers.length < 2 || answers.some(({ model }) => model.shown.length !== 1)) return false;
  return new Set(answers.map(({ model }) => model.shown[0])).size === answers.length;
}
