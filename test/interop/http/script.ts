// One service for all peers, in which the text of a request says what to do.
import { readFileSync } from "node:fs";
import { createHandler, RpcError } from "strictproto/runtime";
import { aborted, latch, Pong, Probe, schemaPath, texts } from "../../runtime/rpc/probe.ts";
import { Project, protocPath } from "../../support/project.ts";

export const MESSAGE = "no 100% a/b, café";
export const DETAIL = { typeUrl: Pong.typeUrl, value: Pong.encode({ text: "why" }) };
export const LONG = "long ".repeat(1000);

/** Holds `probe.proto` and its descriptors, `probe.binpb`. */
export const project = new Project({ "probe.proto": readFileSync(schemaPath) });
project.node([protocPath, "--descriptor_set_out=probe.binpb", "probe.proto"]);

/** A stream of replies ends with "end". `nextHang()` resolves with the signal of the next call that says "hang". */
export function scriptedHandler() {
  let hanging = latch();
  async function answer(text, { metadata, responseHeaders, responseTrailers, deadline, signal }) {
    for (const [key, value] of metadata) {
      if (key !== "x-tag" && key !== "x-key-bin") continue;
      responseHeaders.append(key, value);
      responseTrailers.append(key, value);
    }
    if (text === "fail") throw new RpcError("NOT_FOUND", MESSAGE, { "x-why": "7" }, { details: [DETAIL] });
    if (text === "crash") throw new Error("secret");
    if (text === "remaining") return { text: `${deadline - Date.now() > 30_000 && deadline - Date.now() < 62_000}` };
    if (text === "hang") {
      hanging.resolve(signal);
      await aborted(signal);
    }
    return { text };
  }
  const implementation = {
    echo: ({ text }, context) => answer(text, context),
    async *spread({ text }, context) {
      yield* [await answer(text, context), { text: "end" }];
    },
    gather: async (requests, context) => answer((await texts(requests)).join(""), context),
    async *chat(requests, context) {
      for await (const { text } of requests) yield answer(text, context);
    },
  };
  function nextHang() {
    hanging = latch();
    return hanging;
  }
  return { handler: createHandler(Probe, implementation, { onError() {} }), nextHang };
}
