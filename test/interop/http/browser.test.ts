// Each transport in Chromium, from another origin, and in a realm as bare as React Native's or jsdom's.
import { createServer } from "node:http";
import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";
import t from "tap";
import { fetchInProcess, listen, serveHttp1 } from "../../runtime/http/loopback.ts";
import { aborted } from "../../runtime/rpc/probe.ts";
import { launchChromium } from "./chromium.ts";
import { LONG, MESSAGE, project, scriptedHandler } from "./script.ts";

t.setTimeout(600_000);

project.write({
  "proto/probe.proto": project.read("probe.proto"),
  "page.js": `
    import { connectJsonTransport, connectTransport, grpcWebTransport } from "strictproto/http";
    import { createClient, errorDetails } from "strictproto/runtime";
    import { Pong, Probe } from "./gen/probe.pb.js";
    const http = { connectJsonTransport, connectTransport, grpcWebTransport };
    export const clientOf = (name, url) => createClient(Probe, http[name](url, { useGet: true }));
    export async function exercise(name, url, long) {
      const client = clientOf(name, url);
      const seen = [];
      const note = (got) => seen.push(got.get("x-tag") + got.get("x-key-bin"));
      const metadata = { "x-tag": "a", "x-key-bin": Uint8Array.of(255) };
      const options = { metadata, timeoutMs: 60000, onHeaders: note, onTrailers: note };
      seen.push((await client.echo({ text: long }, options)).text === long);
      for await (const { text } of client.spread({ text: "é" }, options)) seen.push(text);
      const error = await client.echo({ text: "fail" }).catch((error) => error);
      return JSON.stringify([...seen, error.code, error.message, error.metadata.get("x-why"), errorDetails(error, Pong)]);
    }`,
  "binary.js": `export { connectTransport, grpcWebTransport } from "strictproto/http";
    export { createClient } from "strictproto/runtime";
    export { Probe } from "./gen/probe.pb.js";`,
});
await project.generate();
const bundle = (entry) =>
  buildSync({ entryPoints: [project.path(entry)], bundle: true, globalName: "page", write: false }).outputFiles[0].text;
const script = bundle("page.js");

const TRANSPORTS = ["connectTransport", "connectJsonTransport", "grpcWebTransport"];
const EXPECTED = ["a255", "a255", true, "a255", "é", "end", "a255", "NOT_FOUND", MESSAGE, "7", [{ text: "why" }]];

t.test("JSON and server code are only in the bundles that ask for them", async (t) => {
  const marks = ["JsonScanner", "JsonWriter", "FramedResponder"];
  t.strictSame(
    marks.filter((mark) => script.includes(mark)),
    marks.slice(0, 2),
  );
  t.strictSame(
    marks.filter((mark) => bundle("binary.js").includes(mark)),
    [],
  );
});

t.test("without TextEncoder, URL, Headers or streams", async (t) => {
  const respond = fetchInProcess(scriptedHandler().handler);
  async function fetch(url, init) {
    const response = await respond(url, init);
    return { status: response.status, headers: response.headers, arrayBuffer: () => response.arrayBuffer() };
  }
  const page = runInNewContext(`${script}; page`, { fetch, AbortController, setTimeout, clearTimeout, atob, btoa });
  for (const name of TRANSPORTS) t.strictSame(JSON.parse(await page.exercise(name, "", LONG)), EXPECTED, name);
});

t.test("in Chromium", async (t) => {
  t.setTimeout(300_000);
  const site = await listen(
    t,
    createServer((_, response) => response.setHeader("content-type", "text/html").end()),
  );
  const { handler, nextHang } = scriptedHandler();
  const open = await serveHttp1(t, handler, { cors: { origins: [site.url] } });
  const closed = await serveHttp1(t, handler);
  const tab = await (await launchChromium(t)).newPage();
  await tab.goto(site.url);
  await tab.addScriptTag({ content: script });
  for (const name of TRANSPORTS) {
    const seen = await tab.evaluate((args) => page.exercise(...args), [name, open.url, LONG]);
    t.strictSame(JSON.parse(seen), EXPECTED, name);
    const refused = (args) =>
      page
        .clientOf(...args)
        .echo({ text: "" })
        .catch(({ code }) => code);
    t.equal(await tab.evaluate(refused, [name, closed.url]), "UNAVAILABLE", "an origin that is not listed");
    const hanging = nextHang();
    await tab.evaluate(
      (args) => {
        globalThis.replies = page.clientOf(...args).spread({ text: "hang" });
        replies.next().catch(() => {});
      },
      [name, open.url],
    );
    const signal = await hanging;
    await tab.evaluate(() => replies.return());
    await aborted(signal);
    t.equal(signal.reason.code, "CANCELLED", "leaving a stream reaches the server");
  }
});
