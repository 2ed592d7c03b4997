// A process for the tests of pipes and signals: copy-proof.ts FROM TO...
import { abandonOutputs, writeOutputs } from "../../src/io/bytes/outputs.js";
import { readProof } from "../../src/io/proofs/read-proof.js";
import { ProofWriter } from "../../src/io/proofs/write-proof.js";

const [from, ...destinations] = process.argv.slice(2);

// Node makes a pipe non-blocking when this is first touched, so a full one gives EAGAIN.
process.stdout.isTTY;

process.on("SIGINT", () => {
  abandonOutputs();
  console.error("interrupted");
  process.exit(130);
});

try {
  const proof = await readProof(from);
  await writeOutputs(
    (open) => {
      for (const destination of destinations) proof.sendTo(new ProofWriter(open(destination)));
      if (process.env.INTERRUPT) process.kill(process.pid, "SIGINT");
    },
    { inputs: [from] },
  );
} catch (error) {
  console.error(error instanceof Error ? `${error.name} ${error.message}` : error);
  process.exitCode = 2;
}
