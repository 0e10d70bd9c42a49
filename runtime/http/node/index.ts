// `strictproto/http/node`: the server for `node:http`, `node:http2` and Express.
export type { CorsOptions } from "../server/cors.js";
export type { HttpHandlerOptions } from "../server/options.js";
export { type NodeHandler, nodeHandler } from "./handler.js";
