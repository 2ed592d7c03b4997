// The pages that call other people's tools. Each runs whole, since its examples may share files.
import { examplesOf, linesOf, PAGES } from "../docs/pages.js";
import { describeExamples } from "../docs/suite.js";

for (const page of PAGES) {
  const examples = examplesOf(linesOf(page));
  if (examples.some(({ needs }) => needs.length > 0)) describeExamples(page, examples);
}
