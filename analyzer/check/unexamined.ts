// Finds the files that use messages but are in no project that was checked, such as `.svelte` files and stray scripts.
import { relative } from "node:path";
import { isRelativeSpecifier, toPosix } from "../../support/paths.js";
import { findOutsideImporters } from "../../support/typescript/outside-files.js";
import { moduleFilesFor } from "./files/reach.js";
import type { Session } from "./session.js";

/** Their paths from the working folder. */
export async function findUnexamined(session: Session): Promise<string[]> {
  const known = new Set(session.workspace.projects.flatMap(({ allFiles }) => allFiles));

  /** Whether it is generated, or a barrel that passes generated code on. */
  const exportsMessages = (start: string): boolean => {
    const modules = new Set([start]);
    for (const path of modules) {
      const { isGenerated, declaresMessage, reexports } = session.skim(path);
      if (isGenerated || declaresMessage) return true;
      for (const specifier of reexports.filter(isRelativeSpecifier)) {
        const files = [specifier, `${specifier}/index`].flatMap((one) => moduleFilesFor(path, one));
        for (const file of files) if (known.has(file)) modules.add(file);
      }
    }
    return false;
  };
  const paths = await findOutsideImporters(session.workspace, exportsMessages);
  return paths.map((path) => toPosix(relative(process.cwd(), path)));
}
