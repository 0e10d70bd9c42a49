import { readFileSync } from "node:fs";
import { join } from "node:path";
import { load, Project, root } from "../support/project.ts";

export const SCHEMA = readFileSync(join(root, "proto/test/formats/formats.proto"), "utf8");

export const project = new Project({ "proto/test.proto": SCHEMA });
await project.generate();
export const plain = await project.import("gen/test.pb.ts");

/** With every built-in setting that changes a field's type, and well-known types of its own. */
export const converted = await load(SCHEMA, {
  wellKnownTypes: "generate",
  int64: "string",
  maps: "record",
  rules: [
    { match: "Known.at", convert: "date" },
    { match: "Known.value", convert: "json" },
    { match: "Known.wrapped", convert: "unwrap" },
    { match: "Ticket.color", required: true },
    { match: "Ticket.owner", required: true },
    { match: "Ticket.item", omittable: true },
    { match: ".f.Ticket", unknownFields: "reject" },
    { match: ".f.Base", unknownFields: "strip" },
  ],
});

/** What `run` throws, as `Name: message`. */
export function failure(run) {
  try {
    return `no error, but ${typeof run()}`;
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
}
