// Calls in a realm as poor as those of Jest's jsdom and of React Native.
import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";
import t from "tap";
import { Project } from "../../support/project.ts";
import { echoes, failureOf, latch, schemaPath, texts } from "./probe.ts";

/** As React Native has it: no `reason`, and no `throwIfAborted`. */
class OldAbortController {
  signal = Object.assign(new EventTarget(), { aborted: false });
  abort() {
    if (this.signal.aborted) return;
    this.signal.aborted = true;
    this.signal.dispatchEvent(new Event("abort"));
  }
}

const project = new Project({ "proto/probe.proto": readFileSync(schemaPath) });
await project.generate();
const contents = 'export * from "./gen/probe.pb.ts"; export * from "strictproto/runtime";';
const stdin = { contents, resolveDir: project.dir };
const [{ text }] = buildSync({ stdin, bundle: true, write: false, globalName: "all" }).outputFiles;
const globals = { AbortController: OldAbortController, setTimeout, clearTimeout };
const { Probe, Pong, createClient, createHandler, errorDetails, RpcError } = runInNewContext(`${text}; all`, globals);
const clientOf = (implementation) => createClient(Probe, createHandler(Probe, { ...echoes, ...implementation }));

t.test("bytes, promises and streams of another realm, without TextEncoder", async (t) => {
  const details = [{ typeUrl: Pong.typeUrl, value: Uint8Array.of(10, 2, 0xc3, 0xa9) }];
  const client = clientOf({
    echo: async (_, { metadata }) => Promise.reject(new RpcError("ABORTED", "é", metadata, { details })),
  });
  t.strictSame(await texts(client.chat([{ text: "é😀" }])), ["É😀"]);
  const error = await failureOf(client.echo({ text: "" }, { metadata: { "a-bin": Uint8Array.of(1) } }));
  t.strictSame([error.code, ...error.metadata.get("a-bin"), errorDetails(error, Pong)[0].text], ["ABORTED", 1, "é"]);
});

t.test("an old AbortSignal cancels, and the server's still has its reason", async (t) => {
  const started = latch();
  const controller = new OldAbortController();
  const client = clientOf({ echo: (_, { signal }) => started.resolve(signal) ?? latch() });
  const failure = failureOf(client.echo({ text: "" }, { signal: controller.signal }));
  const signal = await started;
  signal.throwIfAborted();
  controller.abort();
  t.strictSame([(await failure).code, signal.aborted, signal.reason.code], ["CANCELLED", true, "CANCELLED"]);
  t.throws(() => signal.throwIfAborted(), /cancelled/);
});

t.test("streams go by Babel's name where there is no Symbol.asyncIterator", async (t) => {
  async function* requests() {
    yield { text: "a" };
  }
  const replies = clientOf({}).chat({ "@@asyncIterator": requests });
  t.equal((await replies["@@asyncIterator"]().next()).value.text, "A");
});
