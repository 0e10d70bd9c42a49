// `npm run fuzz -- --duration 10m --seed 7`. Each round is a process, since modules, once loaded, are never freed.
import { spawnSync } from "node:child_process";
import { randomInt } from "node:crypto";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Command, InvalidArgumentError } from "commander";

const UNIT_MS = { "": 1000, s: 1000, m: 60_000, h: 3_600_000 };

const { duration, seed: firstSeed } = new Command("npm run fuzz --")
  .description("Checks the properties on random schemas, settings, values and damaged input, until one fails.")
  .option("--duration <time>", "such as 90s, 10m or 2h; 0 runs one round", parseDuration, 60_000)
  .option("--seed <number>", "the seed of the first round; each round takes the next", parseSeed, randomInt(1e8))
  .parse()
  .opts();

const round = fileURLToPath(new URL("round.ts", import.meta.url));
const stopAt = Date.now() + duration;
let seed = firstSeed;
do {
  const folder = join(tmpdir(), `strictproto-fuzz-${seed}`);
  const { status } = spawnSync(process.execPath, [...process.execArgv, round, `${seed}`, folder], { stdio: "inherit" });
  if (status !== 0) {
    console.error(`\nSeed ${seed} failed. To replay it: npm run fuzz -- --seed ${seed} --duration 0`);
    process.exit(1);
  }
  seed++;
} while (Date.now() < stopAt);
console.log(`No failure in ${seed - firstSeed} rounds, with the seeds ${firstSeed} to ${seed - 1}.`);

function parseDuration(text) {
  const [, amount, unit] = text.match(/^(\d+(?:\.\d+)?)([smh]?)$/) ?? [];
  if (amount === undefined) throw new InvalidArgumentError("Give a time such as 90s, 10m or 2h.");
  return amount * UNIT_MS[unit];
}

function parseSeed(text) {
  if (!/^\d{1,8}$/.test(text)) throw new InvalidArgumentError("Give a whole number of up to eight digits.");
  return Number(text);
}
