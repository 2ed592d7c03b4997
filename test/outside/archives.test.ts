import { describe, expect, onTestFinished, test, vi } from "vitest";
import { readProgram } from "../../src/io/programs/read-program.js";
import { failure } from "../io/support.js";
import { lacks, runTool } from "./support.js";

const pack = (tool, text, ...flags) => runTool(tool, ["-c", ...flags], text).bytes;
const read = (...parts) => readProgram(Buffer.concat(parts.map((part) => Buffer.from(part))));

for (const tool of ["gzip", "xz", "bzip2", "zstd"]) {
  describe.skipIf(lacks(`${tool} archives`, tool))(tool, () => {
    test("no damage between two archives hides the second", async () => {
      vi.stubEnv("BZIP2", "-q");
      vi.stubEnv("XZ_OPT", "--single-stream");
      onTestFinished(() => void vi.unstubAllEnvs());
      const [first, second] = [pack(tool, ":- not a.\n"), pack(tool, "a.\n")];
      expect((await read(first, second)).ruleCount).toBe(2);
      const tails = ["\0", "x", "\n", "\0\0\0\0x"].map((stray) => [stray, second]);
      for (let at = 0; at < second.length; at++) {
        tails.push([second.map((byte, i) => (i === at ? 0 : byte))]);
        if (at > 0) tails.push([second.subarray(0, at)]);
      }
      for (const tail of [...tails, ["a.\n"]]) {
        const outcome = await read(first, ...tail).then(({ ruleCount }) => `${ruleCount}`, String);
        expect(outcome).toMatch(new RegExp(`^2$|the ${tool} data`));
      }
    });
  });
}

describe.skipIf(lacks("zstd frames", "zstd"))("zstd", () => {
  test("a long window", async () => {
    expect(await failure(read(pack("zstd", "a.\n", "--long=28")))).toBe("no error");
  });

  test.each([0x50, 0x57, 0x5f])("skippable frame %i comes first", async (kind) => {
    const frame = [kind, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 7, 7];
    expect((await read(frame, pack("zstd", "a.\n"))).ruleCount).toBe(1);
  });
});
