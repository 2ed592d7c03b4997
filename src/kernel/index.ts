// The kernel: all that decides whether a step holds. Nothing outside imports its other files.
export { CONFLICT, Propagator } from "./rup/propagator.js";
export { isWide } from "./steps/bodies.js";
export { InvalidStep } from "./steps/fault.js";
export { NO_RULE } from "./steps/rule-index.js";
export { StepChecker } from "./steps/step-checker.js";
export type { TheoryView } from "./steps/theory.js";
export { VariableKind } from "./steps/variables.js";
export { Flag, Origin, TraceCursor, TraceWriter } from "./trace.js";
