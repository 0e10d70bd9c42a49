// `strictproto impact`: each change of the schemas, whether it breaks data, and the places in the code that it touches.
import { readFileSync } from "node:fs";
import { dirname, relative } from "node:path";
import type { Config } from "../../generator/config/schema.js";
import { type Descriptors, loadDescriptors } from "../../generator/load/load.js";
import { findUp } from "../../support/find-up.js";
import { toPosix } from "../../support/paths.js";
import type { Change, ChangeKind, Versions } from "./compare/change.js";
import { compareSchemas } from "./compare/compare.js";
import type { Places } from "./places/find.js";
import type { Place } from "./places/place.js";
import { buildVersions } from "./schemas/models.js";
import { loadPrevious } from "./schemas/previous.js";

export interface ImpactOptions {
  /** A git revision, a folder or a descriptor set. */
  readonly against: string;
  /** With absolute paths. */
  readonly config: Config;
  /** Where the config stands. */
  readonly folder: string;
  readonly out: string;
  /** tsconfig files, or folders that hold one. Given none, the nearest. */
  readonly projects: readonly string[];
}

export interface ImpactEntry {
  readonly change: ChangeKind;
  /** The full proto name: the old one for what was removed. */
  readonly element: string;
  readonly description: string;
  readonly breaksWire: boolean;
  /** The path of the schema that declares the element today, if it is on disk. */
  readonly schema: string | undefined;
  readonly places: readonly Place[];
}

export interface Impact {
  /** Sorted by element. */
  readonly entries: readonly ImpactEntry[];
  /** What was not looked at, or not fully. */
  readonly warnings: readonly string[];
}

export async function findImpact(options: ImpactOptions): Promise<Impact> {
  const { against, config, folder } = options;
  // Both run protoc. If both fail, today's schemas are the ones to hear about.
  const [current, previous] = await Promise.allSettled([
    loadDescriptors(config),
    loadPrevious(against, config, folder),
  ]);
  if (current.status === "rejected") throw current.reason;
  if (previous.status === "rejected") throw previous.reason;
  const [after, { descriptors: before, warnings }] = [current.value, previous.value];
  if (before && Buffer.compare(before.set, after.set) === 0) return { entries: [], warnings };

  const versions = await buildVersions(before, after, config, folder);
  const changes = compareSchemas(versions);
  if (changes.length === 0) return { entries: [], warnings };
  const places = await searchCode(changes, versions, after, options);
  const entries = changes.map((change): ImpactEntry => {
    const { kind, element, description, breaksWire } = change;
    const declared = change.after ?? change.before;
    const file = declared?.kind === "file" ? declared : declared?.file;
    const schema = file && after.paths?.get(file.fullName);
    return { change: kind, element, description, breaksWire, schema, places: places.byChange.get(change) ?? [] };
  });
  return { entries, warnings: [...warnings, ...places.warnings] };
}

/** The compiler and the generator are loaded only here, so that a run without changes ends at once. */
async function searchCode(
  changes: readonly Change[],
  versions: Versions,
  descriptors: Descriptors,
  options: ImpactOptions,
): Promise<Places> {
  const { config, projects } = options;
  const skipped = (reason: string): Places => ({
    byChange: new Map(),
    warnings: [`The code was not looked at: ${reason}`],
  });
  if (config.tsProto !== undefined) {
    return skipped("impact does not read the types of ts-proto. tsc still shows the literals that lack a field.");
  }
  const nearest = projects.length === 0 ? findUp("tsconfig.json", process.cwd()) : undefined;
  if (projects.length === 0 && nearest === undefined) {
    return skipped("there is no tsconfig.json in this folder or above it. Name one with -p.");
  }
  const [{ withWorkspace }, { findPlaces, planSearch }] = await Promise.all([
    import("../../support/typescript/workspace.js"),
    import("./places/find.js"),
  ]);
  const targets = planSearch(changes, versions);
  // The generator runs here while the compiler, which is another process, reads the projects.
  const [places, stale] = await Promise.all([
    targets && withWorkspace(projects, (workspace) => findPlaces(workspace, targets)),
    import("./schemas/stale.js").then(({ staleWarnings }) => staleWarnings(descriptors, config, options)),
  ]);
  return {
    byChange: places?.byChange ?? new Map(),
    warnings: [...stale, ...(places ? [...partOfMonorepo(nearest), ...places.warnings] : [])],
  };
}

/** Run in a monorepo's schema package, the nearest project holds none of the code that uses the schemas. */
function partOfMonorepo(nearest: string | undefined): string[] {
  const outer = nearest && findUp("tsconfig.json", dirname(dirname(nearest)));
  if (!outer || outer === nearest || !readFileSync(outer, "utf8").includes('"references"')) return [];
  const path = toPosix(relative(process.cwd(), outer));
  return [`Only the nearest project was searched, and not those that use it. To search them too, add -p ${path}.`];
}
