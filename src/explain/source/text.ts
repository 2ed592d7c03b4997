// The explanation in source lines, cut down to what fits on a screen.
import { abridge, printable } from "../../model/names.js";
import { addTo } from "../lists.js";
import type { ClashingStatement, SourceExplanation, SourceLine, Suspect } from "./explanation.js";
import { oneLine } from "./syntax/tokens.js";

const INSTANCES_SHOWN = 3;
/** Of a longer list of facts, each predicate gets its share. */
const FACTS_SHOWN = 24;
const GIVEN_SHOWN = 8;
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
  const { statements, rules, given } = source;
  const facts = factsToShow(source);
  // A long list that is not minimal is not worth reading.
  const room = source.shrunk.facts || facts.length <= FACTS_SHOWN ? FACTS_SHOWN : GIVEN_SHOWN;
  const members = [...statements.flatMap(statementRows), ...factRows(facts, room)];
  const isAlone = statements.length + source.facts.length === 1;
  const opening = isAlone ? "This cannot hold:" : "These cannot hold together:";
  const through = source.traced ? "Through:" : "They depend on (time ran out to narrow this down):";
  const blameless = "No constraint is to blame. These rules leave no answer set by themselves:";
  const blocks: Block[] = [
    members.length > 0 ? [opening] : [],
    members,
    titled(
      members.length > 0 ? through : blameless,
      cut(rules.map(row), RULES_SHOWN, "rule").map(remark),
    ),
    titled("Taken as given:", factRows(given, GIVEN_SHOWN)),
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

/** Many facts that were kept fixed tell nothing, and are only counted. */
export function factsToShow({ facts }: SourceExplanation): Suspect[] {
  const free = facts.filter(({ fixed }) => !fixed);
  return facts.length - free.length <= GIVEN_SHOWN ? facts : free;
}

function titled(title: string, rows: readonly Row[]): Block {
  return rows.length > 0 ? [title, ...rows] : [];
}

function more(count: number, noun: string): string {
  return `and ${count} more ${noun}${count === 1 ? "" : "s"}`;
}

function cut<Item>(items: readonly Item[], limit: number, noun: string): (Item | string)[] {
  if (items.length <= limit + 1) return [...items];
  return [...items.slice(0, limit), more(items.length - limit, noun)];
}

function remark(line: Row | string): Row {
  return typeof line === "string" ? ["", line] : line;
}

function row(line: SourceLine): Row {
  const text = oneLine(line.text);
  return [placeOf(line), text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)} ...` : text];
}

export function instanceLines({ kind, instances }: ClashingStatement): string[] {
  const rows = instances
    .map((values) => Object.entries(values).map(([name, value]) => `${name}=${value}`))
    .filter((pairs) => pairs.length > 0)
    .map((pairs) => `with ${pairs.join(", ")}`);
  const lines = cut(rows, INSTANCES_SHOWN, "instance");
  if (kind !== "bounds") return lines;
  const lead = "its bounds, ";
  if (lines.length === 0) return ["its bounds"];
  return lines.map((line, index) => (index === 0 ? lead : " ".repeat(lead.length)) + line);
}

function statementRows(statement: ClashingStatement): Row[] {
  return [row(statement), ...instanceLines(statement).map(remark)];
}

export function byPredicate<Line extends SourceLine>(facts: readonly Line[]): Map<string, Line[]> {
  const groups = new Map<string, Line[]>();
  for (const fact of facts) {
    const name = /^[^(.]*/.exec(fact.text)?.[0].trim() ?? "";
    addTo(groups, name, fact);
  }
  return groups;
}

function factRows(facts: readonly SourceLine[], room: number): Row[] {
  if (facts.length <= room) return facts.map(row);
  const groups = [...byPredicate(facts)];
  const each = Math.max(1, Math.floor(room / groups.length) - 1);
  const rows = groups.slice(0, room).flatMap(([name, all]) => {
    const shown = all.slice(0, all.length === each + 1 ? each + 1 : each).map(row);
    const left = all.length - shown.length;
    return left > 0 ? [...shown, ["", `${more(left, "fact")} of ${name}`] as const] : shown;
  });
  const left = groups.slice(room).reduce((sum, [, all]) => sum + all.length, 0);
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
  const support = (loop: string[]): string =>
    `${list(loop)} could only support ${loop.length > 1 ? "each other" : "itself"}.`;
  const failed = Array.from(failures, ([lead, atoms]) => `${lead} ${list(atoms)}.`);
  const denied = contradictions.map((atom) => `${atom} and -${atom} cannot both hold.`);
  const counted = `${loops.length} sets of atoms on positive loops could only support each other.`;
  return [
    ...cut(failed, NOTES_SHOWN, "such note"),
    ...(loops.length > NOTES_SHOWN ? [counted] : loops.map(support)),
    ...cut(denied, NOTES_SHOWN, "such pair"),
  ];
}

function caveats({ shrunk, factsFixed, facts }: SourceExplanation): string[] {
  const open = (["statements", "facts", "instances"] as const).filter((part) => !shrunk[part]);
  const parts = new Intl.ListFormat("en-GB").format(open);
  const late = [
    `This clash may not be minimal: time ran out while shrinking its ${parts}.`,
    "Allow more with --time-limit, or all that it takes with --minimal.",
  ];
  const names = [...byPredicate(facts.filter(({ fixed }) => fixed)).keys()];
  const fixed = [
    `The facts of ${abridge(names, String)} were kept fixed, and may not all be needed.`,
    "As choices they make the ground program too large. --facts names other suspects.",
  ];
  return [...(factsFixed ? fixed : []), ...(open.length > 0 ? late : [])];
}

function fixBlock({ fix, fixMinimal, fixKeepsFacts }: SourceExplanation): Block {
  if (fix === undefined) return [];
  const kept = fixKeepsFacts ? ["The facts that were kept fixed are not offered for removal."] : [];
  if (fix === null) {
    if (fixMinimal) return ["No removal of suspects gives an answer set."];
    return ["No fix was found.", ...(fixKeepsFacts ? kept : ["Time ran out before."])];
  }
  const rows = fix.flatMap((suspect: Suspect): Row[] => {
    const remarks = [
      ...(suspect.kind === "bounds" ? ["only its bounds"] : []),
      ...(suspect.copies ? [`also at ${abridge(suspect.copies, placeOf)}`] : []),
    ];
    return [row(suspect), ...remarks.map(remark)];
  });
  const doubt = fixMinimal ? [] : ["There may be a smaller fix."];
  return ["To get an answer set, remove:", ...rows, ...kept, ...doubt];
}
