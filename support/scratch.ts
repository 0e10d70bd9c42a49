import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError, reasonOf } from "./errors.js";

/** Lends a temporary folder that holds `files`. */
export async function withScratch<T>(files: Record<string, string>, use: (folder: string) => Promise<T>): Promise<T> {
  const folder = makeScratch();
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function makeScratch(): string {
  try {
    return mkdtempSync(join(tmpdir(), "strictproto-"));
  } catch (error) {
    throw new InputError(
      `${tmpdir()}: cannot make a temporary folder here: ${reasonOf(error)}. Name another in TMPDIR.`,
    );
  }
}
