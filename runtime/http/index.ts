// `strictproto/http`: clients and a server that need nothing but web standards.
export { type ConnectTransportOptions, connectTransport } from "./client/connect.js";
export { type ConnectJsonTransportOptions, connectJsonTransport } from "./client/connect-json.js";
export { grpcWebTransport } from "./client/grpc-web.js";
export type { FetchTransportOptions } from "./client/transport.js";
export { type FetchHandler, type FetchHandlerOptions, fetchHandler } from "./fetch-handler.js";
export type { CorsOptions } from "./server/cors.js";
export type { HttpHandlerOptions } from "./server/options.js";
