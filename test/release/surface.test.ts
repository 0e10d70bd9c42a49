import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import t from "tap";
import { listSurface, SURFACE_PATH } from "./surface.ts";

const read = (path) => readFileSync(path, "utf8").trimEnd().split("\n");
const missingFrom = (lines, wanted) => wanted.filter((line) => !lines.includes(line));
const today = listSurface();
const folder = dirname(SURFACE_PATH);

for (const release of readdirSync(folder).filter((name) => /^\d+\.\d+\.\d+$/.test(name))) {
  t.strictSame(missingFrom(today, read(join(folder, release, "surface.txt"))), [], `nothing of ${release} is gone`);
}

const recorded = read(SURFACE_PATH);
t.strictSame(
  { added: missingFrom(recorded, today), removed: missingFrom(today, recorded) },
  { added: [], removed: [] },
  "surface.txt is current: run `npm run surface`, and review what changes",
);
