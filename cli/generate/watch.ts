// Polls, since change events differ between systems and get lost when an editor replaces a file or a folder.
import { readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { withImports } from "../../generator/config/imports.js";
import { findConfig } from "../../generator/config/load.js";
import { isBufConfig, readBufConfig } from "../../generator/load/buf.js";
import { isSchemaName } from "../../generator/load/find-schemas.js";
import { UsageError } from "../../support/errors.js";
import { findUp } from "../../support/find-up.js";
import { report } from "../report.js";
import { type GenerateFlags, loadProject, type Project } from "./project.js";
import { runGenerate } from "./run.js";

const SHORTEST_PAUSE_MS = 150;
/** Sleeps nine times as long as the last scan took, so that a large tree does not keep a core busy. */
const SLEEP_TO_SCAN_RATIO = 9;

/** Generates, and again after each change. Each run writes only the files whose text changed. */
export async function watch(inputs: readonly string[], flags: GenerateFlags): Promise<never> {
  let watched: readonly string[] = [];
  const look = (): string => fingerprint(watched, flags.config);
  for (let isFirst = true; ; isFirst = false) {
    let seen = look();
    try {
      const project = await loadProject(inputs, flags);
      watched = watchedPaths(project);
      seen = look();
      await runGenerate(project, "write");
    } catch (error) {
      if (isFirst && error instanceof UsageError) throw error;
      report(error);
    }
    if (isFirst) process.stdout.write("Watching for changes. Press Ctrl-C to stop.\n");
    for (let current = seen, took = 0; current === seen; ) {
      await sleep(Math.max(SHORTEST_PAUSE_MS, took * SLEEP_TO_SCAN_RATIO));
      const start = performance.now();
      current = look();
      took = performance.now() - start;
    }
  }
}

/** The files and folders that the output depends on, apart from the config. */
function watchedPaths({ input, include, configuredInput = [], out }: Project): string[] {
  const paths = [...input, ...configuredInput].flatMap((path) => {
    if (isBufConfig(path)) return [dirname(path), ...bufRoots(path)];
    // A single file may import its neighbours.
    return isSchemaName(path) ? dirname(path) : path;
  });
  return [...new Set([...paths, ...include, findUp("package.json", out) ?? []].flat())];
}

/** A module may import from the other modules of its workspace. */
function bufRoots(config: string): readonly string[] {
  try {
    return readBufConfig(config).importRoots;
  } catch {
    // The run reports what is wrong with the file.
    return [];
  }
}

function fingerprint(watched: readonly string[], namedConfig: string | undefined): string {
  const config = namedConfig ?? findConfig(undefined);
  const paths = [...(config === undefined ? [] : withImports(config)), ...watched];
  const visited = new Set<string>();
  return paths.flatMap((path) => stamps(path, visited)).join("\n");
}

function stamps(path: string, visited: Set<string>): string[] {
  try {
    const stats = statSync(path);
    if (!stats.isDirectory()) return [`${path} ${stats.mtimeMs} ${stats.size}`];
    if (visited.size === visited.add(`${stats.dev} ${stats.ino}`).size) return [];
    return readdirSync(path, { withFileTypes: true })
      .filter(({ name }) => name !== "node_modules" && !name.startsWith("."))
      .filter((entry) => !entry.isFile() || isSchemaName(entry.name) || isBufConfig(entry.name))
      .flatMap((entry) => stamps(join(path, entry.name), visited));
  } catch {
    // It is gone for now, which is a state like any other.
    return [];
  }
}
