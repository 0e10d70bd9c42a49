import { accessSync, constants, readFileSync, realpathSync, statSync } from "node:fs";
import { InputError, reasonOf } from "../support/errors.js";
import { displayPath } from "../support/paths.js";
import { type Write, writeFiles } from "../support/write-files.js";

/** A source file of the user's, as it was read and as it should be. */
export interface FileChange {
  readonly path: string;
  readonly before: string;
  readonly after: string;
}

/** Rewrites all the files or none, and refuses if one was edited since `command` read it. */
export function writeChanges(changes: readonly FileChange[], command: string): void {
  const writes = changes.map(({ path, before, after }): Write => {
    try {
      const target = realpathSync(path);
      accessSync(target, constants.W_OK);
      if (readFileSync(target, "utf8") !== before) throw new Error(`it was changed while ${command} ran`);
      return { path: target, content: after, mode: statSync(target).mode };
    } catch (error) {
      const text = `${displayPath(path)}: cannot write this file: ${reasonOf(error)}. Mend that, and run ${command} again.`;
      throw new InputError(text, { cause: error });
    }
  });
  writeFiles(writes);
}
