// The naive checker's nogoods and sums, with unit propagation from scratch at every question.

/** A weight body: each literal once, with its weight. */
export interface Sum {
  readonly terms: ReadonlyMap<number, number>;
  readonly bound: number;
}

interface Nogood {
  readonly literals: readonly number[];
  deleted: boolean;
}

/** Equal for equal sets. */
export function setKey(literals: Iterable<number>): string {
  return [...new Set(literals)].sort((a, b) => a - b).join(" ");
}

export function pushTo<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** Variables are numbered from 1 by `newVariable`. A literal is v for T v, and -v for F v. */
export class Nogoods {
  private variables = 0;
  private readonly short: Nogood[] = [];
  private readonly byLiteral = new Map<number, Nogood[]>();
  private readonly deletable = new Map<string, Nogood[]>();
  private readonly sums = new Map<number, Sum>();
  private readonly sumsByVariable = new Map<number, number[]>();

  newVariable(): number {
    return ++this.variables;
  }

  /** An explicit nogood is one that a step adds; only those can be deleted. */
  add(literals: Iterable<number>, origin: "explicit" | "implicit"): void {
    const nogood = { literals: [...new Set(literals)], deleted: false };
    if (nogood.literals.length <= 1) this.short.push(nogood);
    for (const literal of nogood.literals) pushTo(this.byLiteral, literal, nogood);
    if (origin === "explicit") pushTo(this.deletable, setKey(nogood.literals), nogood);
  }

  delete(literals: Iterable<number>): void {
    const copy = this.deletable.get(setKey(literals))?.pop();
    if (copy) copy.deleted = true;
  }

  /** Makes the variable true exactly when the sum reaches its bound. */
  defineSum(variable: number, sum: Sum): void {
    this.sums.set(variable, sum);
    for (const literal of [variable, ...sum.terms.keys()]) {
      pushTo(this.sumsByVariable, Math.abs(literal), variable);
    }
  }

  /** Whether propagation from the literals ends in a conflict. */
  isRup(literals: readonly number[]): boolean {
    const values = new Int8Array(this.variables + 1);
    const value = (literal: number): number => (literal > 0 ? values[literal] : -values[-literal]);
    const queue: number[] = [];
    let conflict = false;
    const assign = (literal: number): void => {
      if (value(literal) < 0) conflict = true;
      if (value(literal) !== 0) return;
      values[Math.abs(literal)] = Math.sign(literal);
      queue.push(literal);
    };
    const visitNogood = (nogood: Nogood): void => {
      if (nogood.deleted) return;
      let open = 0;
      for (const literal of nogood.literals) {
        if (value(literal) > 0) continue;
        if (value(literal) < 0 || open !== 0) return;
        open = literal;
      }
      if (open === 0) conflict = true;
      else assign(-open);
    };
    const visitSum = (variable: number): void => {
      const { terms, bound } = this.sums.get(variable) as Sum;
      let least = 0;
      let most = 0;
      for (const [literal, weight] of terms) {
        if (value(literal) > 0) least += weight;
        if (value(literal) >= 0) most += weight;
      }
      if (least >= bound) assign(variable);
      if (most < bound) assign(-variable);
      if (value(variable) === 0) return;
      for (const [literal, weight] of terms) {
        if (value(literal) !== 0) continue;
        if (value(variable) > 0 && most - weight < bound) assign(literal);
        if (value(variable) < 0 && least + weight >= bound) assign(-literal);
      }
    };

    for (const literal of literals) assign(literal);
    for (const nogood of this.short) visitNogood(nogood);
    for (const variable of this.sums.keys()) visitSum(variable);
    for (let next = 0; next < queue.length && !conflict; next++) {
      for (const nogood of this.byLiteral.get(queue[next]) ?? []) visitNogood(nogood);
      for (const sum of this.sumsByVariable.get(Math.abs(queue[next])) ?? []) visitSum(sum);
    }
    return conflict;
  }
}
