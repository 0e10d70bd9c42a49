// Projects on plain ts-proto, run by protoc as its users run it.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { dependency, Project, protocPath, readTree, root } from "./project.ts";

/** What ts-proto's own output passes. */
export const TS_PROTO_FLAGS = {
  module: "esnext",
  moduleResolution: "bundler",
  types: ["node"],
  skipLibCheck: true,
  verbatimModuleSyntax: false,
  erasableSyntaxOnly: false,
  isolatedDeclarations: false,
  noPropertyAccessFromIndexSignature: false,
  noUncheckedIndexedAccess: false,
  noUnusedParameters: false,
};

export function shopProject(files = {}) {
  const schemas = Object.entries(readTree(join(root, "proto/test/ts-proto")));
  return new Project({ ...Object.fromEntries(schemas.map(([path, text]) => [`proto/${path}`, text])), ...files });
}

export function runPlain(project, out, options = {}, inputs = ["shop.proto"], roots = ["proto"]) {
  mkdirSync(project.path(out), { recursive: true });
  const { status, stderr } = project.node([
    protocPath,
    ...roots.map((folder) => `-I${folder}`),
    `--plugin=${dependency(".bin/protoc-gen-ts_proto")}`,
    `--ts_proto_out=${out}`,
    ...Object.entries(options).flatMap(([key, value]) => [value].flat().map((item) => `--ts_proto_opt=${key}=${item}`)),
    ...inputs,
  ]);
  if (status !== 0) throw new Error(stderr);
}

export const ORDER_JSON = {
  id: "o-1",
  status: "STATUS_OPEN",
  customer: { name: "Zoë", emails: ["z@example.com"], age: 0 },
  lines: [{ sku: "a", quantity: 2, unit: "UNIT_KILO" }, {}],
  labels: { k: "v" },
  bySku: { a: { sku: "a" } },
  giftNote: "",
  billedTo: { name: "firm" },
  totalCents: "-12345678901",
  tags: ["x", ""],
  placedAt: "2024-05-06T07:08:09.123Z",
  extra: { a: [1, null, { b: true }] },
  anything: "text",
  coupon: "",
  signature: "AQID",
  paid: true,
  serials: ["0", "77"],
  history: { 1: "STATUS_SHIPPED" },
  earlier: ["STATUS_OPEN", "STATUS_UNSPECIFIED"],
  legacy: { code: 0, label: "old" },
};
