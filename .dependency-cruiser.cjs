// The rows of docs/architecture.md. What a verdict trusts is only as small as the imports keep it.
const ROWS = [
  "base",
  "model",
  "io",
  "kernel",
  "check",
  "solve",
  "transforms",
  "explain",
  "tasks",
  "cli|library",
];

const folder = (names) => `^src/(${names})/`;
const forbid = (name, from, to) => ({ name, severity: "error", from, to });

module.exports = {
  forbidden: [
    ...ROWS.slice(0, -1).map((row, index) =>
      forbid(
        `${row}-imports-only-rows-above`,
        { path: folder(row) },
        { path: [folder(ROWS.slice(index + 1).join("|")), "^src/[^/]+$"] },
      ),
    ),
    forbid(
      "fronts-stay-apart",
      { path: folder("cli|library") },
      { path: folder("cli|library"), pathNot: "^src/$1/" },
    ),
    forbid("model-does-no-io", { path: folder("model") }, { dependencyTypes: ["core"] }),
    forbid("kernel-does-no-io", { path: folder("kernel") }, { path: folder("io") }),
    forbid("kernel-starts-no-thread", { path: folder("kernel") }, { dependencyTypes: ["core"] }),
    forbid(
      "kernel-has-one-entry",
      { pathNot: folder("kernel") },
      { path: folder("kernel"), pathNot: "^src/kernel/index.ts$" },
    ),
    forbid(
      "solver-shares-nothing-with-the-checker",
      { path: folder("solve") },
      { path: folder("kernel|check"), reachable: true },
    ),
    forbid(
      "answers-are-judged-without-the-solver",
      { path: folder("check/answers") },
      { path: folder("solve"), reachable: true },
    ),
    forbid(
      "audit-stands-apart",
      { path: folder("audit") },
      { path: "^src/", pathNot: folder("audit") },
    ),
    forbid(
      "zod-is-for-the-library",
      { pathNot: [folder("library"), "^src/reports.ts$"] },
      { path: "node_modules/zod/" },
    ),
    forbid(
      "only-the-command-line-parses-and-prints",
      { pathNot: folder("cli") },
      { path: ["node_modules/commander/", "^(node:)?(console|process|tty)$"] },
    ),
    forbid("imports-resolve", {}, { couldNotResolve: true }),
  ],
  options: {
    // TypeScript 7 has no JavaScript API.
    parser: "swc",
    tsPreCompilationDeps: true,
    doNotFollow: { path: "node_modules" },
    exclude: { path: "^src/.*/engine/" },
    enhancedResolveOptions: {
      extensions: [".ts", ".js"],
      exportsFields: ["exports"],
      conditionNames: ["import", "node", "default"],
    },
  },
};
