import { message } from "../wire/message-type.js";
import { writeList, writeMessage } from "../wire/write-fields.js";
import { writeString } from "../wire/write-scalars.js";
import { RpcError } from "./error.js";
import type { MethodDescriptor } from "./service.js";
import { wellFormed } from "./status.js";

/** One rule that a request breaks. It reaches the caller as a `google.rpc.BadRequest.FieldViolation`. */
export interface Violation {
  /** The path in proto names, such as `items[2].sku`. It is empty for the request as a whole. */
  readonly field: string;
  readonly description: string;
}

/** Checks the requests of one service, as the option `validate` of a handler. A `.zod.ts` exports one for each service. */
export interface Validator<Server = unknown> {
  /** The service's full proto name. */
  readonly typeName: string;
  /** Gives none for a valid request. */
  readonly violations: (method: MethodDescriptor, request: unknown) => readonly Violation[];
  /** A type only. */
  readonly $server?: Server;
}

/** Details travel in a trailer, as base64, and gRPC's clients refuse more than 8 KiB of trailers by default. */
const LARGEST_DETAIL = 3500;
const LONGEST_TEXT = 200;

const FieldViolation = /* @__PURE__ */ message<Violation>("google.rpc.BadRequest.FieldViolation", {
  fields: () => [],
  read: neverRead,
  write(writer, { field, description }) {
    writeString(writer, 10, shorten(field));
    writeString(writer, 18, shorten(description));
  },
});

const BadRequest = /* @__PURE__ */ message<{ violations: readonly Violation[] }>("google.rpc.BadRequest", {
  fields: () => [],
  read: neverRead,
  write: (writer, { violations }) => writeList(writer, 10, violations, writeMessage, FieldViolation),
});

/** Throws `INVALID_ARGUMENT` for a request that breaks a rule, with as many violations as fit into the details. */
export function validateRequest(validator: Validator, method: MethodDescriptor, request: unknown): void {
  const all = validator.violations(method, request);
  const [first] = all;
  if (first === undefined) return;
  let size = 0;
  const tooMany = all.findIndex((violation) => {
    size += BadRequest.encode({ violations: [violation] }).length;
    return size > LARGEST_DETAIL;
  });
  const value = BadRequest.encode({ violations: tooMany < 0 ? all : all.slice(0, tooMany) });
  const place = `${method.input.typeName}${first.field === "" ? "" : "."}${first.field}`;
  const others = all.length > 1 ? ` (and ${all.length - 1} more)` : "";
  throw new RpcError("INVALID_ARGUMENT", shorten(`${place}: ${first.description}`) + others, undefined, {
    details: [{ typeUrl: BadRequest.typeUrl, value }],
  });
}

function shorten(text: string): string {
  return wellFormed(text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text);
}

function neverRead(): never {
  throw new TypeError("this type is only written");
}
