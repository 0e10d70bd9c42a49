import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { createClient, createHandler } from "strictproto/runtime";
import t from "tap";
import { Project, root } from "../../support/project.ts";

const schemas = {
  "proto/probe.proto": readFileSync(join(root, "proto/test/services/probe.proto"), "utf8"),
  "proto/odd.proto": `
    syntax = "proto3";
    import "google/protobuf/empty.proto";
    import "probe.proto";
    message Promise {}
    message AsyncIterable {}
    message Ping {}
    message OddServer {}
    service Odd {
      option deprecated = true;
      rpc New(Promise) returns (stream AsyncIterable);
      rpc Then(stream probe.v1.Ping) returns (Ping);
      rpc ToString(google.protobuf.Empty) returns (Promise);
      rpc _2fa(Ping) returns (Ping);
    }
    service Idle {}`,
  "proto/guarded.proto": `
    syntax = "proto3";
    package acme;
    import "google/protobuf/descriptor.proto";
    enum Role { ROLE_UNSPECIFIED = 0; ROLE_ADMIN = 1; }
    message Number {}
    message Uint8Array {}
    message Quota { int64 calls = 1; repeated double weights = 2; bytes salt = 3; map<string, bool> by = 4; }
    extend google.protobuf.MethodOptions { repeated Role roles = 50001; Quota quota = 50002; string note = 50003; }
    service Guarded {
      rpc Open(Number) returns (Uint8Array) { option deprecated = true; option idempotency_level = IDEMPOTENT; }
      rpc Shut(Number) returns (Number) {
        option (roles) = ROLE_ADMIN;
        option (note) = "a \\"b\\"\\n";
        option (quota) = { calls: -9007199254740993 weights: [0.5, -inf, nan] salt: "\\x01" by { key: "__proto__" value: true } };
      }
    }`,
};
const project = new Project(schemas);
await project.generate();

t.test("descriptors and comments", async (t) => {
  const { Probe, Ping, Pong } = await project.import("gen/probe.pb.ts");
  t.equal(Probe.typeName, "probe.v1.Probe");
  t.strictSame(
    Object.values(Probe.methods).map(({ path, kind, idempotency, deprecated }) => [
      path,
      kind,
      idempotency,
      deprecated,
    ]),
    [
      ["/probe.v1.Probe/Echo", "unary", "noSideEffects", false],
      ["/probe.v1.Probe/Spread", "serverStreaming", "idempotent", false],
      ["/probe.v1.Probe/Gather", "clientStreaming", "unknown", true],
      ["/probe.v1.Probe/Chat", "bidiStreaming", "unknown", false],
    ],
  );
  t.ok(Probe.methods.echo.input === Ping && Probe.methods.echo.output === Pong);
  const text = project.read("gen/probe.pb.ts");
  t.equal(text.split("/** One for one. */\n  echo:").length, 3);
  t.equal(text.split("/** @deprecated */\n  gather:").length, 3);
  t.match(project.read("gen/odd.pb.ts"), /@deprecated\n \*\/\nexport const Odd:/);
});

t.test("a method has its custom options", async (t) => {
  const { open, shut } = (await project.import("gen/guarded.pb.ts")).Guarded.methods;
  t.strictSame(open.options, {});
  const { by, ...quota } = shut.options["acme.quota"];
  t.strictSame(Object.keys(shut.options).sort(), ["acme.note", "acme.quota", "acme.roles"]);
  t.strictSame([shut.options["acme.roles"], shut.options["acme.note"]], [["ROLE_ADMIN"], 'a "b"\n']);
  t.strictSame(quota, { calls: -9007199254740993n, weights: [0.5, -Infinity, NaN], salt: Uint8Array.of(1) });
  t.strictSame(Object.entries(by), [["__proto__", true]]);
});

t.test("awkward names work", async (t) => {
  const { Odd } = await project.import("gen/odd.pb.ts");
  const client = await createClient(Odd, createHandler(Odd, { toString$: () => ({}) }));
  t.strictSame(Object.keys(client), ["new", "then$", "toString$", "2fa"]);
  t.strictSame(await client.toString$({}), {});
});

t.test("the types hold without DOM or Node types, and give the real AbortSignal with them", async (t) => {
  project.write({
    "use.ts": `
      import { contextKey, createClient, createHandler, type Interceptor, type MethodDescriptor } from "strictproto/runtime";
      import { Odd, type OddServer$ } from "./gen/odd.pb.js";
      import { Probe, type ProbeClient, type ProbeServer } from "./gen/probe.pb.js";
      const some: Omit<ProbeServer, "chat"> = {
        echo: (_, { metadata, signal }) => ({ text: metadata.get("a") ?? \`\${signal.aborted}\` }),
        *spread({ text }) { yield { text }; },
        gather: async () => ({ text: "" }),
      };
      const all: ProbeServer = { ...some, async *chat(requests) { for await (const { text } of requests) yield { text }; } };
      export const client: ProbeClient = createClient(Probe, createHandler(Probe, all));
      export const method: MethodDescriptor = Odd.methods.new;
      export const make: OddServer$["new"] = () => [];
      const user = contextKey<{ name: string }>("user");
      export const signIn: Interceptor = (next) => ({
        call(method, requests, options) {
          // @ts-expect-error: the value is not of the key's type
          user.set(options, "me");
          return next.call(method, requests, user.set(options, { name: options.peer?.address ?? "" }));
        },
      });
      export const echo: ProbeServer["echo"] = (_, context) => ({ text: user.require(context).name });
      // @ts-expect-error: an rpc is missing
      createHandler(Probe, some);
      // @ts-expect-error: a field is missing
      createHandler(Probe, { ...all, echo: () => ({}) });
      // @ts-expect-error: a request is no reply
      createHandler(Probe, { ...all, chat: (requests) => requests });
      // @ts-expect-error: the key takes bytes
      createHandler(Probe, { ...all, echo: (_, context) => (context.responseHeaders.set("a-bin", ""), { text: "" }) });`,
    "signal.ts": `
      import type { CallOptions, ServerContext } from "strictproto/runtime";
      export const real = (context: ServerContext): AbortSignal => context.signal;
      export const options: CallOptions = { signal: AbortSignal.timeout(1) };`,
  });
  t.strictSame(project.tsc({ lib: ["es2022"], include: ["use.ts"] }), []);
  t.strictSame(project.tsc({ lib: ["es2022", "dom"], version: 5, skipLibCheck: true }), []);
  t.strictSame(project.tsc({ lib: ["es2022"], types: ["node"], skipLibCheck: true }), []);
});

t.test("a bundle that uses only messages holds nothing of services", async (t) => {
  const contents = 'export { Ping } from "./gen/probe.pb.ts"; export { equals } from "strictproto/runtime";';
  const stdin = { contents, resolveDir: project.dir };
  const [{ text }] = buildSync({ stdin, bundle: true, minify: true, write: false, format: "esm" }).outputFiles;
  t.match(text, "probe.v1.Ping");
  t.notMatch(text, /Echo|idempotency|RpcError|UNAVAILABLE|\$values/);
});

t.test("a customizer of the same name takes its place", async (t) => {
  const service = ({ name }, out) => out.print(`export const ${name} = "mine";`);
  const { files } = await new Project(schemas).generate({ customize: [{ name: "services", service }] });
  const { text } = files.find(({ path }) => path === "probe.pb.ts");
  t.match(text, 'export const Probe = "mine";');
  t.notMatch(text, "ProbeServer");
});
