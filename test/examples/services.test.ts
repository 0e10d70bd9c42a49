import t from "tap";
import { dependency } from "../support/project.ts";
import { copyExample } from "./copy.ts";

const PRINTED = {
  grpc: /^listening on 127\.0\.0\.1:\d+\ndelivered 2 lines\ntea is down to 7\ntea: 7\nrice: 4\nNOT_FOUND: no salt was ever delivered\nstopped\n$/,
  websocket:
    /^root: 9\nsum: 6\ntotal: 1\ntotal: 3\ntotal: 6\nOUT_OF_RANGE: -1 has no real root\ncount: 1\ncount: 2\nthe server stopped counting\n$/,
};

for (const [name, printed] of Object.entries(PRINTED)) {
  t.test(`the ${name} example generates, compiles, runs and exits`, async (t) => {
    const project = copyExample(name);
    t.equal(project.cli(["generate"]).stderr, "");
    t.equal(project.node([dependency("typescript/bin/tsc")]).stdout, "");
    t.match(project.cli(["check"]), { status: 0 });
    t.match(project.node(["--import", "tsx", "main.ts"]), { status: 0, stdout: printed, stderr: /^$/ });
  });
}
