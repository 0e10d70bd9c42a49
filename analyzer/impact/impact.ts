// `strictproto impact`: each change of the schemas, whether it breaks data, and the places in the code that it touches.
import { dirname } from "node:path";
import { loadDescriptors } from "../../generator/load/load.js";
import type { ChangeKind } from "./compare/change.js";
import { compareSchemas } from "./compare/compare.js";
import type { Place } from "./places/place.js";
import { buildVersions } from "./schemas/models.js";
import { loadPrevious } from "./schemas/previous.js";
import type { SearchOptions } from "./search.js";

export interface ImpactOptions extends Omit<SearchOptions, "folder"> {
  /** Absolute. */
  readonly configPath: string;
  /** A git revision, a folder or a descriptor set. */
  readonly against: string;
  /** The folder of the generated code. */
  readonly out: string;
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
  const { against, config, configPath, out, projects } = options;
  const folder = dirname(configPath);
  // Both run protoc. If both fail, today's schemas are the ones to hear about.
  const [current, previous] = await Promise.allSettled([
    loadDescriptors(config),
    loadPrevious(against, config, configPath),
  ]);
  if (current.status === "rejected") throw current.reason;
  if (previous.status === "rejected") throw previous.reason;
  const [after, { descriptors: before, warnings }] = [current.value, previous.value];
  if (before && Buffer.compare(before.set, after.set) === 0) return { entries: [], warnings };

  const versions = await buildVersions(before, after, config, folder);
  const changes = compareSchemas(versions);
  if (changes.length === 0) return { entries: [], warnings };
  // Loaded only now, so that a run without changes ends at once.
  const { searchCode } = await import("./search.js");
  // The generator runs here while the compiler, which is another process, reads the projects.
  const [places, stale] = await Promise.all([
    searchCode(changes, versions, { config, folder, projects }),
    import("./schemas/stale.js").then(({ staleWarnings }) => staleWarnings(after, config, { folder, out })),
  ]);
  const entries = changes.map((change): ImpactEntry => {
    const { kind, element, description, breaksWire } = change;
    const declared = change.after ?? change.before;
    const file = declared?.kind === "file" ? declared : declared?.file;
    const schema = file && after.paths?.get(file.fullName);
    return { change: kind, element, description, breaksWire, schema, places: places.byChange.get(change) ?? [] };
  });
  return { entries, warnings: [...warnings, ...stale, ...places.warnings] };
}
