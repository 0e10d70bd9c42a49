// The part of `strictproto/runtime` that is about services.
export { type ClientOptions, createClient } from "./client.js";
export type { ServerContext } from "./context.js";
export { type ContextKey, contextKey } from "./context-key.js";
export type { ErrorDetail } from "./details.js";
export { type RpcCode, RpcError } from "./error.js";
export { errorDetails } from "./error-details.js";
export { combineHandlers, createHandler, type HandlerOptions } from "./handler.js";
export { Metadata, type MetadataInit, type MetadataValue } from "./metadata.js";
export type { Peer, PeerCertificate } from "./peer.js";
export type { MethodDescriptor, MethodName, ServiceDescriptor } from "./service.js";
export type { CallOptions, Handler, Interceptor, Stream, Transport, TransportOptions } from "./transport.js";
export type { Validator, Violation } from "./validate.js";
