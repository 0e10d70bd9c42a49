// Limits, validation and details, in the parts that no transport affects.
import { readFileSync } from "node:fs";
import {
  combineHandlers,
  contextKey,
  createClient,
  createHandler,
  errorDetails,
  Metadata,
  RpcError,
} from "strictproto/runtime";
import { anyPack } from "strictproto/wkt";
import t from "tap";
import { routesOf } from "../../../runtime/rpc/routes.ts";
import { fromGrpcStatus, toGrpcStatus } from "../../../runtime/rpc/status.ts";
import { dependency, Project } from "../../support/project.ts";
import { echoes, failureOf, Pong, Probe } from "./probe.ts";

const project = new Project({
  "proto/status.proto": readFileSync(dependency("google-proto-files/google/rpc/status.proto")),
  "proto/details.proto": readFileSync(dependency("google-proto-files/google/rpc/error_details.proto")),
  "proto/tree.proto": `syntax = "proto3";
    message Tree { repeated Tree children = 1; map<string, string> a = 2; map<string, string> b = 3; }
    service Trees { rpc Echo(Tree) returns (Tree); }`,
  // The shape of OpenTelemetry's spans, which have many small messages for their size.
  "proto/spans.proto": `syntax = "proto3";
    message Value { oneof value { string text = 1; int64 number = 3; } }
    message Attribute { string key = 1; Value value = 2; }
    message Event { fixed64 time = 1; string name = 2; repeated Attribute attributes = 3; }
    message Outcome { int32 code = 3; }
    message Span {
      bytes trace_id = 1; bytes span_id = 2; string name = 5; fixed64 start = 7; fixed64 end = 8;
      repeated Attribute attributes = 9; repeated Event events = 11; repeated Span links = 13; Outcome outcome = 15;
    }
    message Batch { repeated Span spans = 1; }
    service Traces { rpc Export(Batch) returns (Outcome); }`,
});
await project.generate();
const { Status } = await project.import("gen/status.pb.ts");
const { BadRequest } = await project.import("gen/details.pb.ts");
const { Trees } = await project.import("gen/tree.pb.ts");

const tree = (...children) => ({ children, a: new Map(), b: new Map() });
const deep = (depth) => (depth === 0 ? tree() : tree(deep(depth - 1)));
const trees = (options) => createHandler(Trees, { echo: (request) => request }, options);

t.test("a handler limits values by default", async (t) => {
  const emptyChildren = new Uint8Array(1 << 20).map((_, index) => (index % 2 === 0 ? 10 : 0));
  const { code, message } = await failureOf(trees().call(Trees.methods.echo, [emptyChildren]));
  t.equal(code, "RESOURCE_EXHAUSTED");
  t.match(message, /maxValues, 1000000/);
});

t.test("a batch of spans of 4 MiB stays well below the default", async (t) => {
  const { Batch, Traces } = await project.import("gen/spans.pb.ts");
  const attributes = ["http.method", "http.status", "net.port", "db.rows", "retry", "thread.id"].map((key) => ({
    key,
    value: { value: { case: "number", value: 200n } },
  }));
  const ids = { traceId: new Uint8Array(16), spanId: new Uint8Array(8) };
  const span = { ...ids, name: "GET /", start: 1n, end: 2n, attributes, events: [], links: [], outcome: { code: 1 } };
  const one = Batch.encode({ spans: [span] });
  const count = Math.floor((4 << 20) / one.length);
  const bytes = Buffer.alloc(count * one.length, one);
  const handler = createHandler(Traces, { export: ({ spans }) => ({ code: spans.length }) }, { maxValues: 500_000 });
  const { export: method } = Traces.methods;
  const replies = [];
  for await (const reply of handler.call(method, [bytes])) replies.push(method.output.decode(reply));
  t.strictSame(replies, [{ code: count }], "even half the default is enough");
});

t.test("maxValues and maxDepth, of a handler and of a client", async (t) => {
  const wide = tree(...Array.from({ length: 30 }, () => tree()));
  for (const [limits, request, expected] of [
    [{ maxValues: 50 }, wide, "RESOURCE_EXHAUSTED"],
    [{ maxDepth: 3 }, deep(4), "INTERNAL"],
  ]) {
    for (const client of [createClient(Trees, trees(limits)), createClient(Trees, trees(), limits)]) {
      t.equal((await failureOf(client.echo(request))).code, expected);
      t.strictSame(await client.echo(deep(3)), deep(3));
    }
  }
  const roomy = { maxDepth: 200, maxValues: Number.POSITIVE_INFINITY };
  t.strictSame(await createClient(Trees, trees(roomy), roomy).echo(deep(150)), deep(150));
  t.throws(() => trees({ maxValues: "9" }), /maxValues must be a number/);
  t.throws(() => createClient(Trees, trees(), { maxDepth: Number.NaN }), /maxDepth must be a number/);
});

t.test("a server finds each method's options, also through combineHandlers", async (t) => {
  const errors = [];
  const byHand = { methods: [Probe.methods.echo], call: () => [] };
  const routes = routesOf(combineHandlers(trees({ maxValues: 7, onError: (error) => errors.push(error) }), byHand));
  t.strictSame(
    Array.from(routes, ([path, { method, limits }]) => [path, method.kind, limits.maxValues]),
    [
      ["/Trees/Echo", "unary", 7],
      ["/probe.v1.Probe/Echo", "unary", 1_000_000],
    ],
  );
  routes.get("/Trees/Echo").report("oops");
  t.strictSame(errors, ["oops"]);
});

t.test("details travel as a google.rpc.Status", async (t) => {
  const details = [anyPack(Pong, { text: "a" })];
  const { trailers } = toGrpcStatus(new RpcError("NOT_FOUND", "gone", undefined, { details }));
  const bytes = trailers.get("grpc-status-details-bin");
  t.strictSame(Status.decode(bytes), { code: 5, message: "gone", details });
  t.strictSame(fromGrpcStatus(5, "gone", trailers).details, details);
  t.strictSame(fromGrpcStatus(6, "gone", trailers).details, [], "not under another code");
  const cut = fromGrpcStatus(5, "gone", new Metadata({ "grpc-status-details-bin": bytes.subarray(0, -1) }));
  t.strictSame([cut.code, cut.details], ["NOT_FOUND", []]);

  const echo = () => Promise.reject(new RpcError("NOT_FOUND", "gone", trailers));
  const error = await failureOf(createClient(Probe, createHandler(Probe, { echo })).echo({ text: "" }));
  t.strictSame([error.details, error.metadata.get("grpc-status-details-bin")], [details, bytes], "set by hand");
  t.strictSame(errorDetails(new Error("other"), Pong), []);
  t.throws(() => new RpcError("ABORTED", "", undefined, { details: [{ text: "a" }] }), /what anyPack returns/);
});

t.test("violations are a google.rpc.BadRequest that fits into trailers", async (t) => {
  const all = Array.from({ length: 5000 }, (_, index) => ({ field: `items[${index}]`, description: "is bad" }));
  const validate = { typeName: Probe.typeName, violations: () => all };
  const error = await failureOf(createClient(Probe, createHandler(Probe, echoes, { validate })).echo({ text: "" }));
  t.equal(error.message, "probe.v1.Ping.items[0]: is bad (and 4999 more)");
  const sent = errorDetails(error, BadRequest)[0].fieldViolations.map(({ field, description }) => ({
    field,
    description,
  }));
  t.ok(sent.length > 100 && error.details[0].value.length < 4096);
  t.strictSame(sent, all.slice(0, sent.length));
  t.throws(() => trees({ validate }), /validate must be the validator of Trees/);
});

t.test("context keys", async (t) => {
  const [user, namesake] = [contextKey("user"), contextKey("user")];
  const first = user.set({ metadata: new Metadata() }, "a");
  const second = user.set({ ...first }, "b");
  t.strictSame([user.get(first), user.get(second), namesake.get(first)], ["a", "b", undefined]);
});
