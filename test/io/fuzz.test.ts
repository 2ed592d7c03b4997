import { expect, test } from "vitest";
import { fuzzRound } from "./fuzzer.js";

test("damaged inputs end in a faithful result or a typed error", async () => {
  let accepted = 0;
  for (let seed = 0; seed < 2500; seed++) if (await fuzzRound(seed)) accepted++;
  expect(accepted).toBeGreaterThan(300);
  expect(accepted).toBeLessThan(2000);
});
