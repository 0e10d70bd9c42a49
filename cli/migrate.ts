import { join } from "node:path";
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { planMigration } from "../analyzer/migrate/migrate.js";
import type { Note, OutsideFile } from "../analyzer/migrate/report.js";
import { type FileChange, writeChanges } from "../analyzer/write-changes.js";
import { loadConfig } from "../generator/config/load.js";
import { InputError } from "../support/errors.js";
import { displayPath, toPosix } from "../support/paths.js";
import type { Overlay } from "../support/typescript/plan.js";
import { count, warn } from "./report.js";

const VERSION_1 =
  "ts-proto 1 wrote the generated files, and the switch needs ts-proto 2, whose output imports @bufbuild/protobuf. Install both.";

/** Returns the exit code. Standard output holds the diff alone, so that it can be applied as a patch. */
export async function runMigrate(projects: readonly string[], write: boolean): Promise<number> {
  const migration = await planMigration(projects, await switchedFiles());
  const { changes, rewritten, reviews, leftovers, outside } = migration;
  if (write) writeChanges(changes, "migrate");
  else process.stdout.write(changes.map(diffOf).join(""));

  // Places are those of the files as they are on disk when this ends.
  const lineOf = ({ path, before, after, text }: Note, label = ""): string => {
    const { line, column } = write ? after : before;
    return `${displayPath(path)}:${line}:${column}: ${label}${text}`;
  };
  const breaking = outside.filter(({ usesPartials }) => usesPartials);
  warn([
    ...(migration.isFromVersion1 ? [VERSION_1] : []),
    ...outside.filter((file) => !breaking.includes(file)).map(describeOutside),
  ]);
  const extent = `${count(rewritten, "place")} in ${count(changes.length, "file")}`;
  const done = write ? `Rewrote ${extent}.` : `Would rewrite ${extent}. Add --write to do so.`;
  const lines = [
    ...reviews.map((note) => lineOf(note, "review: ")),
    ...leftovers.map((note) => lineOf(note)),
    ...breaking.map(describeOutside),
    changes.length > 0 ? done : "Nothing was rewritten.",
    ...(reviews.length > 0 ? [`${count(reviews.length, "rewrite")} marked for review.`] : []),
    ...(leftovers.length > 0 ? [`${count(leftovers.length, "place")} left to rewrite by hand.`] : []),
    ...(breaking.length > 0 ? [`${count(breaking.length, "file")} left outside the project.`] : []),
  ];
  process.stderr.write(`${lines.join("\n")}\n`);
  return leftovers.length + breaking.length > 0 ? 1 : 0;
}

function describeOutside({ path }: OutsideFile): string {
  const remedy = /\.(vue|svelte|astro)$/.test(path)
    ? "the compiler cannot read such files, so rewrite it by hand"
    : "name a tsconfig that includes it with -p";
  return `${displayPath(path)}: imports generated code, but is outside the project and was not examined; ${remedy}`;
}

/** The files that `generate` would write, if the config already sets `tsProto`. */
async function switchedFiles(): Promise<Overlay> {
  try {
    if ((await loadConfig(undefined))?.config.tsProto === undefined) return [];
    const [{ loadProject }, { loadDescriptors }, { generateFiles }] = await Promise.all([
      import("./generate/project.js"),
      import("../generator/load/load.js"),
      import("../generator/generate.js"),
    ]);
    const { config, folder, out } = await loadProject([], {});
    const { files } = await generateFiles(await loadDescriptors(config), config, { folder });
    return files.map(({ path, text }) => [toPosix(join(out, path)), text]);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn([`the config is passed over, since it cannot generate yet: ${error.message}`]);
    return [];
  }
}

/** The change as a unified diff, which `git apply` takes. */
export function diffOf({ path, before, after }: FileChange): string {
  const name = toPosix(displayPath(path));
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  return createTwoFilesPatch(`a/${name}`, `b/${name}`, before, after, undefined, undefined, options);
}
