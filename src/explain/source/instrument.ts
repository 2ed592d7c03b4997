// Writes a copy of the source in which suspects can be switched off, so that the grounder cannot
// simplify the cause away. With statement 7 being ":- p(X), q(X)." and 9 being "p(1..2).":
//
//   { _drupe_on(7) }.  :- _drupe_on(7); p(X), q(X).             a switch for the statement
//   _drupe_violated(7,X) :- _drupe_open; p(X), q(X).            or an atom for each instance
//   { p(1..2) }.  #show _drupe_fact(9,p(1..2)).                 a free fact, and where it is from
import type { Statement } from "./statements.js";
import {
  type Aggregate,
  aggregateOf,
  globalVariables,
  partsOf,
  type RuleParts,
} from "./syntax/rules.js";
import { spanOf, splitAt, type Token, tokenize } from "./syntax/tokens.js";

export const PREFIX = "_drupe_";
export const Marker = {
  On: `${PREFIX}on`,
  Violated: `${PREFIX}violated`,
  Fact: `${PREFIX}fact`,
  /** Always assumed. It keeps an instance that is sure to be violated from becoming a fact. */
  Open: `${PREFIX}open`,
} as const;

export interface Plan {
  /** The constraints and bounds that get a switch. All others are dropped. */
  readonly statements: readonly number[];
  /** Whether each of their instances gets an atom too. */
  readonly instances: boolean;
  /** The facts that become choices. */
  readonly facts: readonly number[];
}

export function instrument(statements: readonly Statement[], plan: Plan): Uint8Array {
  const switched = new Set(plan.statements);
  const free = new Set(plan.facts);
  const switches = [Marker.Open, ...plan.statements.map((id) => `${Marker.On}(${id})`)];
  const lines = switches.map((atom) => `{ ${atom} }.`);
  for (const [id, statement] of statements.entries()) {
    const { kind, text } = statement;
    if (kind === "constraint" || kind === "bounds") {
      const { choice, violation } = takeApart(text);
      if (choice) lines.push(choice);
      if (switched.has(id)) lines.push(demand(id, statement, violation, plan.instances));
    } else if (free.has(id)) lines.push(freeFact(id, text));
    else if (kind !== "idle") lines.push(text);
  }
  return Buffer.from(`${lines.join("\n")}\n`, "latin1");
}

/** What the values in an instance's atom belong to. */
export function variablesOf({ text, parameters }: Statement): string[] {
  return [...parameters, ...globalVariables(partsOf(tokenize(text)))];
}

function demand(id: number, statement: Statement, violation: string[], each: boolean): string {
  const on = `${Marker.On}(${id})`;
  if (!each) return `:- ${[on, ...violation].join("; ")}.`;
  const variables = variablesOf(statement);
  const atom = (terms: string[]): string => `${Marker.Violated}(${[id, ...terms].join()})`;
  const rule = `${atom(variables)} :- ${[Marker.Open, ...violation].join("; ")}.`;
  return `${rule}\n:- ${on}, ${atom(variables.map((_, index) => `V${index}`))}.`;
}

function freeFact(id: number, text: string): string {
  const { head } = partsOf(tokenize(text));
  const atom = spanOf(text, head);
  // As a term, a bare name would be replaced by a constant of that name.
  const hasTerms = (head[head.length - 1].inner ?? []).length > 0;
  const name = head.map(({ text, inner }) => (inner ? "" : text)).join("");
  return `{ ${atom} }. #show ${Marker.Fact}(${id},${hasTerms ? atom : `"${name}"`}).`;
}

/** The literals under which a statement is violated, and a choice rule without its bounds. */
function takeApart(text: string): { choice?: string; violation: string[] } {
  const parts = partsOf(tokenize(text));
  const body = parts.body.length > 0 ? [spanOf(text, parts.body)] : [];
  const aggregate = aggregateOf(parts.head);
  if (!aggregate) return { violation: [...denial(text, parts), ...body] };

  const span = (tokens: readonly Token[]): string => spanOf(text, tokens);
  const { left, name, elements, right } = aggregate;
  const counted = elements.map((element) => {
    if (name === "") return span(element);
    // In a head an element is "tuple : atom : condition", and in a body "tuple : atom, condition".
    const [tuple, ...literals] = splitAt(element, ":").map(span);
    return `${tuple} : ${literals.filter((literal) => literal !== "").join(", ")}`;
  });
  const conditions = [...computedBounds(aggregate).map((b) => `${span(b)} = ${span(b)}`), ...body];
  const choice = `${name}{ ${elements.map(span).join("; ")} }`;
  return {
    choice: conditions.length > 0 ? `${choice} :- ${conditions.join("; ")}.` : `${choice}.`,
    violation: [`not ${span(left)} ${name}{ ${counted.join("; ")} } ${span(right)}`, ...body],
  };
}

/** Where such a bound is undefined, as `1/0` is, the grounder drops the choice along with it. */
function computedBounds({ left, right }: Aggregate): Token[][] {
  return [left, right]
    .map((guard) => guard.filter(({ text }) => !/^([<>=]|[<>=!]=|<>)$/.test(text)))
    .filter((bound) => bound.length > 1 || bound[0]?.inner);
}

/** The opposite of a head such as `not a` or `X < Y`. */
function denial(text: string, { head }: RuleParts): string[] {
  if (head.length === 0) return [];
  const isDouble = head[0].text === "not" && head[1].text === "not";
  return [isDouble ? spanOf(text, head.slice(1)) : `not ${spanOf(text, head)}`];
}
