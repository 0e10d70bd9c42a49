// The rules hold whatever the generated files and the runtime are called.
import { cpSync } from "node:fs";
import { basename, join } from "node:path";
import { check } from "strictproto";
import t from "tap";
import { tsconfig } from "../analyzer/check/shop.ts";
import { dependency, Project, root } from "../support/project.ts";

const SCHEMAS = {
  "proto/shop.proto": `syntax = "proto3";
package shop;
message Order { string id = 1; bool gift = 2; reserved "coupon"; }
service Shop { rpc Watch(Order) returns (stream Order); }`,
  "proto/kube.proto": `syntax = "proto3";
package kube;
import "shop.proto";
message Spec { string image = 1; int32 port = 2; }
message Pod { string name = 1; Spec spec = 2; shop.Order order = 3; }`,
};

/** Each line that ends in a rule's name is a finding of that rule. */
const code = (runtime, testing) => `import { Pod } from "./gen/kube.pb.js";
import { Order, type ShopClient } from "./gen/shop.pb.js";
import { applyFieldMask, exhaustive, fieldMask, fromJson } from "${runtime}";
import { sample } from "${testing}";
declare const order: Order, client: ShopClient, loose: any;
const { id, gift, ...rest } = order;
exhaustive(rest);
const masked: Order = applyFieldMask(Order, order, order, fieldMask(Order, ["id"]));
const pod: Pod = { ...Pod.sparse({ spec: { port: 1 }, order }), name: "a" };
Pod.sparse({ spec: loose.spec, order: loose }); // any
const partial = { id } as Order; // cast
fromJson(Order, {}); // defaults
sample(Order); // defaults
order.coupon; // reserved
client.watch(order); // stream
`;

const PACKAGE = ["strictproto/runtime", "strictproto/testing"];
const SETUPS = {
  ts: { config: {}, names: PACKAGE },
  esm: { config: { target: "esm" }, names: PACKAGE },
  cjs: { config: { target: "cjs" }, names: PACKAGE, type: "commonjs" },
  "strictproto-runtime": {
    config: { runtime: "strictproto-runtime" },
    names: ["strictproto-runtime", "strictproto-runtime/testing"],
  },
  inline: { config: { runtime: "inline" }, names: PACKAGE },
};

for (const [name, { config, names, type = "module" }] of Object.entries(SETUPS)) {
  t.test(name, async (t) => {
    const text = code(...names);
    const project = new Project({
      ...SCHEMAS,
      "package.json": JSON.stringify({ type }),
      "tsconfig.json": tsconfig({ allowJs: true, noEmit: true }, { include: ["main.ts", "gen"] }),
      "main.ts": text,
      "node_modules/strictproto-runtime/package.json": JSON.stringify({
        type: "module",
        exports: {
          ".": "./dist/runtime/index.js",
          "./v1": "./dist/runtime/v1.js",
          "./testing": "./dist/runtime/testing/index.js",
        },
      }),
    });
    for (const build of ["dist/runtime", "dist/cjs"]) {
      cpSync(join(root, build), project.path("node_modules/strictproto-runtime", build), { recursive: true });
    }
    await project.generate({ ...config, rules: [{ match: "kube", thirdParty: true }] });
    t.equal(project.node([dependency("typescript/bin/tsc")]).stdout, "", "tsc is silent");

    const { findings, errors, unexamined } = await check({ projects: [project.dir] });
    const expected = text
      .split("\n")
      .flatMap((line, index) => (line.includes("// ") ? `main.ts:${index + 1} ${line.split("// ")[1]}` : []));
    const found = findings.map(({ file, line, rule }) => `${basename(file)}:${line} ${rule}`);
    t.strictSame({ found, errors, unexamined }, { found: expected, errors: [], unexamined: undefined });
  });
}
