// Carries out a plan. Wherever the process is killed, the next run can tell each file of ours, and so clear it away.
import { readdirSync, realpathSync, renameSync, rmdirSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../../support/errors.js";
import { displayPath, isInside } from "../../support/paths.js";
import { cannotWrite, type Write, writeFiles } from "../../support/write-files.js";
import type { GeneratedFile } from "../customizers/customizer.js";
import { foldCase } from "./fold-case.js";
import { interimManifest, MANIFEST } from "./manifest.js";
import type { Plan } from "./plan.js";

/** `others` are written along with the plan, all or nothing. */
export function applyPlan({ out, write, remove }: Plan, others: readonly Write[] = []): void {
  const inOut = ({ path, text }: GeneratedFile): Write => ({ path: join(out, path), content: text });
  const manifest = write.find(({ path }) => path === MANIFEST);
  const interim = manifest && interimManifest(out, manifest);
  const files = [...(interim ? [interim] : []), ...write.filter((file) => file !== manifest)];
  const written = new Map(write.map(({ path }) => [foldCase(path), path]));
  const recased = remove.filter((path) => written.has(foldCase(path)));

  writeFiles([...files.map(inOut), ...others], {
    checkFolder: (folder) => refuseLinkOutside(out, folder),
    // Where the file system ignores case, removing `User.pb.ts` afterwards would remove the new `user.pb.ts`.
    beforeMoving: () => removeFiles(out, recased),
  });
  for (const path of recased) recaseFolders(out, dirname(join(out, written.get(foldCase(path)) ?? path)));
  removeFiles(
    out,
    remove.filter((path) => path !== MANIFEST && !written.has(foldCase(path))),
  );

  // Until here, the manifest had to list the old files too.
  if (remove.includes(MANIFEST)) removeFiles(out, [MANIFEST]);
  else if (manifest && manifest.text !== interim?.text) writeFiles([inOut(manifest)]);
}

function removeFiles(out: string, paths: readonly string[]): void {
  for (const path of paths) {
    const absolute = join(out, path);
    try {
      rmSync(absolute, { force: true });
    } catch (error) {
      throw cannotWrite(absolute, error);
    }
    removeEmptyFolders(dirname(absolute), out);
  }
}

/** Where the file system ignores case, a folder keeps the spelling that it was made with. Git would commit that one. */
function recaseFolders(out: string, start: string): void {
  for (let folder = start; folder !== out; folder = dirname(folder)) {
    const names = readdirSync(dirname(folder));
    const old = names.find((name) => foldCase(name) === foldCase(basename(folder)));
    if (old === undefined || names.includes(basename(folder)) || !statSync(folder).isDirectory()) continue;
    renameSync(join(dirname(folder), old), folder);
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
