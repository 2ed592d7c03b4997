// The one reader of answers: what a solver printed, a file of facts, or our model file.
import { constants } from "node:buffer";
import { InputError, LimitError } from "../../base/errors.js";
import { breathe, isBreakDue } from "../../base/work.js";
import { decodeLosslessly } from "../../model/names.js";
import type { Program } from "../../model/program.js";
import { LF } from "../bytes/ascii.js";
import { openInput } from "../bytes/input.js";
import { LineWindow } from "../bytes/line-window.js";
import { type ReadOptions, type Source, sourceName } from "../bytes/source.js";
import { JsonAnswers } from "./json-answers.js";
import { ModelFiles, startsModelFile } from "./model-file.js";
import { type AnswerParser, type PrintedAnswer, RunSummary } from "./run-summary.js";
import { NOT_AN_ANSWER, TextAnswers } from "./text-answers.js";
import { Vocabulary } from "./vocabulary.js";

/**
 * Hands each answer to `onAnswer` as it is read, and gives what the file says about them. The
 * program tells where a name with blanks in it ends.
 */
export async function readAnswers(
  source: Source,
  program: Program | undefined,
  onAnswer: (answer: PrintedAnswer) => void | Promise<void>,
  options: ReadOptions = {},
): Promise<RunSummary> {
  const summary = new RunSummary();
  let count = 0;
  for await (const answer of answersIn(source, program, summary, options)) {
    count++;
    await onAnswer(answer);
    if (isBreakDue()) await breathe(options.signal);
  }
  const saysNothing = count === 0 && !summary.family && !summary.verdict && !summary.cutOffAt;
  if (saysNothing) throw new InputError({ file: sourceName(source) }, NOT_AN_ANSWER);
  return summary;
}

/** The same, for a reader that sets its own pace. It fills in `summary`. */
export async function* answersIn(
  source: Source,
  program: Program | undefined,
  summary: RunSummary,
  options: ReadOptions,
): AsyncGenerator<PrintedAnswer, void> {
  const window = new LineWindow(await openInput(source, options));
  const { file } = window;
  const queue: PrintedAnswer[] = [];
  const parser = new AnyAnswers(file, new Vocabulary(program), summary, queue);
  try {
    let line = 0;
    while (!window.last) {
      await window.advance(window.end, line + 1);
      for (let at = 0; at < window.end; ) {
        const end = window.bytes.indexOf(LF, at);
        if (end - at > constants.MAX_STRING_LENGTH) {
          throw new LimitError("an answer is longer than 512 MiB", { file, line: line + 1 });
        }
        parser.take(decodeLosslessly(window.bytes.subarray(at, end)), ++line);
        at = end + 1;
      }
      yield* queue.splice(0);
    }
    parser.end(line, !window.lacksLineFeed);
    yield* queue;
  } finally {
    await window.close();
  }
}

/** Reads text, until a line shows that the file is a model file or JSON. */
class AnyAnswers implements AnswerParser {
  private parser: AnswerParser;
  private readonly asJson: () => AnswerParser;
  private readonly asModelFiles: () => AnswerParser;
  private readonly summary: RunSummary;
  private isSettled = false;
  private isEmpty = true;
  /** The line of a lone "{", which may open JSON or an answer in braces. */
  private brace = 0;

  constructor(file: string, vocabulary: Vocabulary, summary: RunSummary, queue: PrintedAnswer[]) {
    this.summary = summary;
    this.parser = new TextAnswers(file, vocabulary, summary, queue);
    this.asJson = () => new JsonAnswers(file, vocabulary, summary, queue);
    this.asModelFiles = () => new ModelFiles(file, queue);
  }

  take(raw: string, line: number): void {
    if (!this.isSettled) {
      const text = raw.trim();
      if (text === "" && this.brace) return;
      if (text === "{" && !this.brace) {
        this.brace = line;
        return;
      }
      const isJson = /^\{\s*"[\w ]+"\s*:/.test(this.brace ? `{${text}` : text);
      if (isJson) {
        // An answer before the JSON is one of the file's answers too.
        if (this.summary.runs > 0 || this.summary.family) this.parser.end(line, true);
        this.parser = this.asJson();
      } else if (this.isEmpty && startsModelFile(text)) this.parser = this.asModelFiles();
      this.isSettled = !(this.parser instanceof TextAnswers) || /^(Answer: |ANSWER$)/.test(text);
      this.isEmpty &&= text === "" || text.startsWith("%");
      this.releaseBrace();
    }
    this.parser.take(raw, line);
  }

  end(line: number, whole: boolean): void {
    this.releaseBrace();
    this.parser.end(line, whole);
  }

  private releaseBrace(): void {
    if (this.brace) this.parser.take("{", this.brace);
    this.brace = 0;
  }
}
