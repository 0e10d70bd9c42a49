// JSON, which the transport and the servers convert at their edge: limits, registries and errors must hold there too.
import { connectJsonTransport } from "strictproto/http";
import { combineHandlers, createClient, createHandler, createRegistry, RpcError } from "strictproto/runtime";
import { anyPack } from "strictproto/wkt";
import t from "tap";
import { load } from "../../support/project.ts";
import { failureOf } from "../rpc/probe.ts";
import { fetchInProcess } from "./loopback.ts";

const { Forest, Tree } = await load(`
  syntax = "proto3";
  import "google/protobuf/any.proto";
  message Tree { repeated Tree children = 1; map<string, int64> sizes = 2; google.protobuf.Any extra = 3; }
  service Forest { rpc Grow(Tree) returns (Tree); }`);

const leaf = { children: [], sizes: new Map(), extra: undefined };
const registry = createRegistry(Tree);

function connect({ grow = (tree) => tree, handler, server, transport, client } = {}) {
  const fetch = fetchInProcess(combineHandlers(createHandler(Forest, { grow }, handler)), server);
  return createClient(Forest, connectJsonTransport("", { fetch, ...transport }), client);
}

t.test("an Any needs the registry on both sides", async (t) => {
  const tree = { ...leaf, sizes: new Map([["a", 2n ** 62n + 1n]]), extra: anyPack(Tree, leaf) };
  t.strictSame(await connect({ server: { registry }, transport: { registry } }).grow(tree), tree);
  const unknownType = { code: "INVALID_ARGUMENT", message: /Tree\.extra.*registry/ };
  t.match(await failureOf(connect({ server: { registry } }).grow(tree)), unknownType);
  t.match(await failureOf(connect({ transport: { registry } }).grow(tree)), unknownType);
  const errors = [];
  const handler = { onError: (error) => errors.push(error.name) };
  const error = await failureOf(connect({ grow: () => tree, handler }).grow(leaf));
  t.strictSame([error.code, error.message, errors], ["INTERNAL", "internal error", ["EncodeError"]], "in a reply");
});

t.test("maxValues and maxDepth hold while JSON is read", async (t) => {
  const wide = { ...leaf, children: Array(50).fill(leaf) };
  const deep = { ...leaf, children: [{ ...leaf, children: [leaf] }] };
  // An interceptor that looks at a request has its JSON read.
  const interceptors = [() => ({ call: (_, [request]) => t.fail(`the JSON was read whole: ${request}`) })];
  const overBudget = { code: "RESOURCE_EXHAUSTED", message: /maxValues/ };
  t.match(await failureOf(connect({ handler: { maxValues: 20, interceptors } }).grow(wide)), overBudget);
  t.match(await failureOf(connect({ client: { maxValues: 20 } }).grow(wide)), overBudget);
  t.equal((await failureOf(connect({ handler: { maxDepth: 1, interceptors } }).grow(deep))).code, "INVALID_ARGUMENT");
  t.equal((await failureOf(connect({ client: { maxDepth: 1 } }).grow(deep))).code, "INTERNAL");
  let deeper = leaf;
  for (let depth = 0; depth < 150; depth++) deeper = { ...leaf, children: [deeper] };
  const raised = { maxDepth: 200 };
  t.strictSame(Tree.encode(await connect({ handler: raised, client: raised }).grow(deeper)), Tree.encode(deeper));
});

t.test("an interceptor refuses a caller before the JSON is read", async (t) => {
  const refuse = () => ({
    call() {
      throw new RpcError("UNAUTHENTICATED", "who are you?");
    },
  });
  const passOn = (next) => next;
  for (const [interceptor, status] of [
    [refuse, 401],
    [passOn, 400],
  ]) {
    const fetch = fetchInProcess(createHandler(Forest, { grow: (tree) => tree }, { interceptors: [interceptor] }));
    const request = { method: "POST", headers: { "content-type": "application/json" }, body: '{"children":1}' };
    t.equal((await fetch("/Forest/Grow", request)).status, status);
  }
});
