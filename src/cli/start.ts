// The entry point of the bundle.
import { abandonOutputs } from "../io/bytes/outputs.js";
import { failure } from "./failure.js";
import { main } from "./main.js";
import { Printer } from "./printer.js";
import { processTerminal } from "./terminal.js";
import { Exit } from "./verdicts.js";

export { main };

/** Runs the command line of this process, and ends the process. */
export async function start(): Promise<never> {
  const terminal = processTerminal();
  process.on("uncaughtException", (error) => {
    abandonOutputs();
    new Printer(terminal).complain(failure(error));
    // Node's own code for this is 1, which would read as a rejection.
    process.exit(Exit.Internal);
  });
  // Stands if the event loop runs dry before the command has ended.
  process.exitCode = Exit.Internal;
  // All output is synchronous, so nothing is lost by not waiting for workers and open pipes.
  process.exit(await main(process.argv.slice(2), terminal));
}
