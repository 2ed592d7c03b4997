// Plain checkers for DIMACS, DRAT and LRAT text. Each throws where the text is wrong.

const numbersOf = (line: string) => line.trim().split(/\s+/).map(Number);
const linesOf = (text: string) => text.split("\n").filter((line) => line !== "");

export function parseCnf(text: string): number[][] {
  const [header, ...lines] = linesOf(text);
  const [variables, count] = numbersOf(header.replace("p cnf ", ""));
  const clauses = lines.map((line) => numbersOf(line).slice(0, -1));
  if (clauses.length !== count) throw new Error("the header has the wrong clause count");
  if (clauses.flat().some((l) => !(Math.abs(l) >= 1 && Math.abs(l) <= variables))) {
    throw new Error("a literal is out of the header's range");
  }
  return clauses;
}

/** The literals that follow by unit propagation, or undefined on a conflict. */
function propagate(clauses: readonly number[][], assumed: readonly number[]) {
  const known = new Set(assumed);
  if (assumed.some((literal) => known.has(-literal))) return undefined;
  for (let size = -1; size !== known.size; ) {
    size = known.size;
    for (const clause of clauses) {
      const open = clause.filter((literal) => !known.has(-literal));
      if (open.length === 0) return undefined;
      if (open.length === 1) known.add(open[0]);
    }
  }
  return known;
}

export function isSatisfiable(
  clauses: readonly number[][],
  assumed: readonly number[] = [],
): boolean {
  const known = propagate(clauses, assumed);
  if (!known) return false;
  const open = clauses.find((clause) => !clause.some((literal) => known.has(literal)));
  const literal = open?.find((candidate) => !known.has(-candidate));
  return (
    literal === undefined || [literal, -literal].some((l) => isSatisfiable(clauses, [...known, l]))
  );
}

export function checkDrat(cnf: string, drat: string): void {
  const clauses = parseCnf(cnf);
  const isRup = (clause: number[]) =>
    !propagate(
      clauses,
      clause.map((literal) => -literal),
    );
  for (const line of linesOf(drat)) {
    const clause = numbersOf(line.replace("d ", "")).slice(0, -1);
    if (line.startsWith("d")) {
      const at = clauses.findLastIndex(
        (c) => c.length === clause.length && c.every((l) => clause.includes(l)),
      );
      if (at < 0) throw new Error(`deletes an absent clause: ${line}`);
      clauses.splice(at, 1);
      continue;
    }
    const isRat = () =>
      clause.length > 0 &&
      clauses
        .filter((c) => c.includes(-clause[0]))
        .every((c) => isRup([...clause, ...c.filter((l) => l !== -clause[0])]));
    if (!isRup(clause) && !isRat()) throw new Error(`neither RUP nor RAT: ${line}`);
    if (clause.length === 0) return;
    clauses.push(clause);
  }
  throw new Error("no empty clause");
}

/** Every hint must be unit, and the last one false. RAT is allowed where all resolvents are trivial. */
export function checkLrat(cnf: string, lrat: string): void {
  const clauses = new Map(parseCnf(cnf).map((clause, index) => [index + 1, clause]));
  let latest = clauses.size;
  for (const line of linesOf(lrat)) {
    const [id, ...rest] = numbersOf(line.replace(" d ", " "));
    if (line.includes("d")) {
      if (!rest.slice(0, -1).every((old) => clauses.delete(old)))
        throw new Error(`absent: ${line}`);
      continue;
    }
    if (id <= latest) throw new Error(`ids must rise: ${line}`);
    latest = id;
    const clause = rest.slice(0, rest.indexOf(0));
    const hints = rest.slice(clause.length + 1, -1);
    const known = new Set(clause.map((literal) => -literal));
    if (hints.every((hint) => hint < 0) && clause.length > 0) {
      for (const [other, literals] of clauses) {
        if (!literals.includes(-clause[0])) continue;
        const isTrivial =
          literals.some((l) => l !== -clause[0] && known.has(l)) ||
          clause.some((l) => known.has(l));
        if (!hints.includes(-other) || !isTrivial) throw new Error(`not RAT: ${line}`);
      }
    } else {
      if (hints.length === 0) throw new Error(`no hints: ${line}`);
      hints.forEach((hint, index) => {
        const open = clauses.get(hint)?.filter((literal) => !known.has(-literal));
        const expected = index === hints.length - 1 ? 0 : 1;
        if (open?.length !== expected || known.has(open[0]))
          throw new Error(`bad hint ${hint}: ${line}`);
        known.add(open[0]);
      });
    }
    if (clause.length === 0) return;
    clauses.set(id, clause);
  }
  throw new Error("no empty clause");
}

/** A DRAT proof by plain case analysis, for clauses that have no model. */
export function dratRefutation(clauses: readonly number[][]): string {
  const refute = (assumed: number[]): string => {
    const known = propagate(clauses, assumed);
    const open = known && clauses.find((clause) => !clause.some((literal) => known.has(literal)));
    if (known && !open) throw new Error("the clauses have a model");
    const literal = open?.find((candidate) => !known?.has(-candidate));
    const cases = literal ? refute([...assumed, literal]) + refute([...assumed, -literal]) : "";
    return `${cases}${[...assumed.map((each) => -each), 0].join(" ")}\n`;
  };
  return refute([]);
}
