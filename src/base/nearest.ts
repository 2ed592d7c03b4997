/** The end of a message about a mistyped word: `; did you mean "x"?`, or nothing if none is near. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const typed = word.toLowerCase();
  let best: string | undefined;
  let least = Math.max(1, typed.length / 3) + 0.5;
  for (const candidate of candidates) {
    const known = candidate.toLowerCase();
    const isAbridged = typed.length > 2 && (known.startsWith(typed) || typed.startsWith(known));
    const distance = isAbridged ? 1 : editDistance(typed, known);
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best === undefined ? "" : `; did you mean "${best}"?`;
}

/** Swapping two neighbours counts as one edit, since that is the commonest slip. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replaced = previous[j - 1] + Number(a[i - 1] !== b[j - 1]);
      row[j] = Math.min(replaced, previous[j] + 1, row[j - 1] + 1);
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (isSwap) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}
