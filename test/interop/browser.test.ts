// Random schemas and messages in real Chromium, under a Content-Security-Policy without `unsafe-eval`.
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, join } from "node:path";
import { json } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { toBinary, toJson } from "@bufbuild/protobuf";
import { buildSync } from "esbuild";
import { chromium } from "playwright-core";
import t from "tap";
import { drawBatch } from "../property/batch.ts";
import { Draw } from "../property/draw.ts";
import { withLongFloats } from "../property/formats.ts";
import { mutateBytes } from "../property/mutations.ts";
import { drawMessage } from "../property/values.ts";
import { hex } from "../support/project.ts";
import { roundTrip } from "./browser-page.ts";

t.setTimeout(300_000);

const POLICY = "default-src 'self'";

const { project, builds } = await drawBatch(2, { files: 6, randomConfigs: 0 });
const [build] = builds;
const draw = Draw.seeded(2);
const valid = Array.from({ length: 300 }, (_, index) => {
  const subject = draw.pick(build.subjects);
  const { desc, type } = subject;
  const { message } = drawMessage(draw, build, subject, { long: index % 5 === 0 });
  return { type, bytes: toBinary(desc, message), json: toJson(desc, message, { registry: build.peerRegistry }) };
});
const damaged = valid
  .filter(({ bytes }) => bytes.length < 2000)
  .map(({ type, bytes }) => ({ type, bytes: mutateBytes(draw, bytes) }));
const cases = [...valid, ...damaged].map(({ type, bytes }) => ({ typeName: type.typeName, hex: hex(bytes) }));

const browser = await chromium.launch({ executablePath: findChromium() });
t.teardown(() => browser.close());

// A bundler for browsers swaps in `host/portable.ts`; without one, the runtime finds out where it runs.
for (const platform of ["browser", "neutral"]) {
  t.test(`bundled for the platform "${platform}"`, async (t) => {
    const { results, canEval, violations } = await visit(bundle(platform), { "content-security-policy": POLICY });
    t.equal(canEval, false, "the policy is in force");
    t.strictSame(violations, ["eval"], "only the control broke it");
    const differing = valid.filter(({ bytes, json }, index) => {
      const { json: text = "null", encodings } = results[index];
      return !isDeepStrictEqual([withLongFloats(JSON.parse(text), json), encodings], [json, Array(4).fill(hex(bytes))]);
    });
    t.strictSame(
      differing.map(({ type }) => type.typeName),
      [],
      "binary, JSON and text agree with @bufbuild/protobuf",
    );
    const inNode = damaged.map(({ type, bytes }) => roundTrip(type, hex(bytes), { registry: build.registry }));
    t.strictSame(results.slice(valid.length), inNode, "damaged input fares as in Node");
    t.ok(
      inNode.some(({ error }) => /^DecodeError.*UTF-8/.test(error)),
      "invalid UTF-8 is among it",
    );
  });
}

t.test("without the policy, the control passes", async (t) => {
  const { canEval, violations } = await visit(bundle("browser"), {});
  t.strictSame({ canEval, violations }, { canEval: true, violations: [] });
});

function bundle(platform) {
  const modules = Object.keys(project.tree("gen0")).filter((path) => path.endsWith(".pb.ts"));
  const contents = `
    import { run } from ${JSON.stringify(fileURLToPath(new URL("browser-page.ts", import.meta.url)))};
    ${modules.map((path, index) => `import * as m${index} from "./gen0/${path}";`).join("\n")}
    await run([${modules.map((_, index) => `m${index}`)}]);`;
  const stdin = { contents, resolveDir: project.dir };
  return buildSync({ stdin, platform, bundle: true, minify: true, format: "esm", write: false }).outputFiles[0].text;
}

/** Serves the script on loopback, opens it, and gives its report. */
async function visit(script, headers) {
  const routes = {
    "/": ["text/html", '<!doctype html><script type="module" src="/main.js"></script>'],
    "/main.js": ["text/javascript", script],
    "/cases": ["application/json", JSON.stringify(cases)],
  };
  const server = createServer();
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const page = await browser.newPage();
  try {
    return await new Promise((resolve, reject) => {
      server.on("request", async (request, response) => {
        if (request.url === "/report") resolve(await json(request));
        const [type = "text/plain", body] = routes[request.url] ?? [];
        response.writeHead(200, { ...headers, "content-type": `${type}; charset=utf-8` }).end(body);
      });
      page.on("pageerror", reject);
      page.goto(`http://127.0.0.1:${server.address().port}/`).catch(reject);
    });
  } finally {
    await page.close();
    server.close();
  }
}

function findChromium() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const found = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (found === undefined) throw new Error("This test needs Chromium: put it on the PATH, or name it in CHROMIUM.");
  return found;
}
