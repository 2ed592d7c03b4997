import { defineConfig } from "vitest/config";

// The timeouts only catch hangs; speed is the benchmark's business.
export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: ["test/outside/**"],
          env: { DRUPE_ASSERT: "1" },
          testTimeout: 300_000,
        },
      },
      {
        test: {
          name: "outside",
          include: ["test/outside/**/*.test.ts"],
          testTimeout: 900_000,
          hookTimeout: 900_000,
        },
      },
    ],
  },
});
