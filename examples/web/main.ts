// Serves the page and its API on one port, and the page alone on a second, which is another origin.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { buildSync } from "esbuild";
import { nodeHandler } from "strictproto/http/node";
import { guestbook } from "./server.js";

const html = readFileSync("index.html", "utf8");
const [script] = buildSync({ entryPoints: ["page.ts"], bundle: true, format: "esm", write: false }).outputFiles;

function servePage(request: IncomingMessage, response: ServerResponse, apiUrl: string): void {
  if (request.url === "/page.js") response.setHeader("content-type", "text/javascript").end(script.text);
  else if (request.url === "/") response.setHeader("content-type", "text/html").end(html.replace("/api", apiUrl));
  else response.writeHead(404).end();
}

async function listen(server: Server): Promise<string> {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

const [main, other] = [createServer(), createServer()];
const [mainOrigin, otherOrigin] = [await listen(main), await listen(other)];

const api = nodeHandler(guestbook, { prefix: "/api", cors: { origins: [otherOrigin] } });
main.on("request", (request, response) => api(request, response, () => servePage(request, response, "/api")));
other.on("request", (request, response) => servePage(request, response, `${mainOrigin}/api`));

console.log(`Open ${mainOrigin}, and from another origin ${otherOrigin}`);
