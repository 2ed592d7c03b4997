// The explanation in source lines, cut down to what fits on a screen.
import { abridge, printable } from "../../model/names.js";
import { addTo } from "../lists.js";
import type { ClashingStatement, SourceExplanation, SourceLine, Suspect } from "./explanation.js";
import { oneLine } from "./syntax/tokens.js";

const INSTANCES_SHOWN = 3;
/** Of a longer list of facts, only the first few of each predicate are shown. */
const FACTS_SHOWN = 16;
const FACTS_PER_PREDICATE = 4;
const RULES_SHOWN = 12;
const NOTES_SHOWN = 5;
const ATOMS_SHOWN = 4;
const LONGEST_TEXT = 300;

/** A place and what stands there, or without a place a remark on the row above. */
type Row = readonly [place: string, text: string];
type Block = (string | Row)[];

export function placeOf({ file, line }: Omit<SourceLine, "text">): string {
  return `${file}:${line}`;
}

export function sourceToText(source: SourceExplanation): string {
  const { statements, facts, rules, given } = source;
  const listsFacts = source.shrunk.facts || facts.length <= FACTS_SHOWN;
  const members = [
    ...statements.flatMap(statementRows),
    ...(source.factsFixed ? [] : factRows(facts, listsFacts ? FACTS_PER_PREDICATE : 1)),
  ];
  const isAlone = statements.length + facts.length === 1;
  const opening = isAlone ? "This cannot hold:" : "These cannot hold together:";
  const through = source.traced ? "Through:" : "They depend on (time ran out to narrow this down):";
  const blameless = "No constraint is to blame. These rules leave no answer set by themselves:";
  const blocks: Block[] = [
    members.length > 0 ? [opening] : [],
    members,
    titled(members.length > 0 ? through : blameless, cut(rules.map(row), RULES_SHOWN, "rule")),
    titled("Taken as given:", factRows(given, FACTS_PER_PREDICATE)),
    notes(source),
    caveats(source),
    fixBlock(source),
  ].filter((block) => block.length > 0);
  if (blocks.length === 0) return "The program has no answer set, and no suspect is to blame.\n";
  const places = blocks.flat().map((line) => (typeof line === "string" ? "" : printable(line[0])));
  const width = places.reduce((most, place) => Math.max(most, place.length), 0) + 2;
  const spell = (line: string | Row): string => {
    if (typeof line === "string") return printable(line);
    return printable(line[0]).padEnd(line[0] ? width : width + 2) + printable(line[1]);
  };
  return `${blocks.map((block) => block.map(spell).join("\n")).join("\n\n")}\n`;
}

function titled(title: string, rows: readonly Row[]): Block {
  return rows.length > 0 ? [title, ...rows] : [];
}

function more(count: number, noun: string): string {
  return `and ${count} more ${noun}${count === 1 ? "" : "s"}`;
}

function cut(rows: readonly Row[], limit: number, noun: string): Row[] {
  if (rows.length <= limit + 1) return [...rows];
  return [...rows.slice(0, limit), ["", more(rows.length - limit, noun)]];
}

function row(line: SourceLine): Row {
  const text = oneLine(line.text);
  return [placeOf(line), text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)} ...` : text];
}

export function instanceLines({ kind, instances }: ClashingStatement): string[] {
  const lead = kind === "bounds" ? "its bounds" : "";
  const rows = instances
    .map((values) => Object.entries(values).map(([name, value]) => `${name}=${value}`))
    .filter((pairs) => pairs.length > 0)
    .map((pairs): Row => ["", `${lead && `${lead}, `}with ${pairs.join(", ")}`]);
  const lines = cut(rows, INSTANCES_SHOWN, "instance").map(([, text]) => text);
  return lines.length === 0 && lead ? [lead] : lines;
}

function statementRows(statement: ClashingStatement): Row[] {
  return [row(statement), ...instanceLines(statement).map((text): Row => ["", text])];
}

export function byPredicate<Line extends SourceLine>(facts: readonly Line[]): Map<string, Line[]> {
  const groups = new Map<string, Line[]>();
  for (const fact of facts) {
    const name = /^[^(.]*/.exec(fact.text)?.[0].trim() ?? "";
    addTo(groups, name, fact);
  }
  return groups;
}

function factRows(facts: readonly SourceLine[], each: number): Row[] {
  if (facts.length <= FACTS_SHOWN) return facts.map(row);
  const groups = [...byPredicate(facts)];
  const rows = groups.slice(0, FACTS_SHOWN).flatMap(([name, all]) => {
    const shown = all.slice(0, all.length === each + 1 ? each + 1 : each).map(row);
    const left = all.length - shown.length;
    return left > 0 ? [...shown, ["", `${more(left, "fact")} of ${name}`] as const] : shown;
  });
  const left = groups.slice(FACTS_SHOWN).reduce((sum, [, all]) => sum + all.length, 0);
  return left > 0 ? [...rows, ["", more(left, "fact")]] : rows;
}

function notes({ underivable, loops, contradictions }: SourceExplanation): string[] {
  const list = (atoms: readonly string[]): string => abridge(atoms, String, ", ", ATOMS_SHOWN);
  const failures = new Map<string, string[]>();
  for (const { atom, rules } of underivable) {
    const places = [...new Set(rules.map(placeOf))];
    const lead = places.length > 0 ? `${list(places)} cannot derive` : "No rule or fact gives";
    addTo(failures, lead, atom);
  }
  const first = (lines: readonly string[], noun: string): string[] => {
    const rows = lines.map((line): Row => ["", line]);
    return cut(rows, NOTES_SHOWN, noun).map(([, line]) => line);
  };
  const support = (loop: string[]): string =>
    `${list(loop)} could only support ${loop.length > 1 ? "each other" : "itself"}.`;
  return [
    ...first(
      Array.from(failures, ([lead, atoms]) => `${lead} ${list(atoms)}.`),
      "such note",
    ),
    ...first(loops.map(support), "such loop"),
    ...first(
      contradictions.map((atom) => `${atom} and -${atom} cannot both hold.`),
      "such pair",
    ),
  ];
}

function caveats({ shrunk, factsFixed, facts }: SourceExplanation): string[] {
  const open = (["statements", "facts", "instances"] as const).filter((part) => {
    return !shrunk[part] && !(part === "facts" && factsFixed);
  });
  const parts = new Intl.ListFormat("en-GB").format(open);
  const late = [
    `This clash may not be minimal: time ran out while shrinking its ${parts}.`,
    "Allow more with --time-limit, or all that it takes with --minimal.",
  ];
  const fixed = [
    `The ${facts.length} suspect facts were kept fixed: as choices they make the ground program too large.`,
    "To learn which of them take part, name fewer with --facts.",
  ];
  return [...(factsFixed ? fixed : []), ...(open.length > 0 ? late : [])];
}

function fixBlock({ fix, fixMinimal, fixKeepsFacts }: SourceExplanation): Block {
  if (fix === undefined) return [];
  const kept = fixKeepsFacts ? ["Facts were kept fixed, so none is offered for removal."] : [];
  if (fix === null) {
    if (fixMinimal) return ["No removal of suspects gives an answer set."];
    return ["No fix was found.", ...(fixKeepsFacts ? kept : ["Time ran out before."])];
  }
  const rows = fix.flatMap((suspect: Suspect): Row[] => {
    const remarks = [
      ...(suspect.kind === "bounds" ? ["only its bounds"] : []),
      ...(suspect.copies ? [`also at ${abridge(suspect.copies, placeOf)}`] : []),
    ];
    return [row(suspect), ...remarks.map((text): Row => ["", text])];
  });
  const doubt = fixMinimal ? [] : ["There may be a smaller fix."];
  return ["To get an answer set, remove:", ...rows, ...kept, ...doubt];
}
