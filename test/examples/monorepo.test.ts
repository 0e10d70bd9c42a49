import { spawn } from "node:child_process";
import { once } from "node:events";
import t from "tap";
import { run } from "../support/project.ts";
import { copyExample } from "./copy.ts";

const project = copyExample("monorepo");
const env = { PATH: `${project.path("node_modules/.bin")}:${process.env.PATH}` };
const build = () => run("npm", ["run", "--silent", "build"], { cwd: project.dir, env });

t.test("the client and the server talk", async (t) => {
  t.strictSame(build(), { status: 0, stdout: "src/gen: 4 files, 4 written\n", stderr: "" });
  const server = spawn(process.execPath, [project.path("packages/server/dist/main.js")], { env: { PORT: "0" } });
  t.teardown(() => server.kill());
  const [PORT] = String(await once(server.stdout, "data")).match(/\d+/);
  t.equal(project.node(["packages/client/dist/main.js"], { env: { PORT } }).stdout, "Total: 1350 cents\n");
});

t.test("a new field stops both from compiling", async (t) => {
  const path = "packages/schema/proto/shop/v1/order.proto";
  project.write({ [path]: project.read(path).replace("int32 cents = 1;", "$& string currency = 2;") });
  const { status, stdout } = build();
  t.not(status, 0);
  const failing = stdout.match(/^\S+(?=\(.*error TS\d+: Property 'currency' is missing)/gm);
  t.strictSame(failing.sort(), ["packages/client/src/main.ts", "packages/server/src/main.ts"]);
});
