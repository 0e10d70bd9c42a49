// A quick run of what `npm run fuzz` runs at length.
import t from "tap";
import { drawBatch } from "./batch.ts";
import { check, PROPERTIES } from "./check.ts";

t.setTimeout(300_000);

const { project, builds } = await drawBatch(1, { files: 6, randomConfigs: 4 });

for (const [name, property] of Object.entries(PROPERTIES)) {
  t.test(name, async (t) => {
    for (const [seed, build] of builds.entries()) {
      t.equal(check(property, build, { seed, numRuns: 70 }), undefined, build.name);
    }
  });
}

t.test("the generated code compiles under the strict flags", async (t) => {
  t.same(project.tsc(), []);
});
