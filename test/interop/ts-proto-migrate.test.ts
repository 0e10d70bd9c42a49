// The same calls through migrate and the switch, under the options that change defaults and conversions.
import t from "tap";
import { runPlain, shopProject, TS_PROTO_FLAGS } from "../support/ts-proto.ts";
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

function configured(project, tsProto) {
  project.write({
    "config.mjs": `export default ${JSON.stringify({ tsProto: { ...tsProto, useOptionals: undefined } })};`,
  });
  return ["--config", "config.mjs"];
}
