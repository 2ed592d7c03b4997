import { describe, expect, it } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { programToString } from "../../src/io/programs/write-program.js";
import { programStats } from "../../src/model/stats.js";
import { normalize } from "../../src/transforms/passes/normalize.js";
import { convert } from "../../src/transforms/proofs/convert.js";
import { answerSetsBySearch, projected } from "../oracles/answer-sets.js";
import { buildProgram, randomProgram } from "../oracles/random.js";
import { expectRefutes, forSeeds, programFrom, solved } from "../support.js";

const FORMATS = ["smodels", "aspif", "text"] as const;

describe("normalize", () => {
  it("gives short-body form, and changes nothing the second time", () =>
    forSeeds(600, async (seed) => {
      const format = FORMATS[seed % 3];
      const original = randomProgram(seed);
      const { program } = await normalize(original, undefined, { format });
      const rules = [...program.rules()];
      for (const rule of rules) {
        const isShared = rule.head.some((atom) =>
          rules.some((other) => other !== rule && other.head.includes(atom)),
        );
        if (!isShared) continue;
        expect(rule.bound).toBeUndefined();
        if (rule.choice || rule.head.length === 1) expect(rule.body).toHaveLength(1);
        else expect(rule.body.length <= 1 && programStats(program).headCycles).toBeTruthy();
      }
      if (format === "smodels") expect([...program.assumptions]).toEqual([-1]);
      const text = programToString(program, { format });
      const again = await normalize(await programFrom(text));
      expect(programToString(again.program)).toBe(text);
    }));

  it("keeps the number of answer sets when a choice rule has a second body", async () => {
    const { program } = await normalize(await programFrom("{b;c;d}. {a}:-b,c. {a}:-c,d."));
    expect(answerSetsBySearch(program)).toHaveLength(11);
  });

  it("leaves wasp no head atom that is in its own rule's body", async () => {
    const source = await programFrom("{c}. {a; b} :- a. a :- c. b; c :- b.");
    const { program } = await normalize(source, undefined, { format: "smodels" });
    expect(
      [...program.rules()].filter(({ head, body }) => head.some((a) => body.includes(a))),
    ).toEqual([]);
    expect(answerSetsBySearch(program)).toHaveLength(answerSetsBySearch(source).length);
  });

  it("does not reuse the number of an atom whose only rule it drops", async () => {
    const rules = [
      { head: [2], body: [] },
      { head: [2], body: [] },
      { head: [3], body: [3] },
    ];
    const { program } = await normalize(buildProgram(rules), undefined, { format: "smodels" });
    expect(projected(answerSetsBySearch(program), 3)).toEqual([[2]]);
  });

  it("shifts a wide disjunction in linear size, and carries a proof across", async () => {
    const wide = (width: number) => {
      const head = Array.from({ length: width }, (_, index) => index + 2);
      return [
        { head: [1], choice: true, body: [] },
        { head, body: [1] },
        ...head.map((atom) => ({ head: [atom], body: [-1] })),
      ];
    };
    expect((await normalize(buildProgram(wide(2000)))).program.data.length).toBeLessThan(20 * 2000);
    const small = buildProgram(wide(7));
    expect(projected(answerSetsBySearch((await normalize(small)).program), 8)).toEqual(
      answerSetsBySearch(small),
    );
    const original = buildProgram([
      ...wide(7),
      ...[2, 3, 4, 5, 6, 7, 8].map((atom) => ({ head: [], body: [atom] })),
    ]);
    const { program, proof } = await normalize(original, await solved(original, "full"));
    await expectRefutes(program, proof);
    await expectRefutes(
      original,
      (await convert(program, await solved(program, "wasp"), { original })).proof,
    );
  });

  it("moves an ordinary atom 1 for smodels, with its name", async () => {
    const original = await programFrom("a :- not a, b. b.");
    const { program, proof, movedAtom } = await normalize(
      original,
      await solved(original, "full"),
      { format: "smodels" },
    );
    expect(movedAtom).toBe(3);
    expect(programToString(program)).toContain("\n3 a\n");
    await expectRefutes(program, proof);
  });

  it("refuses to lift a proof to another program", async () => {
    const { program } = await normalize(
      await programFrom("{b; c}. a :- b, c. a :- not b. :- a. :- b."),
    );
    const original = await programFrom("{b; c}. a :- b, c. a :- not b. :- a. :- c.");
    const lifting = convert(program, await solved(program, "wasp"), { original });
    await expect(lifting).rejects.toThrow(InputError);
    await expect(lifting).rejects.toThrow('it has the rule ":- b."');
  });
});
