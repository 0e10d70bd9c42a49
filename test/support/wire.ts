import { join } from "node:path";
import { Project, root } from "./project.ts";

/** The generated types of `proto/test/wire`. */
export async function wireTypes(config = {}) {
  const project = new Project();
  await project.generate({ input: join(root, "proto/test/wire"), ...config });
  return { ...(await project.import("gen/proto2.pb.ts")), ...(await project.import("gen/proto3.pb.ts")) };
}

/** What decoding nothing gives, with some keys changed. */
export const blank = (Type, changes = {}) => ({ ...Type.decode(new Uint8Array(0)), ...changes });
