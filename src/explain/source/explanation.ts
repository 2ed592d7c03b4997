import { decodeLosslessly } from "../../model/names.js";
import type { GroundFact } from "./copy.js";
import type { Statement } from "./statements.js";

/** A statement of a source file. */
export interface SourceLine {
  readonly file: string;
  /** Where it starts, from 1. */
  readonly line: number;
  /** As written. One of the facts that `seat(1..3).` gives is `seat(2).` */
  readonly text: string;
}

/** An integrity constraint, the bounds of a choice rule, or one ground fact. */
export interface Suspect extends SourceLine {
  readonly kind: "constraint" | "bounds" | "fact";
  /** The other places that give the same fact. */
  readonly copies?: Omit<SourceLine, "text">[];
  /** It was kept as it is written, and may not be needed. See `factsFixed`. */
  readonly fixed?: boolean;
}

export interface ClashingStatement extends Suspect {
  /** The values of its global variables, for each instance. Empty if time ran out before. */
  readonly instances: Record<string, string>[];
}

/** Suspects that leave no answer set, whichever of the other suspect facts hold. */
export interface SourceExplanation {
  readonly statements: ClashingStatement[];
  readonly facts: Suspect[];
  /** Whether each statement, fact and instance is known to be needed. */
  readonly minimal: boolean;
  /** The same for each of the three. */
  readonly shrunk: Record<"statements" | "facts" | "instances", boolean>;
  /** With free facts the program grew too large, so some or all were kept fixed. */
  readonly factsFixed: boolean;
  /** The other rules that take part. */
  readonly rules: SourceLine[];
  /** False if time ran out, and `rules` has all that the statements depend on. */
  readonly traced: boolean;
  /** The facts that take part but are not suspects. */
  readonly given: SourceLine[];
  /** Atoms that no rule derives, with `_` for any term, and the rules that fail to. */
  readonly underivable: { readonly atom: string; readonly rules: SourceLine[] }[];
  /** The sets of atoms that could only support each other. */
  readonly loops: string[][];
  /** The atoms that clash with their classical negation. */
  readonly contradictions: string[];
  /** If asked for: fewest suspects whose removal gives an answer set, or null if none was found. */
  readonly fix?: Suspect[] | null;
  /** Whether there is known to be no smaller fix, or none at all if `fix` is null. */
  readonly fixMinimal?: boolean;
  /** With free facts the program grew too large, so the fix leaves some or all of them alone. */
  readonly fixKeepsFacts?: boolean;
}

/** Turns Latin-1 back into the text that the bytes are. */
export function decode(text: string): string {
  return decodeLosslessly(Buffer.from(text, "latin1"));
}

export function lineOf({ file, line, text }: Statement): SourceLine {
  return { file, line, text: decode(text) };
}

export function suspectOf(statement: Statement): Suspect {
  return { ...lineOf(statement), kind: statement.kind as Suspect["kind"] };
}

export function factOf(fact: GroundFact, statements: readonly Statement[]): Suspect {
  const [first, ...copies] = fact.statements.map((id) => {
    return { file: statements[id].file, line: statements[id].line };
  });
  const text = `${decode(fact.name)}.`;
  return { ...first, text, kind: "fact", ...(copies.length > 0 && { copies }) };
}
