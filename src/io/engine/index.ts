// The loops that read and write the numeric formats. Most files are done with before a JavaScript
// loop would be compiled, hence WebAssembly. The caller lays out the memory; see ../bytes/text-engine.ts.
//
// The readers take what programs write: one statement on a line, single spaces, at most nine digits
// a number. They stop before any other line, which is left to the general readers, as are all
// errors. A 0 byte ends their input.
export { fillQuads } from "./numbers";
export { takeStatements } from "./read-program";
export { takeSteps } from "./read-proof";
export { putDirectives, putRules } from "./write-program";
