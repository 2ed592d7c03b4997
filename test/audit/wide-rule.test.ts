import { expect, it } from "vitest";
import { Variables } from "../../src/audit/variables.js";
import { WideRule } from "../../src/audit/wide-rule.js";
import { Rng } from "../oracles/rng.js";

it("takes a variable for an atom's body only if it spells out as that", () => {
  const head = [4, 2, 3];
  let recognized = 0;
  for (let seed = 0; seed < 300; seed++) {
    const rng = new Rng(seed);
    const variables = new Variables(4);
    for (const atom of [1, ...head]) variables.declare({ variable: atom, kind: "atom", atom });
    const rule = new WideRule(head, new Set([1]), variables);
    for (let variable = 5; variable < 200; variable++) {
      const earlier = (): number => rng.int(5, Math.min(variable - 1, rng.pick([6, 20, 200])));
      const other = (): number => (rng.chance(0.5) ? -rng.pick(head) : earlier());
      const literals = variable === 5 ? [1] : variable === 6 ? [] : [earlier(), other()];
      variables.declare({ variable, kind: "body", literals });
      for (const atom of head.filter((each) => rule.isBodyFor(each, variable))) {
        const expected = [1, ...head.filter((each) => each !== atom).map((each) => -each)];
        expect(new Set(variables.spelledOut([variable]))).toEqual(new Set(expected));
        recognized++;
      }
    }
  }
  expect(recognized).toBeGreaterThan(50);
});
