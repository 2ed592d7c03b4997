// A reduced ordered BDD by the interval method (Abío, Nieuwenhuis, Oliveras, Rodríguez-Carbonell
// and Mayer-Eichberger). A node on level i says "the literals from i on reach k". It says the same
// for a whole interval of k, and is shared by all of them.
//
// The literals come heaviest first, and a sum that ignores its heaviest literal ignores the lighter
// ones too. So a node that is not constant depends on its own literal, and none is ever redundant.
import { mix } from "../../model/int-map.js";
import type { WeightBody } from "../../model/weight-body.js";
import type { CircuitBuilder } from "./circuit.js";

const TRUE = -1;
const FALSE = -2;

interface Node {
  /** An operand of the circuit, or `TRUE` or `FALSE`. */
  readonly operand: number;
  /** The interval, with both ends. */
  readonly least: number;
  readonly most: number;
  /** The nodes of one level form a treap by interval, since a level can be very wide. */
  left: Node | undefined;
  right: Node | undefined;
}

/** The body must be neither always true nor always false. */
export function encodeBdd({ weights, bound }: WeightBody, builder: CircuitBuilder): number {
  const rest = new Float64Array(weights.length + 1);
  for (let i = weights.length - 1; i >= 0; i--) rest[i] = rest[i + 1] + weights[i];
  const levels = new Array<Node | undefined>(weights.length).fill(undefined);
  const reached = newNode(TRUE, Number.NEGATIVE_INFINITY, 0);
  const find = (level: number, need: number): Node | undefined => {
    if (need <= 0) return reached;
    if (need > rest[level]) return newNode(FALSE, rest[level] + 1, Number.POSITIVE_INFINITY);
    let node = levels[level];
    while (node && (need < node.least || need > node.most)) {
      node = need < node.least ? node.left : node.right;
    }
    return node;
  };

  // The path from the root is kept by hand, because it is as long as the body.
  const path = [bound];
  for (;;) {
    const level = path.length - 1;
    const need = path[level];
    const weight = weights[level];
    const taken = find(level + 1, need - weight);
    const skipped = taken && find(level + 1, need);
    if (!taken || !skipped) {
      path.push(taken ? need : need - weight);
      continue;
    }
    const operand = choose(builder, level, taken.operand, skipped.operand);
    if (level === 0) return operand;
    const least = Math.max(taken.least + weight, skipped.least);
    const most = Math.min(taken.most + weight, skipped.most);
    levels[level] = insert(levels[level], newNode(operand, least, most));
    path.pop();
  }
}

/** `skipped` implies `taken`, so its term can do without the negated input. */
function choose(builder: CircuitBuilder, input: number, taken: number, skipped: number): number {
  if (taken === TRUE && skipped === FALSE) return input;
  builder.term(taken === TRUE ? [input] : [input, taken]);
  if (skipped !== FALSE) builder.term([skipped]);
  return builder.endGate();
}

function newNode(operand: number, least: number, most: number): Node {
  return { operand, least, most, left: undefined, right: undefined };
}

function insert(root: Node | undefined, node: Node): Node {
  if (!root) return node;
  if (node.least < root.least) {
    const child = insert(root.left, node);
    root.left = child;
    if (mix(child.operand) <= mix(root.operand)) return root;
    root.left = child.right;
    child.right = root;
    return child;
  }
  const child = insert(root.right, node);
  root.right = child;
  if (mix(child.operand) <= mix(root.operand)) return root;
  root.right = child.left;
  child.left = root;
  return child;
}
