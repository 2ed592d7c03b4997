import type { CitedRule, Explanation } from "./explanation.js";

/** Graphviz refuses very long strings, and cannot lay out very wide nodes. */
const LONGEST_LABEL = 1000;
const LINE_WIDTH = 60;

/** With its defaults, dot takes minutes over a few thousand edges. */
const MANY_LINES = 400;
const QUICK_LAYOUT = "graph [splines=false, nslimit=1, nslimit1=1, mclimit=0.1]";

export const DEMAND = 'shape=box, style=filled, fillcolor="#f8d0cc"';
export const UNSUPPORTED = 'style=filled, fillcolor="#ffeeba"';
const LOOP = 'shape=octagon, style=filled, fillcolor="#d2e3f8"';

/**
 * The explanation as a Graphviz graph. Edges run from body atoms to rules, dashed for `not`, and
 * from rules to their heads. Node names are made of numbers, so names only ever occur in labels.
 */
export function explanationToDot(explanation: Explanation): string {
  const { constraints, assumptions, rules, unsupported, loops, names } = explanation;
  const lines = ["rankdir=LR"];
  const node = (id: string, label: string, look: string): void => {
    lines.push(`${id} [label=${quote(label)}${look && `, ${look}`}]`);
  };
  const feed = (literal: number, id: string): void => {
    lines.push(`atom${Math.abs(literal)} -> ${id}${literal < 0 ? " [style=dashed]" : ""}`);
  };
  const drawn = new Set<number>();
  const draw = ({ rule, text, head, body }: CitedRule, look: string): void => {
    if (drawn.has(rule)) return;
    drawn.add(rule);
    node(`rule${rule}`, wrap(text), look);
    for (const literal of body) feed(literal, `rule${rule}`);
    for (const atom of head) lines.push(`rule${rule} -> atom${atom}`);
  };

  const lacking = new Set(unsupported.map(({ atom }) => atom));
  for (const [atom, name] of Object.entries(names)) {
    node(`atom${atom}`, name, lacking.has(Number(atom)) ? UNSUPPORTED : "");
  }
  for (const rule of constraints) draw(rule, DEMAND);
  for (const [index, { literal, text }] of assumptions.entries()) {
    node(`assumption${index + 1}`, `assume ${text}`, DEMAND);
    feed(literal, `assumption${index + 1}`);
  }
  for (const rule of rules) draw(rule, "shape=box");
  for (const rule of unsupported.flatMap((entry) => entry.rules)) {
    draw(rule, "shape=box, style=dotted");
  }
  for (const [index, loop] of loops.entries()) {
    node(`loop${index + 1}`, `loop ${index + 1}`, LOOP);
    for (const atom of loop) lines.push(`loop${index + 1} -> atom${atom} [style=dotted, dir=none]`);
  }
  return digraph("core", lines);
}

export function digraph(name: string, lines: readonly string[]): string {
  const all = lines.length > MANY_LINES ? [QUICK_LAYOUT, ...lines] : lines;
  return `digraph ${name} {\n${all.map((line) => `  ${line};\n`).join("")}}\n`;
}

export function wrap(text: string): string {
  let width = 0;
  const pieces = text.split(/(?<=[,;]) /).map((piece, index) => {
    const breaks = index > 0 && width + piece.length > LINE_WIDTH;
    width = (breaks ? 0 : width + 1) + piece.length;
    return index === 0 ? piece : `${breaks ? "\n" : " "}${piece}`;
  });
  return pieces.join("");
}

/** In a quoted label Graphviz still reads backslash escapes such as \N, and entities such as &lt;. */
export function quote(label: string): string {
  const characters = [...label];
  const kept =
    characters.length > LONGEST_LABEL ? [...characters.slice(0, LONGEST_LABEL), "..."] : characters;
  return `"${kept.map(escapeCharacter).join("")}"`;
}

function escapeCharacter(character: string): string {
  if (character === "\\" || character === '"') return `\\${character}`;
  if (character === "&") return "&amp;";
  if (character === "\n") return "\\n";
  // SVG has no way to hold these.
  if (!/[\p{Cc}\ufffe\uffff]/u.test(character)) return character;
  return `\\\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
}
