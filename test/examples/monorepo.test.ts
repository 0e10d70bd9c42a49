import { spawn } from "node:child_process";
import { once } from "node:events";
import t from "tap";
import { commitAll } from "../analyzer/impact/repository.ts";
import { run } from "../support/project.ts";
import { copyExample } from "./copy.ts";

const project = copyExample("monorepo");
const env = { PATH: `${project.path("node_modules/.bin")}:${process.env.PATH}` };
const script = (name) => run("npm", ["run", "--silent", name], { cwd: project.dir, env });
const build = () => script("build");
const path = "packages/schema/proto/shop/v1/order.proto";
const original = project.read(path);
commitAll(project.dir);

t.test("the client and the server talk", async (t) => {
  t.strictSame(build(), { status: 0, stdout: "src/gen: 4 files, 4 written\n", stderr: "" });
  const server = spawn(process.execPath, [project.path("packages/server/dist/main.js")], { env: { PORT: "0" } });
  t.teardown(() => server.kill());
  const [PORT] = String(await once(server.stdout, "data")).match(/\d+/);
  t.equal(project.node(["packages/client/dist/main.js"], { env: { PORT } }).stdout, "Total: 1850 cents\n");
});

t.test("a new field stops both from compiling", async (t) => {
  project.write({ [path]: original.replace("int32 cents = 1;", "$& string currency = 2;") });
  const { status, stdout } = build();
  t.not(status, 0);
  const failing = stdout.match(/^\S+(?=\(.*error TS\d+: Property 'currency' is missing)/gm);
  t.strictSame(failing.sort(), ["packages/client/src/main.ts", "packages/server/src/main.ts"]);
});

t.test("tsc lets a new value through, and impact shows the switch", async (t) => {
  project.write({ [path]: original.replace("SHIPPING_PICKUP = 2;", "$& SHIPPING_EXPRESS = 3;") });
  t.equal(build().status, 0);
  const { status, stdout, stderr } = script("impact");
  t.strictSame({ status, stderr }, { status: 0, stderr: "" });
  const [, printed] = /```text\n(.*?)```/s.exec(project.read("README.md"));
  t.equal(stdout.slice(0, printed.length), printed, "as the README has it");
  const inside = project.cli(["impact", "--against", "HEAD"], { cwd: project.path("packages/schema") });
  t.match(inside.stderr, "add -p ../../tsconfig.json", "in one package, it says that the others were not searched");
});

t.test("impact shows the reader that drops a new field", async (t) => {
  project.write({ [path]: original.replace("Money price = 3;", "$& bool gift_wrap = 4;") });
  t.strictSame(build().stdout.match(/^\S+(?=\(.*error TS)/gm), ["packages/client/src/main.ts"]);
  t.strictSame(script("impact").stdout.match(/^ {2}\w+ +packages\S+/gm), [
    "  builds   packages/client/src/main.ts:4:11",
    "  drops    packages/server/src/main.ts:15:10",
  ]);
});
