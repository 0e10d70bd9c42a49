// Waits for files to change. What has changed is found by comparing times and sizes, since the system's events differ
// between platforms and get lost. The events only say when to look; without them, it looks twice a second.
import { type FSWatcher, readdirSync, statSync, watch } from "node:fs";
import { posix } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export const SOURCE = /\.([cm]?[jt]s|[jt]sx|vue|svelte|astro)$/;
const CONFIG = /^([jt]sconfig.*\.json|package(-lock)?\.json|pnpm-lock\.yaml|yarn\.lock|bun\.lockb?)$/;

const POLL_MS = 500;
/** On a large tree, polling takes at most a twentieth of the time. */
const PAUSE_PER_LOOK = 19;
/** An editor saves in several steps, such as writing a copy and renaming it. */
const SETTLE_MS = 15;

export interface Change {
  readonly edited: readonly string[];
  readonly addedOrRemoved: readonly string[];
}

/** All paths are absolute, with forward slashes. */
export class FileWatcher {
  readonly #roots = new Set<string>();
  readonly #skipped = new Set<string>();
  readonly #files = new Set<string>();
  readonly #listeners = new Map<string, FSWatcher | undefined>();
  #stamps = new Map<string, string>();
  #lookMs = 0;
  #event = new AbortController();

  /** Also watches these files, and the sources and configs below these folders, from now on. */
  add(folders: readonly string[], files: readonly string[]): void {
    for (const folder of folders) this.#roots.add(folder);
    for (const file of files) this.#files.add(file);
    // A file that was watched already keeps its old stamp, so an edit since the last look is still seen.
    this.#stamps = new Map([...this.#look()].map(([path, stamp]) => [path, this.#stamps.get(path) ?? stamp]));
  }

  /** Leaves out folders of build output. Takes effect with the next `add`. */
  skip(folders: readonly string[]): void {
    for (const folder of folders) this.#skipped.add(folder);
  }

  /** Resolves with all that has changed since the last call, as soon as there is something. */
  async nextChange(): Promise<Change> {
    for (;;) {
      const pause = Math.max(POLL_MS, this.#lookMs * PAUSE_PER_LOOK);
      await sleep(pause, undefined, { signal: this.#event.signal }).catch(() => sleep(SETTLE_MS));
      this.#event = new AbortController();
      const [before, now] = [this.#stamps, this.#look()];
      this.#stamps = now;
      const edited = [...now].filter(([path, stamp]) => before.has(path) && before.get(path) !== stamp);
      const added = [...now.keys()].filter((path) => !before.has(path));
      const addedOrRemoved = [...added, ...[...before.keys()].filter((path) => !now.has(path))];
      if (edited.length + addedOrRemoved.length > 0) return { edited: edited.map(([path]) => path), addedOrRemoved };
    }
  }

  /** The time and size of each file that exists. */
  #look(): Map<string, string> {
    const start = performance.now();
    const paths = new Set(this.#files);
    const folders = new Set(this.#roots);
    for (const folder of folders) {
      for (const entry of attempt(() => readdirSync(folder, { withFileTypes: true })) ?? []) {
        const { name } = entry;
        const path = `${folder}/${name}`;
        if (name.startsWith(".") || name === "node_modules" || this.#skipped.has(path)) continue;
        if (entry.isDirectory()) folders.add(path);
        else if (SOURCE.test(name) || CONFIG.test(name)) paths.add(path);
      }
    }
    for (const file of this.#files) folders.add(posix.dirname(file));
    this.#listenTo(folders);
    const stamps = new Map<string, string>();
    for (const path of paths) {
      const stats = attempt(() => statSync(path));
      if (stats) stamps.set(path, `${stats.ctimeMs} ${stats.mtimeMs} ${stats.size}`);
    }
    this.#lookMs = performance.now() - start;
    return stamps;
  }

  #listenTo(folders: ReadonlySet<string>): void {
    for (const [folder, listener] of this.#listeners) {
      if (folders.has(folder)) continue;
      listener?.close();
      this.#listeners.delete(folder);
    }
    const wake = (): void => this.#event.abort();
    for (const folder of folders) {
      if (!this.#listeners.has(folder))
        this.#listeners.set(
          folder,
          attempt(() => watch(folder, wake).on("error", wake)),
        );
    }
  }
}

/** A file may be gone by the time it is looked at, and the system may refuse to watch one more folder. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
