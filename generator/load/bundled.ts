// The protoc that npm installs. It is found by path, since other packages bring a `protoc` command of their own.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { InputError } from "../../support/errors.js";
import { toPosix } from "../../support/paths.js";

const packageFolder = dirname(createRequire(import.meta.url).resolve("protoc/package.json"));

export const BUNDLED_INCLUDE: string = join(packageFolder, "include");

/** The files in protoc's own `include/`, sorted. */
export const WELL_KNOWN_FILES: ReadonlySet<string> = new Set(
  readdirSync(BUNDLED_INCLUDE, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".proto"))
    .map(toPosix)
    .sort(),
);

export function bundledProtoc(): string {
  const assets: { platform: string; arch: string; executable: string }[] = JSON.parse(
    readFileSync(join(packageFolder, "assets.json"), "utf8"),
  );
  const { platform, arch } = process;
  const asset = assets.find((candidate) => candidate.platform === platform && candidate.arch === arch);
  if (asset === undefined) {
    throw new InputError(`npm has no protoc for ${platform} on ${arch}. Install one, and name it in \`protoc.path\`.`);
  }
  return join(packageFolder, "bin", asset.executable);
}
