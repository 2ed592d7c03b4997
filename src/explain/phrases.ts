// The wording of bodies. A phrase that is always or never true drops out of the one around it.

export interface Phrase {
  readonly text: string;
  /** The literals in the text, with the sign that they have in effect. */
  readonly literals: readonly number[];
  /** What joins its parts, if it needs parentheses within another phrase. */
  readonly joint?: "and" | "or";
  /** For a weight body or the negation of one: its terms, sorted, and the bound. */
  readonly count?: { readonly terms: string; readonly set: string; readonly bound: number };
  /** For a negation, what it denies. */
  readonly denied?: Phrase;
}

const TRUE: Phrase = { text: "", literals: [] };
export const FALSE: Phrase = { text: "#false", literals: [] };

function enclosed({ text, joint }: Phrase): string {
  return joint ? `(${text})` : text;
}

export function not(phrase: Phrase): Phrase {
  if (phrase === TRUE || phrase === FALSE) return phrase === TRUE ? FALSE : TRUE;
  const literals = phrase.literals.map((literal) => -literal);
  return { text: `not ${enclosed(phrase)}`, literals, denied: phrase };
}

export function allOf(phrases: readonly Phrase[]): Phrase {
  if (phrases.includes(FALSE)) return FALSE;
  const parts = withRanges(phrases.filter((phrase) => phrase !== TRUE));
  if (parts.length <= 1) return parts[0] ?? TRUE;
  const texts = parts.map((part) => (part.joint === "or" ? enclosed(part) : part.text));
  return { text: texts.join(", "), literals: parts.flatMap((part) => part.literals), joint: "and" };
}

export function anyOf(phrases: readonly Phrase[]): Phrase {
  if (phrases.includes(TRUE)) return TRUE;
  const parts = phrases.filter((phrase) => phrase !== FALSE);
  if (parts.length <= 1) return parts[0] ?? FALSE;
  const texts = parts.map((part) => (part.joint === "and" ? enclosed(part) : part.text));
  return { text: texts.join(" or "), literals: parts.flatMap((p) => p.literals), joint: "or" };
}

export function atLeast(least: number, phrases: readonly Phrase[], weights: Int32Array): Phrase {
  const bound = phrases.reduce((rest, each, i) => rest - (each === TRUE ? weights[i] : 0), least);
  const open = [...phrases.keys()].filter((i) => phrases[i] !== TRUE && phrases[i] !== FALSE);
  if (open.length === 0) return bound <= 0 ? TRUE : FALSE;
  const counts = open.every((i) => weights[i] === 1);
  const terms = open.map((i) => `${enclosed(phrases[i])}${counts ? "" : `=${weights[i]}`}`);
  const set = `{${terms.join("; ")}}`;
  const literals = open.flatMap((i) => phrases[i].literals);
  return { text: `${bound}${set}`, literals, count: { terms: terms.sort().join(), set, bound } };
}

/** Turns `1{a; b}, not 2{a; b}`, which is how a grounder writes two bounds, into one phrase. */
function withRanges(parts: Phrase[]): Phrase[] {
  for (const [index, { count, literals }] of parts.entries()) {
    if (!count) continue;
    const upper = parts.findIndex(({ denied }) => denied?.count?.terms === count.terms);
    const most = (parts[upper]?.denied?.count?.bound ?? Number.NEGATIVE_INFINITY) - 1;
    if (most < count.bound) continue;
    const exactly = `exactly ${most === 1 ? "one" : most}`;
    const range = most === count.bound ? exactly : `${count.bound} to ${most}`;
    const merged = { text: `${range} of ${count.set}`, literals };
    return withRanges(parts.with(index, merged).toSpliced(upper, 1));
  }
  return parts;
}
