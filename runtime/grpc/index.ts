export { addService } from "./server.js";
export { type GrpcTransport, grpcTransport } from "./transport.js";
