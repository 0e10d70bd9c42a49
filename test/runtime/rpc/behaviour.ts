// What holds over every transport. `connect(t, implementation, options)` serves Probe and returns a transport to it.
import { createClient } from "strictproto/runtime";
import { testCancellation } from "./behaviour/cancellation.ts";
import { testDetails } from "./behaviour/details.ts";
import { testFailures } from "./behaviour/failures.ts";
import { testMessages } from "./behaviour/messages.ts";
import { echoes, Probe } from "./probe.ts";

export function testBehaviour(t, connect) {
  async function serve(t, implementation, options) {
    const errors = [];
    const onError = (error) => errors.push(error);
    const transport = await connect(t, { ...echoes, ...implementation }, { onError, ...options });
    return { client: createClient(Probe, transport), transport, errors };
  }
  testMessages(t, serve);
  testFailures(t, serve);
  testDetails(t, serve);
  testCancellation(t, serve);
}
