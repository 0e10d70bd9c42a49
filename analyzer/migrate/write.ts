import {
  accessSync,
  chmodSync,
  constants,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { InputError, reasonOf } from "../../support/errors.js";
import { displayPath } from "../../support/paths.js";
import type { Change } from "./migrate.js";

/** Every file is first written beside its place, and only then moved there, so none is ever left half written. */
export function writeChanges(changes: readonly Change[]): void {
  const staged: [temporary: string, path: string][] = [];
  let current = "";
  try {
    for (const { path, before, after } of changes) {
      current = realpathSync(path);
      accessSync(current, constants.W_OK);
      if (readFileSync(current, "utf8") !== before) throw new Error("it was changed while migrate ran");
      const temporary = `${current}.strictproto-${process.pid}.tmp`;
      staged.push([temporary, current]);
      writeFileSync(temporary, after);
      chmodSync(temporary, statSync(current).mode);
    }
    for (const [temporary, path] of staged) {
      current = path;
      renameSync(temporary, path);
    }
  } catch (error) {
    for (const [temporary] of staged) rmSync(temporary, { force: true });
    throw new InputError(
      `${displayPath(current)}: cannot write this file: ${reasonOf(error)}. Mend that, and run migrate again.`,
      {
        cause: error,
      },
    );
  }
}
