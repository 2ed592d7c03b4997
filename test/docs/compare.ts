// Output as the manual shows it: `...` stands for any text, or alone on a line for any lines, and
// one timing is as good as another.
const TIMING = /\d+(?:\.\d+)?(?= ?(?:ms|s|seconds)\b)|(?<="seconds": ?)[\d.e-]+/g;
const ELISION = /(^\.\.\.\n|\.\.\.)/m;

export function tidy(output: string): string {
  const lines = output.replaceAll("\r", "").trimEnd().split("\n");
  return output.trim() === "" ? "" : lines.map((line) => `${line.trimEnd()}\n`).join("");
}

/** One group for each stretch between elisions. */
function patternOf(shown: string, literal: (escaped: string) => string): RegExp {
  const pieces = shown.split(ELISION).map((piece, index) => {
    if (index % 2 === 1) return piece === "..." ? ".*?" : "(?:.*\\n)*?";
    const stretches = piece.split(TIMING).map((text) => text.replace(/[^\w\s]/g, "\\$&"));
    return `(${stretches.map(literal).join("[\\d.e-]+")})`;
  });
  return new RegExp(`^${pieces.join("")}$`);
}

export function matches(shown: string, actual: string): boolean {
  return patternOf(tidy(shown), (text) => text).test(tidy(actual));
}

/** What the manual should show. If only numbers have changed, it keeps its elisions. */
export function refreshed(shown: string, actual: string): string {
  if (matches(shown, actual)) return tidy(shown);
  const anyNumbers = (text: string): string => text.replace(/ *\d+/g, " *\\d+");
  const found = patternOf(tidy(shown), anyNumbers).exec(tidy(actual));
  if (!found) return tidy(actual);
  const pieces = tidy(shown).split(ELISION);
  return pieces.map((piece, index) => (index % 2 === 1 ? piece : found[index / 2 + 1])).join("");
}
