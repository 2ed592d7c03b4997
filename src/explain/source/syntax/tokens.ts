// Cuts clingo's language into tokens and statements. The grounder has accepted the text before, so
// nothing is checked here. Texts are Latin-1, which keeps every byte as it is.

export interface Token {
  /** For a group, its opening bracket. */
  readonly text: string;
  readonly start: number;
  /** For a group, the end of its closing bracket. */
  end: number;
  /** What stands between the brackets of a group. */
  readonly inner?: Token[];
}

const TOKEN =
  /#script\s*\(\s*\w+\s*\)[\s\S]*?#end|"(?:[^"\\\n]|\\.)*"|#sum\+|#?[\w']+|:-|:~|\.\.|\*\*|[<>=!]=|<>|[\s\S]/y;
const BLANK = /(?:[ \t\r\n]+|%(?!\*)[^\n]*|#![^\n]*)?/y;
/** Block comments nest, and a line comment within one hides the rest of its line. */
const IN_COMMENT = /%\*|\*%|%[^\n]*/g;

function skipBlanks(text: string, from: number): number {
  for (let at = from; ; ) {
    BLANK.lastIndex = at;
    BLANK.test(text);
    if (BLANK.lastIndex > at) at = BLANK.lastIndex;
    else if (text.startsWith("%*", at)) at = endOfComment(text, at);
    else return at;
  }
}

function endOfComment(text: string, start: number): number {
  IN_COMMENT.lastIndex = start;
  let depth = 0;
  do {
    const mark = IN_COMMENT.exec(text)?.[0];
    if (mark === undefined) return text.length;
    depth += mark === "%*" ? 1 : mark === "*%" ? -1 : 0;
  } while (depth > 0);
  return IN_COMMENT.lastIndex;
}

/** The tokens outside all brackets, one at a time. */
function* scan(text: string): Generator<Token> {
  const open: Token[] = [];
  for (let start = skipBlanks(text, 0); start < text.length; ) {
    TOKEN.lastIndex = start;
    TOKEN.test(text);
    const end = TOKEN.lastIndex;
    const word = text.slice(start, end);
    if (word === "(" || word === "{" || word === "[") {
      open.push({ text: word, start, end, inner: [] });
    } else {
      const closed = word === ")" || word === "}" || word === "]" ? open.pop() : undefined;
      const token = closed ?? { text: word, start, end };
      token.end = end;
      if (open.length === 0) yield token;
      else open[open.length - 1].inner?.push(token);
    }
    start = skipBlanks(text, end);
  }
}

export function tokenize(text: string): Token[] {
  return [...scan(text)];
}

/** The tokens of each statement, with its dot and the brackets that may follow that. */
export function* splitStatements(text: string): Generator<Token[]> {
  let tokens: Token[] = [];
  let ended = false;
  for (const token of scan(text)) {
    if (ended && token.text !== "[") {
      yield tokens;
      tokens = [];
      ended = false;
    }
    tokens.push(token);
    ended ||= token.text === ".";
  }
  if (tokens.length > 0) yield tokens;
}

/** The runs of tokens between the separators. */
export function splitAt(tokens: readonly Token[], ...separators: string[]): Token[][] {
  const parts: Token[][] = [[]];
  for (const token of tokens) {
    if (separators.includes(token.text)) parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  return parts;
}

/** The text from the first of the tokens to the last. */
export function spanOf(text: string, tokens: readonly Token[]): string {
  return tokens.length === 0 ? "" : text.slice(tokens[0].start, tokens[tokens.length - 1].end);
}

/** The text without its comments and line breaks. */
export function oneLine(text: string): string {
  let line = "";
  for (let at = 0; at < text.length; ) {
    const start = skipBlanks(text, at);
    TOKEN.lastIndex = start;
    line += (start > at ? " " : "") + (TOKEN.exec(text)?.[0] ?? "");
    at = Math.max(start, TOKEN.lastIndex);
  }
  return line;
}

export const isVariable = (word: string): boolean => /^[_']*[A-Z]/.test(word);
export const isIdentifier = (word: string): boolean => /^[_']*[a-z]/.test(word) && word !== "not";
