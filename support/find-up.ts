import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

/** The path of the nearest file or folder called `name`, in `folder` or above it. */
export function findUp(name: string, folder: string): string | undefined {
  for (let current = resolve(folder); ; current = dirname(current)) {
    if (existsSync(join(current, name))) return join(current, name);
    if (current === dirname(current)) return undefined;
  }
}
