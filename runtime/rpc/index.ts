// The part of `strictproto/runtime` that is about services.
export { createClient } from "./client.js";
export type { ServerContext } from "./context.js";
export { type RpcCode, RpcError } from "./error.js";
export { combineHandlers, createHandler, type Handler, type HandlerOptions } from "./handler.js";
export { Metadata, type MetadataInit, type MetadataValue } from "./metadata.js";
export type { MethodDescriptor, MethodName, ServiceDescriptor } from "./service.js";
export type { CallOptions, Interceptor, Stream, Transport, TransportOptions } from "./transport.js";
