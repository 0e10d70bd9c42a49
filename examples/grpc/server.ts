import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { Server, ServerCredentials } from "@grpc/grpc-js";
import { ReflectionService } from "@grpc/reflection";
import { HealthImplementation } from "grpc-health-check";
import { addService } from "strictproto/grpc";
import { FileDescriptorProto, FileDescriptorSet } from "strictproto/wkt";
import { Stock } from "./gen/stock.pb.js";
import { stock } from "./stock.js";

export const server = new Server();
addService(server, Stock, stock);

new HealthImplementation({ "": "SERVING", [Stock.typeName]: "SERVING" }).addToServer(server);

const { file } = FileDescriptorSet.decode(readFileSync(new URL("gen/schema.binpb", import.meta.url)));
const fileDescriptorProtos = file.map((descriptor) => Buffer.from(FileDescriptorProto.encode(descriptor)));
const schema = { format: "Protocol Buffer 3 EnumDescriptorProto", type: {}, fileDescriptorProtos } as const;
new ReflectionService({ schema }).addToServer(server);

const port = await promisify(server.bindAsync).call(server, "127.0.0.1:0", ServerCredentials.createInsecure());
export const address = `127.0.0.1:${port}`;
console.log(`listening on ${address}`);
