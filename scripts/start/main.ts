import { EnvReply, type EnvRequest } from "./gen/env.pb.js";

const variables = new Map([["HOME", "/home/app"]]);

function getEnv({ name }: EnvRequest): EnvReply {
  const content = variables.get(name);
  if (content === undefined) return { result: "VAR_NOT_FOUND", content: "" };
  return { result: "SUCCESS", content };
}

const bytes = EnvReply.encode(getEnv({ name: "HOME" }));
console.log(`${bytes.length} bytes:`, EnvReply.decode(bytes));
