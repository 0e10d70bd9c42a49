import { spawn } from "node:child_process";
import { once } from "node:events";
import t from "tap";
import { launchChromium } from "../interop/http/chromium.ts";
import { dependency } from "../support/project.ts";
import { copyExample } from "./copy.ts";

t.setTimeout(600_000);

const project = copyExample("web");
const compile = () => project.node([dependency("typescript/bin/tsc"), "--pretty", "false"]).stdout;

t.test("the example generates, compiles and passes check", async (t) => {
  t.equal(project.cli(["generate"]).stderr, "");
  t.equal(compile(), "");
  t.match(project.cli(["check"]), { status: 0 });
});

t.test("it runs in Chromium, from its own origin and from another", async (t) => {
  t.setTimeout(300_000);
  const stdio = ["ignore", "pipe", "inherit"];
  const server = spawn(process.execPath, ["--import", "tsx", "main.ts"], { cwd: project.dir, stdio });
  t.teardown(() => void server.kill());
  const [printed] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
  const [ownOrigin, otherOrigin] = String(printed).match(/http:\/\/[\d.:]+/g);
  const browser = await launchChromium(t);
  const [own, other] = [await browser.newPage(), await browser.newPage()];
  await own.goto(ownOrigin);
  await other.goto(otherOrigin);
  t.equal(await other.getAttribute("body", "data-api"), `${ownOrigin}/api`);

  async function sign(page, author, text, status) {
    await page.getByLabel("Name").fill(author);
    await page.getByLabel("Note").fill(text);
    await page.getByRole("button").click();
    await page.getByText(status).waitFor();
  }
  await sign(own, "A", "héllo", "That makes 2 notes.");
  await sign(other, "B", " ", "INVALID_ARGUMENT: a note needs some text");
  await sign(other, "B", "from afar", "That makes 3 notes.");
  for (const page of [own, other]) {
    await page.getByText("B: from afar").waitFor();
    t.strictSame(await page.locator("li").allTextContents(), ["The server: Welcome!", "A: héllo", "B: from afar"]);
  }
});

t.test("a new field fails the page and the server", async (t) => {
  const schema = project.read("proto/guestbook.proto");
  project.write({ "proto/guestbook.proto": schema.replace("string text = 2;", "$&\n  string city = 3;") });
  t.equal(project.cli(["generate"]).stderr, "");
  const output = compile();
  t.strictSame(output.match(/^\S+\.ts(?=\(.*error)/gm), ["page.ts", "server.ts"]);
  t.equal(output.match(/'city' is missing/g).length, 2);
});
