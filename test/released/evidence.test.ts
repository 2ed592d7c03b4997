// Folders of manifest version 1, never to be regenerated. Their proofs are about programs that the
// check derives, so this fails if src/check/answers derives them otherwise without a new version.
import { join } from "node:path";
import { expect, it } from "vitest";
import { checkEvidence } from "../../src/index.js";

it.each(["all-answers", "all-optimal", "cautious"])(
  "a kept folder of %s still checks",
  async (kind) => {
    const result = await checkEvidence(join(import.meta.dirname, "evidence", kind));
    expect(result).toMatchObject({ verdict: "verified", claim: { kind } });
  },
);
