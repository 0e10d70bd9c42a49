// What the nearest package.json and tsconfig.json decide, and what an extern module holds.

import { generate, loadDescriptors } from "strictproto";
import t from "tap";
import { Project } from "../../support/project.ts";

const proto = (name, body) => `syntax = "proto3"; package ${name}; ${body}`;
const listing = (...names) =>
  JSON.stringify({ type: "module", dependencies: Object.fromEntries(names.map((name) => [name, "*"])) });
const project = new Project({
  "proto/a.proto": proto(
    "app",
    `import "google/protobuf/empty.proto"; import "acme.proto"; import "pay.proto";
     message A { google.protobuf.Empty e = 1; acme.Id id = 2; acme.pay.Card card = 3; }`,
  ),
  "vendor/acme.proto": proto("acme", "message Id {}"),
  "vendor/pay.proto": proto("acme.pay", "message Card {}"),
  "split/package.json": listing("strictproto-runtime"),
  "server/package.json": listing("@types/node"),
  "server/tsconfig.json": '{ "compilerOptions": { "types": ["node"] } }',
  "browser/package.json": listing("@types/node"),
  "browser/tsconfig.json": '{ "files": [], "references": [{ "path": "app.json" }, { "path": "../server" }] }',
  "browser/app.json": '{ "compilerOptions": { "types": ["vite/client"] } }',
  "one.ts": "export interface Id {}",
  "both.ts": 'export * from "./one.js"; export interface Card {}',
});
const descriptors = await loadDescriptors({ input: project.path("proto"), include: project.path("vendor") });
const run = (folder, config) => generate(descriptors, { out: project.path(folder, "gen"), ...config });

t.test("strictproto-runtime", async (t) => {
  const entries = ["strictproto/runtime", "strictproto/grpc", "strictproto/http/node"];
  const file = (_, out) => out.print(entries.map((entry, index) => `${out.import(`x${index}`, entry).asValue};`));
  const packagesOf = async (folder, config) => {
    const { files } = await run(folder, { ...config, customize: [{ name: "entries", file }] });
    return Array.from(files[0].text.matchAll(/ from "([^."]*)";/g), (match) => match[1]).sort();
  };
  const own = ["", "/grpc", "/http/node", "/v1", "/wkt"].map((entry) => `strictproto-runtime${entry}`);
  t.strictSame(await packagesOf("split"), own, "where the package lists it");
  t.strictSame(await packagesOf(".", { runtime: "strictproto-runtime" }), own, "where it is asked for");
  const usual = ["grpc", "http/node", "runtime", "runtime/v1", "wkt"].map((entry) => `strictproto/${entry}`);
  t.strictSame(await packagesOf("."), usual);
  t.strictSame(await packagesOf("split", { runtime: "strictproto/runtime" }), usual, "`runtime` wins");
});

t.test("the inline runtime needs Node's types only where the project loads them", async (t) => {
  const entriesIn = async (folder) => {
    const { files } = await run(folder, { runtime: "inline" });
    return files.flatMap(
      ({ path }) => /^strictproto\/(grpc|http|http\/node|testing)\/index\.ts$/.exec(path)?.[1] ?? [],
    );
  };
  t.strictSame(await entriesIn("."), ["http", "testing"]);
  t.strictSame(await entriesIn("browser"), ["http", "testing"]);
  t.strictSame(await entriesIn("server"), ["http", "http/node", "testing"]);
});

t.test("a package below an extern one", async (t) => {
  const warningsFor = async (extern) => (await run(".", { extern })).warnings.map((text) => text.split(". Give")[0]);
  const covers = 'extern: ".acme" also covers the package acme.pay, but';
  t.strictSame(await warningsFor({ ".acme": project.path("one.js") }), [
    `${covers} "../one.js" does not export its types`,
  ]);
  t.strictSame(await warningsFor({ ".acme": project.path("both.js") }), []);
  t.strictSame(await warningsFor({ ".acme": "@acme/absent" }), [
    `${covers} "@acme/absent" cannot be read from here, and may not hold it`,
  ]);
  t.strictSame(await warningsFor({ ".acme": "@acme/absent", ".acme.pay": "@acme/pay" }), []);
});
