// What gringo writes to standard error: "file:line:columns: kind: text", then indented lines.
import { InputError, LimitError } from "../../base/errors.js";
import { printable } from "../../model/names.js";

const ERROR = /^(?:\S.*: error: |\*\*\* ERROR|\*\*\* Info.*INTERRUPTED)/;
/** An error in a script, or under Python, comes with a lead. */
const LOCATED =
  /^(?:\*\*\* ERROR: \(\w+\): |RuntimeError: )?(.+?):(\d+):(\d+)[-:\d]*: error: (.*)$/s;
const ERRORS_SHOWN = 5;

/** Each message with the lines that continue it. */
export function splitMessages(text: string): string[] {
  return text
    .split(/\n(?=\S)(?!.*: note: )/)
    .map((message) => message.trimEnd().split(/\r?\n/).map(printable).join("\n"))
    .filter((message) => message !== "");
}

/**
 * The error to report, if the grounder has failed. Its exit code does not tell: that is 0 for a
 * missing file in gringo 5.4, and for every error under `python -m clingo`.
 */
export function grounderFailure(
  grounder: string,
  ending: string | undefined,
  messages: readonly string[],
  file: string,
): Error | undefined {
  const errors = messages.filter((message) => ERROR.test(message));
  if (!ending && errors.length === 0) return undefined;
  if (messages.some((message) => /^(\*\*\* ERROR.*bad_alloc|MemoryError)/.test(message))) {
    return new LimitError(`${grounder} ran out of memory`, { file });
  }
  const located = errors.filter((message) => LOCATED.test(message));
  const [, source, line, column, text] = LOCATED.exec(located[0] ?? "") ?? [];
  if (source) {
    const first = `${grounder}, at column ${column}: ${text}`;
    const reason = [first, ...located.slice(1, ERRORS_SHOWN)].join("\n");
    return new InputError({ file: source, line: Number(line) }, reason);
  }
  let guess = ending?.endsWith("SIGKILL") ? ", perhaps for want of memory" : "";
  if (errors.some((message) => message.includes("domain introspection not supported"))) {
    guess = "; a program that is solved in steps, as under <incmode>, needs a fixed horizon here";
  }
  const said = (errors.length > 0 ? errors : messages).slice(-ERRORS_SHOWN);
  return new InputError(
    { file },
    [`${grounder} ${ending ?? "failed"}${guess}`, ...said].join("\n"),
  );
}
