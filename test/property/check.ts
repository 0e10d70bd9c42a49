import { inspect } from "node:util";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { badInputProperties } from "./bad-input.ts";
import { binaryProperties } from "./binary.ts";
import { Draw } from "./draw.ts";
import { formatProperties } from "./formats.ts";
import { objectProperties } from "./objects.ts";

export const PROPERTIES = { ...binaryProperties, ...formatProperties, ...objectProperties, ...badInputProperties };

/** Hundreds of times what all the runs of one check take. */
const HANG_MS = 120_000;
const SHRINK_MS = 3000;

/** Returns a report of the smallest failure that was found, or `undefined`. */
export function check(property, build, { seed, numRuns }) {
  let [subject] = build.subjects;
  const failures = [];
  let stopAt = Infinity;
  const report = (error) => `${subject.model.fullName}, with ${build.name}: ${error?.stack ?? inspect(error)}`;
  const run = (gen) => {
    if (Date.now() > stopAt) return;
    const draw = new Draw(gen);
    subject = draw.pick(build.subjects);
    try {
      property(draw, build, subject);
    } catch (error) {
      stopAt = Math.min(stopAt, Date.now() + SHRINK_MS);
      failures.push(report(error));
      throw error;
    }
  };
  const runAll = () => fc.check(fc.property(fc.gen(), run), { seed, numRuns });
  try {
    // Only a script can be stopped in the middle of a loop.
    runInNewContext("runAll()", { runAll }, { timeout: HANG_MS });
  } catch (error) {
    failures.push(report(error));
  }
  return failures.at(-1);
}
