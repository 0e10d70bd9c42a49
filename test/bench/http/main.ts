// `npm run bench:http [bundle] [rate] [memory]`: strictproto beside connect-es, on loopback.
import { measureBundles } from "./bundle.ts";
import { measureMemory } from "./memory.ts";
import { measureRates } from "./rate.ts";
import { buildProject } from "./stacks.ts";

const PARTS = { bundle: measureBundles, rate: measureRates, memory: measureMemory };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = chosen.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`"${unknown}" is not one of ${Object.keys(PARTS).join(", ")}`);

const project = buildProject();
for (const name of chosen) if (!(await PARTS[name](project))) process.exitCode = 1;
