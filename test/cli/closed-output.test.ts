import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import t from "tap";
import { cliPath, run } from "../support/project.ts";

t.test("a reader that has gone ends a command quietly", async (t) => {
  const child = spawn(process.execPath, [cliPath, "--help"]);
  child.stdout.destroy();
  t.strictSame(await Promise.all([text(child.stderr), once(child, "close")]), ["", [0, null]]);
});

t.test("a full disk is an error", async (t) => {
  const { status, stderr } = run("bash", ["-c", `node "${cliPath}" --help > /dev/full`]);
  t.strictSame([status, stderr], [1, "error: cannot write the output: the disk is full.\n"]);
});
