// The inline runtime and formatting, with the tools that users run on them.
import { cpSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import t from "tap";
import { runPage } from "../support/docs.ts";
import { Project, pluginPath, protocPath, run } from "../support/project.ts";

const event = `syntax = "proto3"; package log; import "google/protobuf/timestamp.proto"; import "google/protobuf/empty.proto";
  message Event { google.protobuf.Timestamp at = 1; google.protobuf.Empty empty = 2; }
  service Log { rpc Echo(Event) returns (Event); }`;
const inline = { input: "proto", out: "gen", runtime: "inline", convert: "date" };
const configOf = (config) => ({ "strictproto.config.js": `export default ${JSON.stringify(config)};` });

/** A folder from which no package can be resolved. */
function bareFolder(t) {
  const folder = mkdtempSync(join(tmpdir(), "strictproto-bare-"));
  t.teardown(() => rmSync(folder, { recursive: true }));
  return folder;
}

t.test("an inline runtime compiles and runs with nothing installed", async (t) => {
  const project = new Project({
    "proto/log/event.proto": event,
    ...configOf(inline),
    "main.ts": `
      import { Event, Log } from "./gen/log/event.pb.js";
      import { createClient, createHandler, toJsonString } from "./gen/strictproto/index.js";
      import { Duration } from "./gen/strictproto/wkt/index.js";
      const client = createClient(Log, createHandler(Log, { echo: (event) => event }));
      const reply = await client.echo({ at: new Date(1000), empty: {} });
      console.log(toJsonString(Event, reply), Duration.typeName);`,
  });
  t.equal(project.cli(["generate"]).stderr, "");
  t.notOk(existsSync(project.path("gen/strictproto/grpc")), "the project has no gRPC");
  t.strictSame(project.tsc({ noEmit: false, outDir: "js" }), []);
  const bare = bareFolder(t);
  cpSync(project.path("js"), bare, { recursive: true });
  cpSync(project.path("package.json"), join(bare, "package.json"));
  const { stdout, stderr } = run(process.execPath, ["main.js"], { cwd: bare });
  t.equal(stdout + stderr, '{"at":"1970-01-01T00:00:01Z","empty":{}} google.protobuf.Duration\n');

  project.write(configOf({ ...inline, runtime: "strictproto/runtime" })).cli(["generate"]);
  t.strictSame(Object.keys(project.tree("gen")), ["log/event.pb.ts"], "the copy goes when the setting does");
});

t.test("an inline runtime follows importExtension, and brings gRPC to a project that has it", async (t) => {
  const project = new Project({
    "proto/event.proto": event,
    "package.json": '{ "type": "module", "dependencies": { "@grpc/grpc-js": "*" } }',
    "use.ts": 'export { addService } from "./gen/strictproto/grpc/index.ts";',
  });
  await project.generate({ runtime: "inline", importExtension: ".ts", zod: true, index: true });
  t.strictSame(project.tsc({ version: 5, allowImportingTsExtensions: true, skipLibCheck: true, types: ["node"] }), []);
  const endings = async (importExtension) => {
    const { files } = await project.generate({ runtime: "inline", importExtension });
    const imports = files.flatMap(({ text }) => text.match(/(?<=^(?:import|export|\}).* from )"\..*"/gm) ?? []);
    return [...new Set(imports.map((specifier) => specifier.match(/(\.[jt]s)?"$/)[1] ?? ""))];
  };
  t.strictSame(await endings(".ts"), [".ts"]);
  t.strictSame(await endings(""), [""]);
});

t.test("an inline runtime and an index compile to CommonJS", async (t) => {
  const project = new Project({ "proto/event.proto": event, "package.json": "{}" });
  await project.generate({ runtime: "inline", index: true, importExtension: "" });
  t.strictSame(project.tsc({ verbatimModuleSyntax: false, noEmit: false, rootDir: "gen", outDir: "js" }), []);
  const { stdout } = project.node(["-p", 'require("./js").log.Event.encode({ empty: {} }).join()']);
  t.equal(stdout, "18,0\n");
});

t.test("the plugin writes an inline runtime and an index", async (t) => {
  const project = new Project({ "proto/log/event.proto": event, "gen/.keep": "" });
  const flags = [`--plugin=protoc-gen-strictproto=${pluginPath}`, "--strictproto_out=runtime=inline,index:gen"];
  t.equal(project.node([protocPath, ...flags, "-Iproto", "log/event.proto"]).stderr, "");
  const { log } = await project.import("gen/index.ts");
  t.strictSame(log.Event.decode(log.Event.encode({ at: undefined, empty: {} })).empty, {});
  const options = { absWorkingDir: project.dir, bundle: true, write: false, metafile: true, format: "esm" };
  const { inputs } = buildSync({ ...options, entryPoints: ["gen/index.ts"] }).metafile;
  t.strictSame(
    Object.keys(inputs).filter((path) => !path.startsWith("gen/")),
    [],
  );
});

t.test("one package uses the inline runtime of another", async (t) => {
  const project = new Project({ "proto/event.proto": event });
  await project.generate({ runtime: "inline" });
  const runtime = project.path("gen/strictproto");
  const extern = { ".google.protobuf": `${runtime}/wkt/index.js` };
  const { files } = await project.generate({ out: project.path("other"), runtime, extern, convert: "date" });
  t.notMatch(files[0].text, 'from "strictproto');
  const { Event } = await project.write({ "other/event.pb.ts": files[0].text }).import("other/event.pb.ts");
  t.strictSame(Event.decode(Event.encode({ at: new Date(5), empty: undefined })).at, new Date(5));
});

t.test("format uses the project's Prettier and its config", async (t) => {
  const project = new Project({
    "proto/event.proto": event,
    ".prettierrc": '{ "semi": false, "overrides": [{ "files": "gen/**", "options": { "singleQuote": true } }] }',
    ".editorconfig": "[*]\nindent_style = tab\n",
    "strictproto.config.js": `
      const file = (_, out) => [".json", ".xyz"].forEach((end) => out.file(end).print('{"a":1}'));
      export default { input: "proto", out: "gen", format: true, index: true, customize: [{ name: "data", file }] };`,
  });
  t.equal(project.cli(["generate"]).stderr, "");
  const tree = project.tree("gen");
  t.match(
    tree["event.pb.ts"],
    /^\/\/ @generated by strictproto as "event.pb.ts".*\n\nimport \* as \$ from 'strictproto\/runtime\/v1'\n/,
  );
  t.match(tree["event.pb.ts"], "\n\tat: Timestamp | undefined\n");
  t.match(tree["index.ts"], "from './index/log.js'\n");
  t.strictSame([tree["event.json"], tree["event.xyz"]], ['{ "a": 1 }\n', '{"a":1}\n']);
  t.equal((await project.import("gen/event.pb.ts")).Event.encode({ at: undefined, empty: {} }).length, 2);
  t.match(project.write({ ".prettierrc": "{ ] " }).cli(["generate"]), { status: 1, stderr: /Prettier failed/ });

  const bare = bareFolder(t);
  cpSync(project.path("strictproto.config.js"), join(bare, "strictproto.config.js"));
  const missing = project.cli(["generate", project.path("proto")], { cwd: bare, env: { NODE_PATH: "" } });
  t.match(missing, { status: 1, stderr: "this project has no Prettier. Run `npm install --save-dev prettier`" });
});

t.test("docs/sharing.md", async (t) => void runPage(t, "docs/sharing.md"));

t.test("the types of an inline runtime fit the functions of the installed one", async (t) => {
  const project = new Project({
    "proto/a.proto": 'syntax = "proto3"; message A { int32 n = 1; }',
    "use.ts": `import { createRegistry, type MessageType, toJsonString } from "strictproto/runtime";
      import { A } from "./gen/a.pb.js";
      const type: MessageType<A> = A;
      export const text: string = toJsonString(type, A.decode(A.encode({ n: 1 }), { registry: createRegistry(A) }));`,
  });
  await project.generate({ runtime: "inline" });
  t.strictSame(project.tsc(), []);
  t.equal((await project.import("use.ts")).text, '{"n":1}');
});
