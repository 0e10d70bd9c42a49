import { spawn } from "node:child_process";
import { renameSync, rmSync } from "node:fs";
import { createInterface } from "node:readline";
import t from "tap";
import { SHOP, shop } from "../analyzer/check/shop.ts";
import { cliPath } from "../support/project.ts";

const LINE = 'import type { Line } from "gen/shop.pb";\n';
// For TypeScript 5, so that the compiler is shown a rewritten config, which has to outlast each edit.
const config = (options) =>
  JSON.stringify({ compilerOptions: { strict: true, baseUrl: ".", moduleResolution: "node", types: [], ...options } });

t.test("check --watch gives the whole result again after each kind of change", async (t) => {
  const project = shop({
    "tsconfig.json": config(),
    "source.ts": `${LINE}export declare const line: Line;`,
    "between.ts": 'export { line } from "./source";',
    "user.ts": `${LINE}import { line } from "./between";\nexport const a: Line = line;`,
    "known.ts": `${LINE}export const a = {} as Line;`,
    "plain.ts": "export const a = 1;",
    "globals.d.ts": "interface Item {}",
    "global-user.ts": "export const a = {} as Item;",
  });
  const child = spawn("bash", ["-c", 'exec "$@" 2>&1', "-", process.execPath, cliPath, "check", "--watch"], {
    cwd: project.dir,
  });
  t.teardown(() => child.kill());
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();

  /** The findings, warnings and errors of the next report. */
  async function report() {
    const heads = [];
    for (let line = await lines.next(); !line.value.startsWith("Watching"); line = await lines.next()) {
      heads.push(...(/^\S+:\d+(?=:\d+ \w)|^(?:error|warning): [^\s:]+/.exec(line.value) ?? []));
    }
    return heads;
  }
  /** Saves as editors do, in one step, so that no report is of a half-written file. */
  async function save(file, text) {
    project.write({ ".saving": text });
    renameSync(project.path(".saving"), project.path(file));
    return report();
  }

  t.strictSame(await report(), ["known.ts:2"]);
  const steps = [
    ["a type in an imported file", "source.ts", `${LINE}export declare const line: any;`, ["known.ts:2", "user.ts:3"]],
    ["a mended finding", "known.ts", "export {};", ["user.ts:3"]],
    ["a new import", "plain.ts", `${LINE}const a = {} as Line;`, ["plain.ts:2", "user.ts:3"]],
    ["a syntax error", "plain.ts", "const {", ["user.ts:3", "error: plain.ts"]],
    ["its mending", "plain.ts", "export {};", ["user.ts:3"]],
    ["a global type", "globals.d.ts", 'type Item = import("gen/shop.pb").Line;', ["global-user.ts:1", "user.ts:3"]],
    ["a global type again", "globals.d.ts", "interface Item {}", ["user.ts:3"]],
    [
      "a new file",
      "new.ts",
      `${LINE}const a = { sku: "", quantity: 1 } as Line;\n{ ({}) as Line }`,
      ["new.ts:3", "user.ts:3"],
    ],
    [
      "a new field",
      "gen/shop.pb.ts",
      SHOP.replace("sku: string;", "sku: string; note: string;"),
      ["new.ts:2", "new.ts:3", "user.ts:3"],
    ],
    ["a broken config", "tsconfig.json", "{ not json", ["error: tsconfig.json"]],
    ["its mending", "tsconfig.json", config(), ["new.ts:2", "new.ts:3", "user.ts:3"]],
  ];
  for (const [name, file, text, expected] of steps) t.strictSame(await save(file, text), expected, name);

  rmSync(project.path("new.ts"));
  t.strictSame(await report(), ["user.ts:3"], "a deleted file");
  t.strictSame(await save("View.svelte", LINE), ["user.ts:3", "warning: View.svelte"], "a file that is not examined");
  t.strictSame(await save("View.svelte", ""), ["user.ts:3"], "which no longer uses messages");
});
