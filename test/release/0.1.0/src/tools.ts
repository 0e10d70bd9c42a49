import assert from "node:assert/strict";
import { check, generate, loadDescriptors } from "strictproto";

const descriptors = await loadDescriptors({ input: "proto/modern.proto" });
const { files, warnings } = await generate(descriptors, { out: "elsewhere", cachedSize: "strip" });
assert.deepEqual([files.map(({ path }) => path), warnings], [["modern.pb.ts"], []]);

const { findings } = await check();
assert.ok(findings.some(({ rule, file, line }) => rule === "cast" && file === "src/known-finding.ts" && line === 4));
console.log("tools work");
