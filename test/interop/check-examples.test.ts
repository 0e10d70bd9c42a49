import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { check } from "strictproto";
import t from "tap";
import { copyExample } from "../examples/copy.ts";
import { root } from "../support/project.ts";

for (const name of readdirSync(join(root, "examples"))) {
  t.test(`examples/${name} is clean`, async (t) => {
    const project = copyExample(name);
    const configs = readdirSync(join(root, "examples", name), { recursive: true }).filter((path) =>
      path.endsWith("strictproto.config.ts"),
    );
    for (const config of configs) t.equal(project.cli(["generate"], { cwd: project.path(dirname(config)) }).status, 0);
    t.strictSame(await check({ projects: [project.dir] }), {
      ok: true,
      errors: [],
      findings: [],
      baselined: 0,
      mended: 0,
    });
  });
}
