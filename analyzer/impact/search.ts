// Decides what to search the code for, runs the search, and says what it had to leave out.
import { readFileSync } from "node:fs";
import { dirname, relative } from "node:path";
import type { Config } from "../../generator/config/schema.js";
import { findUp } from "../../support/find-up.js";
import { toPosix } from "../../support/paths.js";
import { withWorkspace } from "../../support/typescript/workspace.js";
import type { Change, Versions } from "./compare/change.js";
import { findPlaces, type Places } from "./places/find.js";
import { namingOf } from "./places/naming.js";
import { changesIn, type Targets, targetsOf } from "./places/targets.js";

export interface SearchOptions {
  /** With absolute paths. */
  readonly config: Config;
  /** Where the config stands. */
  readonly folder: string;
  /** tsconfig files, or folders that hold one. Given none, the nearest. */
  readonly projects: readonly string[];
}

export async function searchCode(
  changes: readonly Change[],
  versions: Versions,
  options: SearchOptions,
): Promise<Places> {
  const { config, folder, projects } = options;
  const naming = await namingOf(config, folder);
  const all = targetsOf(changes, versions, naming);
  const { targets, warnings } = naming.isOwnEngine ? { targets: all, warnings: [] } : limitToKeys(all);
  // A new message, for example, touches no code.
  if (changesIn(targets).length === 0) return { byChange: new Map(), warnings };
  const nearest = projects.length === 0 ? findUp("tsconfig.json", process.cwd()) : undefined;
  if (projects.length === 0 && nearest === undefined) {
    const reason =
      "The code was not looked at: there is no tsconfig.json in this folder or above it. Name one with -p.";
    return { byChange: new Map(), warnings: [reason] };
  }
  const places = await withWorkspace(projects, (workspace) => findPlaces(workspace, targets));
  return { ...places, warnings: [...warnings, ...partOfMonorepo(nearest), ...places.warnings] };
}

/** ts-proto's messages are like ours, but its enums, oneofs and services take many other shapes. */
function limitToKeys({ newKeys, usedKeys, ...others }: Targets): { targets: Targets; warnings: string[] } {
  const targets = { newKeys, usedKeys, newChoices: [], usedChoices: [], usedMethods: [], usedExtensions: [] };
  const names = [...new Set(changesIn(others).map(({ element }) => element))];
  const warning = `The code was not looked at for ${names.join(", ")}: in ts-proto's output, impact follows only fields.`;
  return { targets, warnings: names.length > 0 ? [warning] : [] };
}

/** Run in a monorepo's schema package, the nearest project holds none of the code that uses the schemas. */
function partOfMonorepo(nearest: string | undefined): string[] {
  const outer = nearest && findUp("tsconfig.json", dirname(dirname(nearest)));
  if (!outer || outer === nearest || !readFileSync(outer, "utf8").includes('"references"')) return [];
  const path = toPosix(relative(process.cwd(), outer));
  return [`Only the nearest project was searched, and not those that use it. To search them too, add -p ${path}.`];
}
