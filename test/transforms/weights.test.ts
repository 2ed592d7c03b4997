import { describe, expect, test } from "vitest";
import { LimitError } from "../../src/base/errors.js";
import { totalWeight, type WeightBody, weightBody } from "../../src/model/weight-body.js";
import { type Circuit, circuitSize } from "../../src/transforms/programs/weights/circuit.js";
import {
  encodeWeightBody,
  WEIGHT_ENCODINGS,
} from "../../src/transforms/programs/weights/encode.js";
import { Rng } from "../oracles/rng.js";

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1);
const cardinality = (count: number, bound: number): WeightBody =>
  weightBody(upTo(count), new Array(count).fill(1), bound);

function randomBody(rng: Rng, count: number, heaviest: number): WeightBody {
  const weights = upTo(count).map(() => rng.int(1, heaviest));
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const literals = upTo(count).map((index) => (index % 2 ? index : 1 - index));
  return weightBody(literals, weights, rng.int(0, Math.min(total + 1, 2 ** 31 - 1)));
}

/** The value of every gate. An operand that is not yet known would throw. */
function evaluate(circuit: Circuit, inputs: readonly boolean[]): boolean[] {
  const values = [...inputs];
  const { gateStarts, termStarts, operands } = circuit;
  for (let gate = 0; gate < circuit.gateCount; gate++) {
    let any = false;
    for (let term = gateStarts[gate]; term < gateStarts[gate + 1]; term++) {
      let all = true;
      for (let i = termStarts[term]; i < termStarts[term + 1]; i++) {
        if (values[operands[i]] === undefined) throw new Error(`gate ${gate} is out of order`);
        all &&= values[operands[i]];
      }
      any ||= all;
    }
    values.push(any);
  }
  return values.slice(inputs.length);
}

const reaches = ({ weights, bound }: WeightBody, inputs: readonly boolean[]): boolean =>
  weights.reduce((sum, weight, index) => (inputs[index] ? sum + weight : sum), 0) >= bound;

const allInputs = ({ literals }: WeightBody): boolean[][] =>
  upTo(2 ** literals.length).map((mask) => literals.map((_, bit) => ((mask >> bit) & 1) === 1));

/** Turns inputs on in random order, and gives them just before and just after the bound. */
function borderInputs(rng: Rng, body: WeightBody): boolean[][] {
  const inputs = body.literals.map(() => false);
  let before = [...inputs];
  for (const index of rng.sample([...inputs.keys()])) {
    if (reaches(body, inputs)) break;
    before = [...inputs];
    inputs[index] = true;
  }
  return [before, inputs];
}

function expectCorrect(body: WeightBody, circuit: Circuit, cases: boolean[][]): void {
  const wrong = cases.find((inputs) => evaluate(circuit, inputs).at(-1) !== reaches(body, inputs));
  expect(wrong && { body, wrong }).toBeUndefined();
  const usedGates = new Set(circuit.operands.filter((operand) => operand >= body.literals.length));
  expect(usedGates.size).toBe(circuit.gateCount - 1);
}

describe.each(WEIGHT_ENCODINGS)("the %s encoding", (encoding) => {
  test("computes small bodies on all inputs, with no idle gate", () => {
    const rng = new Rng(1);
    for (let run = 0; run < 400; run++) {
      const body = randomBody(rng, rng.int(0, 8), rng.pick([1, 2, 5, 20, 1000, 2 ** 31 - 1]));
      expectCorrect(body, encodeWeightBody(body, encoding), allInputs(body));
    }
  });

  test("computes larger bodies around their bound", () => {
    const rng = new Rng(2);
    const longest = encoding === "subsets" ? 12 : 70;
    for (let run = 0; run < 60; run++) {
      const body = randomBody(rng, rng.int(9, longest), rng.pick([1, 1, 3, 12]));
      const cases = upTo(15).flatMap(() => borderInputs(rng, body));
      expectCorrect(body, encodeWeightBody(body, encoding), cases);
    }
  });

  test("takes a very long body", () => {
    for (const bound of [1, 30_000]) {
      const circuit = encodeWeightBody(cardinality(30_000, bound), encoding);
      const allButOne = circuit.inputs.map((_, index) => index !== 12_345);
      expect(evaluate(circuit, allButOne).at(-1)).toBe(bound === 1);
      expect(circuitSize(circuit)).toBeLessThan(5 * 30_000);
    }
  });
});

describe("sizes", () => {
  test("no two gates of a BDD compute the same function", () => {
    const rng = new Rng(3);
    for (let run = 0; run < 100; run++) {
      const body = randomBody(rng, 8, 50);
      const circuit = encodeWeightBody(body, "bdd");
      const rows = allInputs(body).map((inputs) => evaluate(circuit, inputs));
      const columns = new Set(rows[0].map((_, gate) => rows.map((row) => +row[gate]).join("")));
      expect(columns.size).toBe(circuit.gateCount);
    }
  });

  test("a wide BDD is correct, and has no two equal gates", () => {
    const rng = new Rng(6);
    const weights = upTo(26).map(() => rng.int(1, 100_000));
    const body = weightBody(upTo(26), weights, 600_000);
    const circuit = encodeWeightBody(body, "bdd");
    const { gateCount, gateStarts, termStarts, operands } = circuit;
    const spell = (next: number): string => {
      const [first, end] = [gateStarts[next - 1], gateStarts[next]];
      return `${end - first}: ${operands.subarray(termStarts[first], termStarts[end])}`;
    };
    expect(gateCount).toBeGreaterThan(5000);
    expect(new Set(upTo(gateCount).map(spell)).size).toBe(gateCount);
    expectCorrect(
      body,
      circuit,
      upTo(50).flatMap(() => borderInputs(rng, body)),
    );
  });

  test("auto is the smallest of the three, and each of them wins at times", () => {
    const rng = new Rng(4);
    const winners = new Set<number>();
    const bodies = upTo(150).map(() => randomBody(rng, rng.int(1, 16), rng.pick([1, 4, 10_000])));
    for (const body of bodies) {
      const [auto, ...sizes] = WEIGHT_ENCODINGS.map((e) => circuitSize(encodeWeightBody(body, e)));
      expect(auto).toBe(Math.min(...sizes));
      winners.add(sizes.indexOf(auto));
    }
    expect(winners.size).toBe(3);
  });

  test("a network for 1,000 literals with weights up to a million stays small", () => {
    const rng = new Rng(5);
    const weights = upTo(1000).map(() => rng.int(1, 1e6));
    const body = weightBody(upTo(1000), weights, 250_000_001);
    const circuit = encodeWeightBody(body, "network");
    expect(totalWeight(body)).toBeGreaterThan(body.bound);
    expect(circuit.termCount).toBeLessThan(1_000_000);
    expectCorrect(body, circuit, borderInputs(rng, body));
  });
});

describe("limits", () => {
  test("subsets stops just past its limit", () => {
    const encode = (subsetLimit: number) =>
      encodeWeightBody(cardinality(5, 2), "subsets", { subsetLimit }, () => "this rule");
    expect(encode(10).termCount).toBe(10);
    expect(() => encode(9)).toThrow(
      /^this rule has more than 9 subset-minimal bodies; use the bdd/,
    );
    expect(() => encodeWeightBody(cardinality(200, 100), "subsets")).toThrow(LimitError);
  });

  test("bdd has a limit, which auto gets round", () => {
    const body = cardinality(20, 10);
    expect(() => encodeWeightBody(body, "bdd", { bddLimit: 50 })).toThrow(/BDD of more than 50 /);
    expect(encodeWeightBody(body, "auto", { bddLimit: 50 })).toEqual(
      encodeWeightBody(body, "network"),
    );
  });
});
