// Reads source files into one list of statements, with the included files in their places.
import { existsSync, realpathSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { delimiter, dirname, join } from "node:path";
import { InputError } from "../../base/errors.js";
import { breathe, isBreakDue } from "../../base/work.js";
import { aggregateOf, kindOf, literalsOf, partsOf, type RuleKind } from "./syntax/rules.js";
import { isIdentifier, spanOf, splitStatements, type Token, tokenize } from "./syntax/tokens.js";

export interface SourceFile {
  readonly file: string;
  readonly bytes: Uint8Array;
}

export interface Statement {
  readonly file: string;
  readonly line: number;
  /** As written, in Latin-1. */
  readonly text: string;
  /** An `idle` one, such as `#show` or a weak constraint, cannot take an answer set away. */
  readonly kind: RuleKind | "directive" | "idle";
  /** Those of the `#program` part that it is in. */
  readonly parameters: readonly string[];
}

const IDLE = /^(:~|#(show|project|heuristic|m(in|ax)imi[sz]e))$/;
const DIRECTIVE = /^#(script|const|program|include|external|edge|disjoint|defined|theory)\b/;

export async function readStatements(
  files: readonly SourceFile[],
  signal?: AbortSignal,
): Promise<Statement[]> {
  const statements: Statement[] = [];
  const seen = new Set<string>();
  /** The grounder reads each file once, under whatever name. */
  const isNew = (file: string): boolean =>
    !existsSync(file) || seen.size < seen.add(realPath(file)).size;
  let parameters: readonly string[] = [];

  const read = async ({ file, bytes }: SourceFile): Promise<void> => {
    const source = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
    let line = 1;
    let at = 0;
    for (const tokens of splitStatements(source)) {
      if (isBreakDue()) await breathe(signal);
      const [first, second, third] = tokens;
      for (; at < first.start; at++) if (source[at] === "\n") line++;
      if (first.text === "#include" && second?.text[0] === '"') {
        const included = locate(unquote(second.text), { file, line });
        if (isNew(included)) await read({ file: included, bytes: await readFile(included) });
        continue;
      }
      if (first.text === "#program") {
        parameters = (third?.inner ?? []).map(({ text }) => text).filter(isIdentifier);
      }
      const text = spanOf(source, tokens);
      statements.push({ file, line, text, kind: classify(tokens), parameters });
    }
    // An included file starts in the part that includes it, but after any file comes the base part.
    parameters = [];
    statements.push({ file, line, text: "#program base.", kind: "directive", parameters });
  };

  for (const source of files.filter(({ file }) => isNew(file))) await read(source);
  return statements;
}

function classify(tokens: readonly Token[]): Statement["kind"] {
  const { text } = tokens[0];
  if (IDLE.test(text)) return "idle";
  return DIRECTIVE.test(text) ? "directive" : kindOf(partsOf(tokens));
}

/** Whether it is ground text that gringo reads otherwise: `3{a=2; b}` or `2{a; a}` as a body. */
export function hasOwnWeights({ kind, text }: Statement): boolean {
  if (kind === "idle" || !text.includes("{")) return false;
  return literalsOf(partsOf(tokenize(text)).body).some((literal) => {
    const aggregate = aggregateOf(literal);
    if (aggregate?.name !== "") return false;
    const terms = aggregate.elements.map((element) => spanOf(text, element).replace(/\s/g, ""));
    const isWeighted = aggregate.elements.flat().some((token) => token.text === "=");
    return isWeighted || new Set(terms).size < terms.length;
  });
}

function realPath(file: string): string {
  try {
    return realpathSync(file);
  } catch {
    // A pipe, such as /dev/fd/63, has none.
    return file;
  }
}

function unquote(string: string): string {
  const text = string.slice(1, -1).replace(/\\(.)/g, (_, next) => (next === "n" ? "\n" : next));
  return Buffer.from(text, "latin1").toString();
}

/** Looks where the grounder does: in the working folder, beside the file, and on CLINGOPATH. */
function locate(name: string, from: { file: string; line: number }): string {
  const folders = [dirname(from.file), ...(process.env.CLINGOPATH?.split(delimiter) ?? [])];
  const found = [name, ...folders.map((folder) => join(folder, name))].find(existsSync);
  if (found === undefined) throw new InputError(from, `cannot find the included file ${name}`);
  return found;
}
