import { abridge, printable } from "../../model/names.js";
import { DEMAND, digraph, quote, UNSUPPORTED, wrap } from "../dot.js";
import type { SourceExplanation, SourceLine } from "./explanation.js";
import { bodyAtoms, shapeOf } from "./syntax/shape.js";
import { parseTerm, signatureOf, type Term } from "./syntax/terms.js";
import { oneLine } from "./syntax/tokens.js";
import { byPredicate, factsToShow, instanceLines, placeOf } from "./text.js";

const FACT = 'shape=note, style=filled, fillcolor="#f8d0cc"';
const LINES_PER_NODE = 8;

/**
 * The explanation as a Graphviz graph of source lines. An edge runs from where a predicate is
 * derived to where it is used, and is dashed if that is under `not`.
 */
export function sourceToDot(source: SourceExplanation): string {
  const lines = ["rankdir=LR"];
  const givers = new Map<string, Set<string>>();
  const takers: { id: string; signature: string; isNegated: boolean }[] = [];
  let count = 0;
  const node = (label: string, look: string, gives: readonly Term[]): string => {
    const id = `node${++count}`;
    lines.push(`${id} [label=${quote(label)}, ${look}]`);
    for (const signature of gives.map(signatureOf)) {
      givers.set(signature, (givers.get(signature) ?? new Set<string>()).add(id));
    }
    return id;
  };
  const place = (line: SourceLine): string => printable(placeOf(line));
  const text = (line: SourceLine): string => printable(oneLine(line.text));
  const rule = (line: SourceLine, look: string, remarks: string[] = []): void => {
    const shape = shapeOf(line.text);
    const label = [place(line), wrap(text(line)), ...remarks.map(printable)].join("\n");
    const id = node(label, look, shape.heads);
    for (const atom of bodyAtoms(shape)) {
      takers.push({ id, signature: signatureOf(atom), isNegated: shape.negated.includes(atom) });
    }
  };
  const facts = (all: readonly SourceLine[], look: string): void => {
    for (const group of byPredicate(all).values()) {
      const label = abridge(group, (fact) => `${place(fact)}  ${text(fact)}`, "\n", LINES_PER_NODE);
      const heads = group.flatMap((fact) => shapeOf(fact.text).heads);
      node(label, look, heads);
    }
  };

  for (const statement of source.statements) rule(statement, DEMAND, instanceLines(statement));
  facts(factsToShow(source), FACT);
  for (const line of source.rules) rule(line, "shape=box");
  facts(source.given, "shape=note");
  const missing = source.underivable.map(({ atom }) => ({ file: "", line: 0, text: atom }));
  for (const group of byPredicate(missing).values()) {
    const atoms = abridge(group, text, "\n", LINES_PER_NODE);
    node(`never derived:\n${atoms}`, UNSUPPORTED, [parseTerm(group[0].text)]);
  }
  const edges = takers.flatMap(({ id, signature, isNegated }) => {
    const look = `label=${quote(printable(signature))}${isNegated ? ", style=dashed" : ""}`;
    return [...(givers.get(signature) ?? [])].map((giver) => `${giver} -> ${id} [${look}]`);
  });
  return digraph("clash", [...lines, ...new Set(edges)]);
}
