// The projects that people have. Each installs the packed packages, runs `init` and `generate`, and is not edited after.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import t from "tap";
import { blocksOf } from "../support/docs.ts";
import { InstalledProject, packBoth } from "../support/installed.ts";

const tarballs = packBoth();
const json = (value) => JSON.stringify(value);
const recipe = (name) => blocksOf("docs/recipes.md").find((block) => block.name === name).code;

const TYPESCRIPT_5 = { typescript: "5.9.3" };
const JEST = { jest: "30.5.2" };
const BABEL = { "@babel/core": "7.29.21" };

const SCHEMAS = {
  "proto/shop/money.proto": 'syntax = "proto3"; package shop; message Money { int64 cents = 1; }',
  "proto/shop/order.proto": `syntax = "proto3"; package shop;
    import "google/protobuf/timestamp.proto";
    import "shop/money.proto";
    message Order { string note = 1; Money total = 2; bytes photo = 3; google.protobuf.Timestamp at = 4; }
    service Orders { rpc Echo(Order) returns (Order); }`,
};

/** Valid as JavaScript and as TypeScript. The note is long, since short strings take another path. */
const PROGRAM = `
  const order = {
    note: "Grüße 🎁 ".repeat(9),
    total: { cents: BigInt(250) },
    photo: new Uint8Array([1, 2]),
    at: timestampFromMs(1000),
  };
  function describeOrder() {
    let refused = false;
    try {
      Order.decode(new Uint8Array([10, 40, ...new Array(39).fill(97), 255]));
    } catch (error) {
      refused = error instanceof DecodeError;
    }
    const text = toJsonString(Order, Order.decode(Order.encode(order)));
    return [text === toJsonString(Order, fromJsonString(Order, text)), refused, text.replace(order.note, "N")].join(" ");
  }`;
const EXPECTED = 'true true {"note":"N","total":{"cents":"250"},"photo":"AQI=","at":"1970-01-01T00:00:01Z"}';

function moduleFor(runtime, generated = "./gen/shop/order.pb") {
  const wkt = runtime.replace("/runtime", "");
  return `
    import { DecodeError, fromJsonString, toJsonString } from "${runtime}";
    import { timestampFromMs } from "${wkt}/wkt";
    import { Order } from "${generated}";
    ${PROGRAM}
    export { describeOrder, order };`;
}

/** `whole` takes the runtime from the package `strictproto`, as a project of 0.1.0 does. */
function setUp({ tools = {}, dependencies = {}, whole = false, ...manifest }, files) {
  const generator = { strictproto: `file:${tarballs.generator}` };
  const project = new InstalledProject(
    {
      ...manifest,
      dependencies: { ...dependencies, ...(whole ? generator : { "strictproto-runtime": `file:${tarballs.runtime}` }) },
      devDependencies: { ...tools, ...(!whole && generator) },
    },
    { ...SCHEMAS, ...files },
  );
  project.npx("strictproto", "init");
  project.npx("strictproto", "generate");
  return project;
}

const JEST_TEST = `
  import { expect, test } from "@jest/globals";
  import { createClient, createHandler } from "RUNTIME";
  import { Orders } from "./gen/shop/order.pb";
  import { describeOrder, order } from "./order";
  test("formats", () => expect(describeOrder()).toBe(${json(EXPECTED)}));
  test("services", async () => {
    const client = createClient(Orders, createHandler(Orders, { echo: (request) => request }));
    expect(await client.echo(order, { timeoutMs: 60000 })).toStrictEqual(order);
  });`;

function passedTests(project) {
  return JSON.parse(project.npx("jest", "--json", "--runInBand")).numPassedTests;
}

t.test("Jest with ts-jest", async (t) => {
  const compilerOptions = { strict: true, target: "es2022", module: "commonjs", outDir: "dist", skipLibCheck: true };
  const project = setUp(
    { tools: { ...JEST, ...TYPESCRIPT_5, "ts-jest": "29.4.15" }, jest: { preset: "ts-jest" }, whole: true },
    {
      "tsconfig.json": json({ compilerOptions: { ...compilerOptions, esModuleInterop: true } }),
      "src/order.ts": moduleFor("strictproto/runtime"),
      "src/order.test.ts": JEST_TEST.replace("RUNTIME", "strictproto/runtime"),
    },
  );
  t.equal(passedTests(project), 2);
  t.match(project.npx("tsc", "--version"), "5.9.3", "the project keeps its own compiler");
  project.npx("tsc");
  t.ok(existsSync(join(project.dir, "dist/order.js")), "rootDir has not moved");
  t.equal(project.npx("strictproto", "check"), "No findings.\n");
});

t.test("Jest with Babel under jsdom", async (t) => {
  const presets = { "@babel/preset-env": "7.29.20", "@babel/preset-typescript": "7.29.17" };
  const project = setUp(
    {
      tools: { ...JEST, ...BABEL, ...presets, "jest-environment-jsdom": "30.5.2" },
      jest: { testEnvironment: "jsdom" },
    },
    {
      "babel.config.json": json({ presets: Object.keys(presets), targets: { node: "current" } }),
      "src/order.ts": moduleFor("strictproto-runtime"),
      "src/order.test.ts": JEST_TEST.replace("RUNTIME", "strictproto-runtime"),
    },
  );
  t.equal(passedTests(project), 2);

  const { jest, ...manifest } = JSON.parse(project.read("package.json"));
  project.write({ "package.json": json({ ...manifest, type: "module" }), "jest.config.js": recipe("jest") });
  project.npx("strictproto", "generate", "--import-extension", ".js");
  t.equal(passedTests(project), 2, "as an ES module whose imports end in .js, with the recipe's line");
});

t.test("webpack, with one copy of a runtime that is imported and required", async (t) => {
  const compilerOptions = { strict: true, target: "es2022", module: "esnext", moduleResolution: "bundler" };
  const project = setUp(
    { tools: { ...TYPESCRIPT_5, webpack: "5.114.1", "webpack-cli": "7.3.3", "ts-loader": "9.6.2" } },
    {
      "tsconfig.json": json({ compilerOptions, include: ["src"] }),
      "webpack.config.js": `module.exports = {
        mode: "production",
        entry: ["./src/required.js", "./src/main.ts"],
        resolve: { extensions: [".ts", ".js"] },
        module: { rules: [{ test: /\\.ts$/, loader: "ts-loader" }] },
      };`,
      "src/order.ts": moduleFor("strictproto-runtime"),
      "src/required.js": 'globalThis.required = require("strictproto-runtime").DecodeError;',
      "src/main.ts": `import { DecodeError } from "strictproto-runtime";
        import { describeOrder } from "./order";
        console.log(Reflect.get(globalThis, "required") === DecodeError, describeOrder());`,
    },
  );
  project.npx("webpack");
  t.equal(project.run(process.execPath, "dist/main.js"), `true ${EXPECTED}\n`);
});

t.test("Metro, in an engine with none of the web's globals", async (t) => {
  for (const runtime of ["strictproto-runtime", "strictproto/runtime"]) {
    const tools = { ...BABEL, ...TYPESCRIPT_5, metro: "0.81.5", "@react-native/babel-preset": "0.78.3" };
    const project = setUp(
      { tools, dependencies: { "@babel/runtime": "7" }, whole: runtime.includes("/") },
      {
        ".babelrc": json({ presets: ["module:@react-native/babel-preset"] }),
        "src/order.ts": moduleFor(runtime),
        "index.js": 'import { describeOrder } from "./src/order"; report(describeOrder());',
      },
    );
    // Metro before 0.82 ignores `exports` unless it is asked to read them.
    for (const readsExports of [false, true]) {
      const resolver = {
        useWatchman: false,
        resolverMainFields: ["react-native", "browser", "main"],
        unstable_enablePackageExports: readsExports,
        unstable_conditionNames: ["require", "import", "react-native"],
      };
      project.write({ "metro.config.js": `module.exports = ${json({ resolver, maxWorkers: 1, cacheStores: [] })};` });
      project.npx("metro", "build", "index.js", "--platform", "android", "--out", "bundle.js", "--minify", "false");
      const reported = [];
      runInNewContext(project.read("bundle.js"), { report: (text) => reported.push(text) });
      t.strictSame(reported, [EXPECTED], `${runtime}, ${readsExports ? "reading" : "ignoring"} exports`);
    }
  }
});

t.test("Next.js, with the tsconfig that it starts with", async (t) => {
  const compilerOptions = {
    ...{ target: "ES2017", lib: ["dom", "dom.iterable", "esnext"], module: "esnext", moduleResolution: "bundler" },
    ...{ allowJs: true, skipLibCheck: true, strict: true, noEmit: true, isolatedModules: true, jsx: "react-jsx" },
  };
  const project = setUp(
    {
      dependencies: { next: "16.5.3", react: "19.3.1", "react-dom": "19.3.1" },
      tools: { ...TYPESCRIPT_5, "@types/react": "19.3.4", "@types/node": "20" },
    },
    {
      "tsconfig.json": json({ compilerOptions, include: ["**/*.ts", "**/*.tsx"], exclude: ["node_modules"] }),
      "src/order.ts": moduleFor("strictproto-runtime"),
      "src/app/layout.tsx": `export default function Layout({ children }: { children: React.ReactNode }) {
        return <html lang="en"><body>{children}</body></html>;
      }`,
      "src/app/page.tsx": `"use client";
        import { describeOrder } from "../order";
        export default function Page() { return <p>{describeOrder().replaceAll('"', "")}</p>; }`,
      "src/app/rpc/[...path]/route.ts": recipe("next")
        .replace("strictproto/runtime", "strictproto-runtime")
        .replace("strictproto/http", "strictproto-runtime/http")
        .replace("shop.pb", "shop/order.pb"),
      "src/app/photo/route.ts": `import { Order } from "../../gen/shop/order.pb";
        import { order } from "../../order";
        export const GET = () => new Response(Order.decode(Order.encode(order)).photo);`,
    },
  );
  project.npx("next", "build");
  t.match(project.read(".next/server/app/index.html"), EXPECTED.replaceAll('"', ""));

  project.write({
    "call.js": `const app = require("next")({ dev: false, quiet: true });
      app.prepare().then(() => {
        const server = require("node:http").createServer(app.getRequestHandler()).listen(0, "127.0.0.1", async () => {
          const request = { method: "POST", headers: { "content-type": "application/json" }, body: '{"note":"hi"}' };
          const response = await fetch("http://127.0.0.1:" + server.address().port + "/rpc/shop.Orders/Echo", request);
          console.log(await response.text());
          process.exit();
        });
      });`,
  });
  t.match(project.run(process.execPath, "call.js"), '{"note":"hi"}', "the recipe's route answers");
});

t.test("a monorepo with a build cache", async (t) => {
  const [name] = Object.keys(SCHEMAS);
  const project = new InstalledProject(
    {
      workspaces: ["schema", "app"],
      packageManager: "npm@10.0.0",
      devDependencies: { strictproto: `file:${tarballs.generator}`, turbo: "2.11.14" },
    },
    {
      "turbo.json": recipe("turbo"),
      ".gitignore": "node_modules\ngen\ndist\n.turbo\n",
      "schema/package.json": json({ name: "schema", type: "module", scripts: { generate: "strictproto generate" } }),
      "schema/strictproto.config.mjs": 'export default { input: "proto", out: "gen", target: "esm" };',
      [`schema/${name}`]: SCHEMAS[name],
      "app/package.json": json({ name: "app", dependencies: { schema: "*" }, scripts: { build: "tsc" } }),
      "app/tsconfig.json": json({ compilerOptions: { module: "preserve", outDir: "dist" }, files: ["main.ts"] }),
      "app/main.ts": 'import { Money } from "schema/gen/shop/money.pb.js"; Money.encode({ cents: 1n });',
    },
  );
  project.run("git", "init", "--quiet");
  const build = () => project.npx("turbo", "run", "build", "--no-update-notifier");
  t.match(build(), /0 cached, 2 total/);
  t.match(build(), /2 cached, 2 total/);
  project.write({ [`schema/${name}`]: SCHEMAS[name].replace("= 1;", "= 1; string currency = 2;") });
  t.throws(build, /Property 'currency' is missing/);
});

t.test("plain JavaScript, on a Node that cannot require an ES module", async (t) => {
  const project = setUp(
    { dependencies: { "@grpc/grpc-js": "1" } },
    {
      "main.js": `
        const { DecodeError, fromJsonString, toJsonString } = require("strictproto-runtime");
        const { timestampFromMs } = require("strictproto-runtime/wkt");
        const { Order } = require("./gen/shop/order.pb");
        ${PROGRAM}
        console.log(describeOrder());`,
      "entries.js": `
        (async () => {
          for (const name of ["strictproto", "strictproto-runtime"]) {
            for (const subpath of Object.keys(require(name + "/package.json").exports).slice(0, -1)) {
              const entry = name + subpath.slice(1);
              const names = (exported) => Object.keys(exported).sort().join();
              require("node:assert").equal(names(require(entry)), names(await import(entry)), entry);
              console.log(entry);
            }
          }
        })();`,
    },
  );
  const node = (file) => project.run(process.execPath, "--no-experimental-require-module", file);
  t.equal(node("main.js"), `${EXPECTED}\n`);
  t.equal(node("entries.js").trim().split("\n").length, 15, "each entry has the same names both ways");

  project.run("npm", "prune", "--omit=dev");
  t.notOk(existsSync(join(project.dir, "node_modules/strictproto")));
  t.equal(node("main.js"), `${EXPECTED}\n`, "also without the generator");
});
