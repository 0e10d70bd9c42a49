import { exec } from "node:child_process";
import { createServer } from "node:http";
import { promisify } from "node:util";
import t from "tap";
import { listen } from "../runtime/http/loopback.ts";
import { runPage } from "../support/docs.ts";

t.setTimeout(600_000);

runPage(t, "docs/http.md", { tsc: { lib: ["es2023", "dom"] } });
// With Node's own types for `fetch`, in place of the DOM's.
const { project, block } = runPage(t, "docs/http-server.md", { tsc: { lib: ["es2023"] } });
const curl = block("curl");

t.test("the servers of the page answer its curl command", async (t) => {
  const { plain, internal, app } = await project.import("servers.ts");
  for (const [server, prefix, flags] of [
    [plain, "", ""],
    [internal, "", "--http2-prior-knowledge"],
    [createServer(app), "/api", ""],
  ]) {
    const { url } = await listen(t, server);
    const command = curl.replace("http://127.0.0.1:8080", `--noproxy 127.0.0.1 ${flags} ${url}${prefix}`);
    t.equal((await promisify(exec)(command)).stdout, '{"text":"Hello, Ada"}');
  }
  const { POST } = await project.import("route.ts");
  const init = { method: "POST", headers: { "content-type": "application/json" }, body: '{"name":"Ada"}' };
  const response = await POST(new Request("http://127.0.0.1/api/hello.v1.Greeter/Greet", init));
  t.strictSame(await response.json(), { text: "Hello, Ada" });
});
