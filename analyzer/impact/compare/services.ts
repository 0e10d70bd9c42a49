// Compares two versions of a service, with its rpcs.
import type { Method, Service } from "../../../generator/model/model.js";
import { type Change, changesOf, type Difference, optionsDifference } from "./change.js";
import { byProtoName, pairUp } from "./pairs.js";

const CALLS_FAIL = "Calls from programs with the old schema fail.";

/** Without `after`, the service was removed. */
export function compareServices(before: Service, after: Service | undefined): Change[] {
  // An rpc that is gone counts as renamed if a new one has its signature.
  const { kept, removed, added } = pairUp(before.methods, after?.methods ?? [], byProtoName, signatureOf);
  return [
    ...changesOf(before, after, [
      after
        ? optionsDifference(before, after)
        : { kind: "removed", description: "The service is gone.", breaksWire: removed.length > 0 },
    ]),
    ...kept.flatMap(([old, method]) => changesOf(old, method, methodDifferences(old, method))),
    ...removed.flatMap((method) =>
      changesOf(method, undefined, [breaking("removed", `The rpc is gone. ${CALLS_FAIL}`)]),
    ),
    ...added.flatMap((method) =>
      changesOf(undefined, method, [{ kind: "added", description: `A new rpc: ${signatureOf(method)}.` }]),
    ),
  ];
}

function methodDifferences(before: Method, after: Method): (Difference | false)[] {
  const retyped = (side: "input" | "output", noun: string): Difference | false =>
    before[side].fullName !== after[side].fullName &&
    breaking("retyped", `Its ${noun} went from ${before[side].fullName} to ${after[side].fullName}.`);
  const streamed = (side: "clientStreaming" | "serverStreaming", noun: string): Difference | false =>
    before[side] !== after[side] &&
    breaking("changed", `Its ${noun} is ${after[side] ? "now" : "no longer"} a stream.`);
  return [
    before.protoName !== after.protoName && breaking("renamed", `It was called ${before.protoName}. ${CALLS_FAIL}`),
    retyped("input", "request"),
    retyped("output", "reply"),
    streamed("clientStreaming", "request"),
    streamed("serverStreaming", "reply"),
    before.idempotency !== after.idempotency &&
      breaking(
        "changed",
        `Its idempotency went from ${before.idempotency} to ${after.idempotency}, by which clients choose to retry or to use GET.`,
      ),
    optionsDifference(before, after, "idempotencyLevel"),
  ];
}

function breaking(kind: Difference["kind"], description: string): Difference {
  return { kind, description, breaksWire: true, affectsUses: true };
}

function signatureOf({ input, output, clientStreaming, serverStreaming }: Method): string {
  return `(${clientStreaming ? "stream " : ""}${input.fullName}) returns (${serverStreaming ? "stream " : ""}${output.fullName})`;
}
