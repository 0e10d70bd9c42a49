export { checkRequests } from "./check-requests.js";
export { fromGrpcError, toGrpcError } from "./errors.js";
export type { NestClient, NestController } from "./nest.js";
export { packageDefinition } from "./package-definition.js";
export { addService } from "./server.js";
export { type GrpcTransport, grpcTransport } from "./transport.js";
