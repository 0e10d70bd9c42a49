import { realpathSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../../support/errors.js";
import { displayPath, isInside } from "../../support/paths.js";
import { cannotWrite, type Write, writeFiles } from "../../support/write-files.js";
import type { Plan } from "./plan.js";

/** `others` are written along with the plan, all or nothing. */
export function applyPlan({ out, write, remove }: Plan, others: readonly Write[] = []): void {
  const files = write.map(({ path, text }) => ({ path: join(out, path), content: text }));
  writeFiles([...files, ...others], (folder) => refuseLinkOutside(out, folder));
  for (const path of remove) {
    const absolute = join(out, path);
    try {
      rmSync(absolute, { force: true });
    } catch (error) {
      throw cannotWrite(absolute, error);
    }
    removeEmptyFolders(dirname(absolute), out);
  }
}

function refuseLinkOutside(out: string, folder: string): void {
  if (isInside(out, folder) && !isInside(realpathSync(out), realpathSync(folder))) {
    throw new InputError(`${displayPath(folder)}: this is a link that leads outside the output folder. Remove it.`);
  }
}

function removeEmptyFolders(start: string, out: string): void {
  try {
    for (let folder = start; folder !== out; folder = dirname(folder)) rmdirSync(folder);
  } catch {
    // The first folder that still holds something ends it.
  }
}
