// Builds dist/, and the small folders through which old resolvers find the entries.
import { chmodSync, cpSync, rmSync } from "node:fs";
import { buildCommonJs } from "./build/commonjs.js";
import { manifest, writeFallbacks } from "./build/entries.js";
import { buildCommonSchemas } from "./build/schemas.js";
import { tsc } from "./build/tsc.js";

rmSync("dist", { recursive: true, force: true });
tsc();
buildCommonJs();
await buildCommonSchemas();
writeFallbacks(manifest, ".");
// For `runtime: "inline"`. At the package's root, old resolvers would take these files for the entries.
cpSync("runtime", "dist/source/runtime", { recursive: true, filter: (path) => !/(package\.json|[\\/]v1)$/.test(path) });
for (const bin of Object.values(manifest.bin)) chmodSync(bin, 0o755);
