// The entry point of the bundle: runs the command line of this process, and ends the process.
import { abandonOutputs } from "../io/bytes/outputs.js";
import { failure } from "./failure.js";
import { main } from "./main.js";
import { Printer } from "./printer.js";
import { processTerminal } from "./terminal.js";
import { Exit } from "./verdicts.js";

const terminal = processTerminal();
process.on("uncaughtException", (error) => {
  abandonOutputs();
  const outcome = failure(error);
  new Printer(terminal).complain(outcome);
  // Node's own code for this is 1, which would read as a rejection.
  process.exit(outcome.exitCode || Exit.Internal);
});
// Stands if the event loop runs dry before the command has ended.
process.exitCode = Exit.Internal;
// All output is synchronous, so nothing is lost by not waiting for workers and open pipes.
void main(process.argv.slice(2), terminal).then((code) => process.exit(code));
