import t from "tap";
import { KINDS, placesOf, placesProject } from "./places-project.ts";

const project = placesProject();
t.equal(project.cli(["generate"]).status, 0);
const { status, stdout, stderr } = project.cli(["impact", "--against", "old", "--format", "json"]);
t.equal(status, 1);
t.match(stderr, /^\d+ changes against old\. 5 break stored or sent data\. \d+ places in the code to look at\.\n$/);
const entries = JSON.parse(stdout);

for (const kind of KINDS) {
  const { marked, found } = placesOf(kind, entries);
  t.ok(marked.length > 5);
  t.strictSame(found, marked, `${kind}: finds the marked lines, and leaves the others alone`);
}

t.strictSame(
  entries.find(({ element }) => element === "shop.v1.User.zip"),
  {
    change: "retyped",
    element: "shop.v1.User.zip",
    breaksWire: true,
    places: [{ kind: "uses", file: "app/uses.ts", line: 18, column: 48 }],
  },
  "an entry has these keys, and counts from 1",
);
