// A real Nest application, compiled by tsc with its decorators.
import { readFileSync } from "node:fs";
import { Client, credentials, loadPackageDefinition, Metadata } from "@grpc/grpc-js";
import { firstValueFrom, lastValueFrom, of, tap, toArray } from "rxjs";
import { fromGrpcError, grpcTransport, packageDefinition } from "strictproto/grpc";
import { createClient, errorDetails } from "strictproto/runtime";
import t from "tap";
import { failureOf, latch } from "../../runtime/rpc/probe.ts";
import { Project, root } from "../../support/project.ts";

const project = new Project({
  "proto/shelf.proto": readFileSync(`${root}/proto/test/services/shelf.proto`),
  "app.ts": readFileSync(new URL("app.ts.txt", import.meta.url)),
});
await project.generate();
const decorators = { experimentalDecorators: true, emitDecoratorMetadata: true, types: ["node"], skipLibCheck: true };
t.strictSame(project.tsc({ ...decorators, version: 5, noEmit: false, outDir: "out" }), []);

const { Shelf, Count } = await project.import("out/gen/shelf.pb.js");
const { start, uploads } = await project.import("out/app.js");
// Nest does not tell which port it got, so the server listens on a socket file.
const url = `unix:${project.path("nest.sock")}`;
const { shelf, stop } = await start(url);
const transport = grpcTransport(url, credentials.createInsecure());
const ours = createClient(Shelf, transport);
const plain = new (loadPackageDefinition(packageDefinition(Shelf)).shelf.v1.Shelf)(url, credentials.createInsecure());
t.teardown(async () => {
  transport.close();
  plain.close();
  await stop();
});

const part = { displayName: "", stock: new Map(), place: { case: "aisle", value: "" }, parts: [] };
const item = {
  displayName: "é",
  stock: new Map([["north", 2n ** 62n]]),
  place: { case: "bin", value: { total: 3 } },
  parts: [part],
};
const all = (replies) => lastValueFrom(replies.pipe(toArray()));

t.test("maps and oneofs survive all four kinds of call", async (t) => {
  t.strictSame(await firstValueFrom(shelf.putItem(item)), item);
  t.strictSame(await all(shelf.listCopies(item)), [item, item]);
  t.strictSame(await firstValueFrom(shelf.countItems(of(item, part, item))), { total: 3 });
  t.strictSame(await all(shelf.mirror(of(item, part))), [item, part]);
  t.strictSame(await ours.putItem(item), item);
  t.strictSame(await new Promise((resolve) => plain.putItem(item, (error, reply) => resolve(error ?? reply))), item);
});

t.test("an RpcError keeps its code, text, metadata and details", async (t) => {
  const metadata = new Metadata();
  metadata.set("fail", "1");
  const before = [];
  const errors = [
    fromGrpcError(await failureOf(firstValueFrom(shelf.putItem(item, metadata)))),
    fromGrpcError(await failureOf(all(shelf.listCopies(item, metadata).pipe(tap((reply) => before.push(reply)))))),
    await failureOf(ours.putItem(item, { metadata: { fail: "1" } })),
  ];
  for (const error of errors) {
    t.strictSame([error.code, error.message, error.metadata.get("hint")], ["FAILED_PRECONDITION", "100% full", "h"]);
    t.strictSame(errorDetails(error, Count), [{ total: 7 }]);
  }
  t.strictSame(before, [item]);
  t.equal(fromGrpcError(new Error("other")).code, "UNKNOWN");
});

t.test("an upload that a plain client cancels never completes", async (t) => {
  uploads.completed = 0;
  for (let round = 0; round < 200; round++) {
    const ended = latch();
    const call = plain.countItems(ended.resolve);
    uploads.onPart = () => call.cancel();
    call.write(item);
    await ended;
  }
  uploads.onPart = () => {};
  await new Promise((resolve) => plain.countItems(resolve).end(item));
  t.equal(uploads.completed, 1, "only the last, whole one");
});

t.test("a request with too many values is refused, naming the option", async (t) => {
  const client = new Client(url, credentials.createInsecure());
  t.teardown(() => client.close());
  const emptyParts = Buffer.alloc(2 << 20, Buffer.of(42, 0));
  const { path } = Shelf.methods.putItem;
  const error = await new Promise((resolve) => client.makeUnaryRequest(path, Buffer.from, String, emptyParts, resolve));
  t.equal(fromGrpcError(error).code, "RESOURCE_EXHAUSTED");
  t.match(error.details, "maxValues");
});

t.test("packageDefinition takes limits, and refuses what is no service", async (t) => {
  const { PutItem } = packageDefinition(Shelf, { maxDepth: 1 })["shelf.v1.Shelf"];
  const bytes = PutItem.requestSerialize({ ...item, parts: [item] });
  t.ok(Buffer.isBuffer(bytes) && bytes.buffer.byteLength === bytes.length);
  t.throws(() => PutItem.requestDeserialize(bytes), { code: "maxDepth" });
  t.throws(() => packageDefinition(Shelf, Count), /generated consts of services/);
});
