// One round of the fuzzer: `round.ts SEED FOLDER`. If it fails, it leaves the schemas and their code in the folder.
import { cpSync, rmSync } from "node:fs";
import { drawBatch } from "./batch.ts";
import { check, PROPERTIES } from "./check.ts";

const RUNS = 40;

const [seed, folder] = [Number(process.argv[2]), process.argv[3]];
const { project, builds } = await drawBatch(seed, { files: seed % 5 === 0 ? undefined : 4, randomConfigs: 6 });
const failures = Object.entries(PROPERTIES).flatMap(([name, property]) => {
  for (const [index, build] of builds.entries()) {
    const failure = check(property, build, { seed: seed * builds.length + index, numRuns: RUNS });
    if (failure !== undefined) return [`Not so: ${name}\n${failure}`];
  }
  return [];
});
failures.push(...project.tsc());
if (failures.length === 0) {
  const cases = RUNS * builds.length * Object.keys(PROPERTIES).length;
  console.log(`Seed ${seed}: ${builds[0].subjects.length} messages under ${builds.length} configs, ${cases} cases.`);
} else {
  rmSync(folder, { recursive: true, force: true });
  cpSync(project.dir, folder, { recursive: true });
  console.error(`${failures.join("\n\n")}\n\nThe schemas, configs and generated code are in ${folder}.`);
  process.exitCode = 1;
}
