// A quick run of what `npm run fuzz` runs at length.
import t from "tap";
import { drawBatch } from "./batch.ts";
import { check, PROPERTIES } from "./check.ts";

t.setTimeout(300_000);

const BATCHES = [
  ["random schemas", 4, 25],
  ["every kind of field", undefined, 50],
];

for (const [title, files, numRuns] of BATCHES) {
  const { project, builds } = await drawBatch(1, { files, randomConfigs: 3 });
  await t.test(title, async (t) => {
    for (const [name, property] of Object.entries(PROPERTIES)) {
      const failures = builds.flatMap((build, seed) => check(property, build, { seed, numRuns }) ?? []);
      t.equal(failures[0] ?? "", "", name);
    }
    t.strictSame(project.tsc(), [], "the generated code compiles under the strict flags");
  });
}
