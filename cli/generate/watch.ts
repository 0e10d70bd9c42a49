// Polls, since change events differ between systems and get lost when an editor replaces a file or a folder.
import { readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { withImports } from "../../generator/config/imports.js";
import { findConfig } from "../../generator/config/load.js";
import { UsageError } from "../../support/errors.js";
import { report } from "../report.js";
import { type GenerateFlags, loadProject, type Project } from "./project.js";
import { runGenerate } from "./run.js";

const SHORTEST_PAUSE_MS = 150;
/** On a large tree, looking takes at most a tenth of the time. */
const PAUSE_PER_LOOK = 9;

export async function watch(inputs: readonly string[], flags: GenerateFlags): Promise<never> {
  let project: Project | undefined;
  const look = (): string => fingerprint(project, flags.config);
  for (let isFirst = true; ; isFirst = false) {
    let seen = look();
    try {
      project = await loadProject(inputs, flags);
      seen = look();
      await runGenerate(project, "write");
    } catch (error) {
      if (isFirst && error instanceof UsageError) throw error;
      report(error);
    }
    if (isFirst) process.stdout.write("Watching for changes. Press Ctrl-C to stop.\n");
    for (let current = seen, took = 0; current === seen; ) {
      await sleep(Math.max(SHORTEST_PAUSE_MS, took * PAUSE_PER_LOOK));
      const start = performance.now();
      current = look();
      took = performance.now() - start;
    }
  }
}

function fingerprint(project: Project | undefined, namedConfig: string | undefined): string {
  const schemas = [...(project?.input ?? []), ...(project?.include ?? [])];
  // A single file may import its neighbours.
  const roots = schemas.map((path) => (path.endsWith(".proto") ? dirname(path) : path));
  const config = namedConfig ?? findConfig(undefined);
  const paths = [...(config === undefined ? [] : withImports(config)), ...new Set(roots)];
  return paths.flatMap((path) => stamps(path, new Set())).join("\n");
}

function stamps(path: string, visited: Set<string>): string[] {
  try {
    const stats = statSync(path);
    if (!stats.isDirectory()) return [`${path} ${stats.mtimeMs} ${stats.size}`];
    if (visited.size === visited.add(`${stats.dev} ${stats.ino}`).size) return [];
    return readdirSync(path, { withFileTypes: true })
      .filter(({ name }) => name !== "node_modules" && !name.startsWith("."))
      .filter((entry) => !entry.isFile() || entry.name.endsWith(".proto"))
      .flatMap((entry) => stamps(join(path, entry.name), visited));
  } catch {
    // It is gone for now, which is a state like any other.
    return [];
  }
}
