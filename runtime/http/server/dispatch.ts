// Decides what a request is: a call, a browser's preflight, or something to refuse.
import { RpcError } from "../../rpc/error.js";
import type { MethodDescriptor } from "../../rpc/service.js";
import { textToUtf8 } from "../../wire/utf8.js";
import { type HeaderList, headerValue, mediaType } from "../common/headers.js";
import { errorToJson } from "../connect/errors.js";
import { queryParameter } from "../connect/query.js";
import { serveCall } from "./call.js";
import { preflightHeaders, withCors } from "./cors.js";
import type { Exchange } from "./exchange.js";
import { type Server, splitTarget } from "./options.js";
import { CONNECT_STREAM, CONNECT_UNARY, type Format, formatOf, GRPC, GRPC_WEB } from "./protocols.js";
import { createResponder } from "./responder.js";

/** Answers one request. */
export async function dispatch(server: Server, exchange: Exchange): Promise<void> {
  const { method: verb, headers } = exchange;
  const preflight = verb === "OPTIONS" ? preflightHeaders(server.cors, headers) : undefined;
  if (preflight) return exchange.respond(204, preflight);

  const [path, query] = splitTarget(exchange.target);
  const route = server.routes.get(path);
  const format = verb === "GET" ? formatInQuery(query) : formatInHeaders(headers);
  const refuse = (status: number, message: string, ...extra: HeaderList): void => {
    const body = textToUtf8(JSON.stringify(errorToJson(new RpcError("UNIMPLEMENTED", message))));
    const all = withCors(server.cors, headers, [["content-type", "application/json"], ...extra]);
    exchange.respond(status, all, verb === "HEAD" ? undefined : body);
  };

  if (format?.protocol === GRPC && !exchange.hasTrailers) {
    return refuse(415, "gRPC needs nodeHandler on HTTP/2; this server speaks Connect and gRPC-Web");
  }
  if (route === undefined) {
    const message = `${path} is not implemented`;
    if (format?.protocol !== GRPC && format?.protocol !== GRPC_WEB) return refuse(404, message);
    const error = new RpcError("UNIMPLEMENTED", message);
    return createResponder(server, exchange, format, false).end({ error, trailers: error.metadata });
  }
  const { method } = route;
  const allowsGet = method.kind === "unary" && method.idempotency === "noSideEffects";
  if (verb !== "POST" && !(verb === "GET" && allowsGet)) {
    const hint = verb === "GET" ? ": GET is for unary methods with idempotency_level = NO_SIDE_EFFECTS" : "";
    return refuse(405, `${method.path} cannot be called with ${verb}${hint}`, [
      "allow",
      allowsGet ? "GET, POST" : "POST",
    ]);
  }
  if (format === undefined || !fits(format, method)) {
    if (verb === "GET") return refuse(415, "the query needs encoding=json or encoding=proto");
    const start = method.kind === "unary" ? "application/" : "application/connect+";
    const accepted = `${start}json, ${start}proto, application/grpc-web${exchange.hasTrailers ? ", application/grpc" : ""}`;
    return refuse(415, `${method.path} takes the content types ${accepted}`, ["accept-post", accepted]);
  }
  return serveCall({ server, exchange, route, format, query: verb === "GET" ? query : undefined });
}

function formatInQuery(query: string): Format | undefined {
  const encoding = queryParameter(query, "encoding");
  return encoding === "json" || encoding === "proto" ? formatOf(`application/${encoding}`) : undefined;
}

function formatInHeaders(headers: HeaderList): Format | undefined {
  const contentType = headerValue(headers, "content-type") ?? "";
  const format = formatOf(mediaType(contentType));
  const hasOtherCharset = format?.isJson && /;\s*charset=(?!"?utf-?8\b)/i.test(contentType);
  return hasOtherCharset ? undefined : format;
}

/** Connect has one pair of content types for unary methods, and another for all others. */
function fits({ protocol }: Format, { kind }: MethodDescriptor): boolean {
  return protocol !== (kind === "unary" ? CONNECT_STREAM : CONNECT_UNARY);
}
