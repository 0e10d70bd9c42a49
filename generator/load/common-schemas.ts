// The schemas that many projects import but do not keep: google/api, google/rpc, google/type, google/longrunning and
// buf/validate. scripts/build/schemas.js compiles them into the package.
import { readFileSync } from "node:fs";
import { type RawFile, splitSet } from "./descriptor-set.js";

let cached: readonly RawFile[] | undefined;

export function commonSchemas(): readonly RawFile[] {
  cached ??= splitSet(readFileSync(new URL("../../schemas/common.binpb", import.meta.url))) ?? [];
  return cached;
}
