// Reads the `.proto` files that earlier runs wrote.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { DescEnum, DescMessage } from "@bufbuild/protobuf";
import { DERIVED_MARK } from "../../generator/emit/header.js";
import { link } from "../../generator/load/link.js";
import { loadDescriptors } from "../../generator/load/load.js";
import type { DerivedFile } from "./schema.js";

/** The types that were derived before, by their names within the package. */
export type History = ReadonlyMap<string, DescMessage | DescEnum>;

/** A type that has moved, or whose file was renamed, is looked for in the package's other files. */
export async function readHistory(files: readonly DerivedFile[], packageName: string, out: string): Promise<History> {
  const history = new Map<string, DescMessage | DescEnum>();
  async function add(paths: string[]): Promise<void> {
    if (paths.length === 0) return;
    for (const type of link(await loadDescriptors({ input: paths, include: out })).registry) {
      if ((type.kind === "message" || type.kind === "enum") && !history.has(localName(type)))
        history.set(localName(type), type);
    }
  }
  const isFolder = existsSync(out) && statSync(out).isDirectory();
  const present = (isFolder ? readdirSync(out) : [])
    .sort()
    .filter((name) => name.endsWith(".proto") && statSync(join(out, name), { throwIfNoEntry: false })?.isFile());
  const own = present.filter((name) => files.some(({ stem }) => name === `${stem}.proto`));
  await add(own.map((name) => join(out, name)));
  const names = files.flatMap(({ types }) => types.map(({ name }) => name));
  for (const path of present.filter((name) => !own.includes(name)).map((name) => join(out, name))) {
    const text = readFileSync(path, "utf8");
    if (!text.includes(DERIVED_MARK) || !text.includes(`\npackage ${packageName};`)) continue;
    // One at a time, since a file that was left behind may repeat the types of another.
    if (names.some((name) => !history.has(name) && text.includes(` ${name} {`))) await add([path]);
  }
  return history;
}

/** A type's name without its package, which may change since it is not on the wire. */
export function localName({ typeName, file }: DescMessage | DescEnum): string {
  const { package: packageName } = file.proto;
  return packageName === "" || packageName === "google.protobuf" ? typeName : typeName.slice(packageName.length + 1);
}
