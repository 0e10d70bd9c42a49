// The same calls through migrate and the switch, under the options that change defaults and conversions.
import t from "tap";
import { Project } from "../support/project.ts";
import { ORDER_JSON, runPlain, shopProject, TS_PROTO_FLAGS } from "../support/ts-proto.ts";
import { callsFor } from "../support/ts-proto-calls.ts";

for (const tsProto of [
  {},
  { oneof: "unions-value", forceLong: "long", stringEnums: true, esModuleInterop: true },
  { oneof: "unions", forceLong: "bigint", env: "node", useOptionals: "messages", useExactTypes: false },
]) {
  await t.test(JSON.stringify(tsProto), async (t) => {
    const tsconfig = JSON.stringify({ compilerOptions: { ...TS_PROTO_FLAGS, target: "es2022" } });
    const project = shopProject({ "app.ts": callsFor(tsProto), "tsconfig.json": tsconfig });
    const print = 'const { bytes, log } = await import("./app.ts"); console.log(JSON.stringify({ bytes, log }));';
    const outcome = () => JSON.parse(project.node(["--import", "tsx", "--input-type=module", "-e", print]).stdout);
    runPlain(project, "gen", tsProto);
    const before = outcome();
    t.match(project.cli(["migrate", "--write"]), { status: 0 });
    t.match(project.cli(["generate", "proto", "--out", "gen", ...configured(project, tsProto)]), { status: 0 });
    t.strictSame(project.tsc({ ...TS_PROTO_FLAGS, version: 5 }), []);
    t.strictSame(outcome(), before);
  });
}

// ts-proto's `DeepPartial` of a `Map` no longer names what it holds.
const WITH_MAPS = `Omit<DeepPartial<Order>, "labels" | "history" | "bySku">
  & Partial<Pick<Order, "labels" | "history">> & { bySku?: Map<string, Partial<Order_Line>> }`;

// One value with every kind of field, and its partial forms, through a parameter that stays partial.
const expanded = (partial) => `import { type DeepPartial, Order, type Order_Line } from "./gen/shop";
const complete = (given?: ${partial}): [Order, boolean] => [Order.create(given), given === undefined];
const full = Order.fromJSON(${JSON.stringify(ORDER_JSON)});
const hollow = (value: any): any =>
  Array.isArray(value) ? value.map(hollow)
  : value instanceof Map ? new Map([...value].map(([key, item]) => [key, hollow(item)]))
  : value?.constructor !== Object ? value
  : Object.fromEntries(Object.entries(value).filter((_, index) => index % 2 === 0).map(([key, item]) => [key, hollow(item)]));
const alone = Object.entries(full).map(([key, value]) => ({ [key]: hollow(value) }));
const given: any[] = [undefined, {}, full, hollow(full), ...alone];
export const bytes = given.map((one) => Buffer.from(Order.encode(complete(one)[0]).finish()).toString("hex"));
`;

for (const tsProto of [
  { oneof: "unions", useMapType: true, forceLong: "long", esModuleInterop: true, useExactTypes: false },
  { oneof: "unions-value", forceLong: "bigint", useOptionals: "all", useExactTypes: false },
]) {
  await t.test(`a partial value is expanded by its type under ${JSON.stringify(tsProto)}`, async (t) => {
    const tsconfig = JSON.stringify({ compilerOptions: { ...TS_PROTO_FLAGS, target: "es2022" } });
    const project = shopProject({
      "app.ts": expanded(tsProto.useMapType ? WITH_MAPS : "DeepPartial<Order>"),
      "tsconfig.json": tsconfig,
    });
    const print = 'console.log((await import("./app.ts")).bytes.join("\\n"));';
    const outcome = () => project.node(["--import", "tsx", "--input-type=module", "-e", print]);
    runPlain(project, "gen", tsProto);
    const before = outcome();
    t.equal(before.status, 0, before.stderr);
    const { stderr } = project.cli(["migrate", "--write"]);
    t.notMatch(project.read("app.ts"), "Order.create", stderr);
    t.match(project.cli(["generate", "proto", "--out", "gen", ...configured(project, tsProto)]), { status: 0 });
    t.strictSame(outcome(), before);
  });
}

await t.test("nice-grpc with exact types, and grpc-web, get whole messages", async (t) => {
  const nice = { outputServices: ["nice-grpc", "generic-definitions"] };
  for (const [tsProto, code] of [
    [
      nice,
      `import type { Client, ServiceImplementation } from "nice-grpc";
      import type { Ask, DeskDefinition } from "./gen/desk";
      export const ask = (client: Client<typeof DeskDefinition>) => client.get({ text: "a" });
      export const desk: ServiceImplementation<typeof DeskDefinition> = { get: async (ask: Ask) => ask.earlier ?? {} };`,
    ],
    [
      { outputClientImpl: "grpc-web" },
      'import type { Desk } from "./gen/desk";\nexport const ask = (client: Desk) => client.Get({ text: "a" });',
    ],
  ]) {
    const project = new Project({
      "proto/desk.proto": `syntax = "proto3";
        service Desk { rpc Get(Ask) returns (Ask); }
        message Ask { string text = 1; int32 rank = 2; Ask earlier = 3; }`,
      "tsconfig.json": JSON.stringify({ compilerOptions: { ...TS_PROTO_FLAGS, target: "es2022" } }),
      "app.ts": code,
    });
    runPlain(project, "gen", tsProto, ["desk.proto"]);
    const { status, stderr } = project.cli(["migrate", "--write"]);
    t.equal(status, 0, stderr);
    t.match(project.read("app.ts").replace(/\s+/g, " "), 'text: "a", rank: 0, earlier: undefined');
    await project.generate({ tsProto });
    // The packages that a grpc-web client imports are not installed.
    t.strictSame(
      project.tsc(TS_PROTO_FLAGS).filter((error) => error.startsWith("app.ts")),
      [],
    );
  }
});

function configured(project, tsProto) {
  project.write({
    "config.mjs": `export default ${JSON.stringify({ tsProto: { ...tsProto, useOptionals: undefined } })};`,
  });
  return ["--config", "config.mjs"];
}
