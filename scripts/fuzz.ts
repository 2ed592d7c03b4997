// The long run of the readers' fuzzer: npx tsx scripts/fuzz.ts [ROUNDS] [FIRST_SEED]
import { fuzzRound } from "../test/io/fuzzer.js";

const [rounds = 200_000, first = 0] = process.argv.slice(2).map(Number);
if (!Number.isSafeInteger(rounds) || !Number.isSafeInteger(first)) {
  console.error("usage: npx tsx scripts/fuzz.ts [ROUNDS] [FIRST_SEED]");
  process.exit(2);
}

let accepted = 0;
for (let round = 1; round <= rounds; round++) {
  if (await fuzzRound(first + round - 1)) accepted++;
  if (round % 10_000 === 0 || round === rounds) {
    console.log(`${round} inputs: ${accepted} read, ${round - accepted} refused`);
  }
}
