// What impact prints. Text from schemas and code must stay text in every format.
import t from "tap";
import { github, pretty } from "../../../dist/cli/impact/formats.js";
import { markdown } from "../../../dist/cli/impact/markdown.js";
import { root } from "../../support/project.ts";

process.chdir(root);

const place = { kind: "drops", file: "src/row.ts", line: 3, column: 10, code: "function toRow(order: Order) {" };
const added = {
  change: "added",
  element: "shop.Order.gift",
  description: "A new field: bool gift = 7.",
  breaksWire: false,
  places: [place],
};
const removed = {
  change: "removed",
  element: "shop.Order.note",
  description: "It is gone.",
  breaksWire: true,
  schema: "proto/shop.proto",
  places: [],
};
const report = (entries, rest = {}) => ({ entries, warnings: [], against: "main", allowBreaking: false, ...rest });
const DROPS = "This function reads most of the message's other fields, but not the new one.";

t.equal(
  pretty(report([added, removed])),
  `added shop.Order.gift
  A new field: bool gift = 7.
  drops    src/row.ts:3:10  function toRow(order: Order) {

removed shop.Order.note: breaks stored or sent data
  It is gone.

drops: ${DROPS}

2 changes against main. 1 breaks stored or sent data. 1 place in the code to look at.
`,
);

t.equal(
  markdown(report([added, removed], { warnings: ["Stale."] })),
  `## Schema changes

2 changes against \`main\`. 1 breaks stored or sent data. 1 place in the code to look at, but see the warning.

> **Warning:** \`Stale.\`

### \`shop.Order.note\` removed: **breaks stored or sent data**

It is gone.

### \`shop.Order.gift\` added

A new field: bool gift = 7.

- **drops** \`src/row.ts:3:10\` \`function toRow(order: Order) {\`

---

- **drops**: ${DROPS}
`,
);

t.equal(
  github(report([added, removed])),
  `::notice title=strictproto%3A added shop.Order.gift::added shop.Order.gift. A new field: bool gift = 7.
::warning file=src/row.ts,line=3,col=10,title=strictproto drops::shop.Order.gift was added. ${DROPS}
::error file=proto/shop.proto,title=strictproto%3A removed shop.Order.note::removed shop.Order.note breaks stored or sent data. It is gone.
`,
);
t.match(github(report([removed], { allowBreaking: true })), /^::warning /, "an allowed break is no error");
t.equal(markdown(report([])), "## Schema changes\n\nNo changes to the schemas against `main`.\n");

t.test("text from schemas stays text", async (t) => {
  const markup = "<img src=x> @team [a](b) `` ` **b** | #1 \u001b[2J\n::error::x\n# h";
  const entry = {
    ...added,
    element: "shop.__init__._a_",
    description: `Its default went from "" to ${JSON.stringify(markup)}, in __init__.`,
    places: [{ ...place, file: "src/[id]/`a`.ts", code: markup }],
  };
  const all = report([entry], { against: "<b>", warnings: [markup] });
  const outsideSpans = markdown(all).replace(/(?<!`)(`+)(?!`).*?(?<!`)\1(?!`)/g, "");
  t.strictSame(outsideSpans.match(/img|team|init|[<@[`_|]/g), null, "Markdown");
  t.notMatch(pretty(all), "\u001b", "a terminal");
  t.strictSame(github(all).match(/^::\w+/gm), ["::warning", "::notice", "::warning"], "workflow commands");
});

t.test("a comment fits GitHub's limit, and says what it leaves out", async (t) => {
  const many = Array.from({ length: 500 }, () => ({ ...added, places: Array(100).fill(place) }));
  const text = markdown(report([...many, removed]));
  t.ok(text.length < 65_536);
  t.match(text, "`shop.Order.note` removed", "what breaks data is never left out");
  t.match(text, "- and 70 more places");
  t.match(text, /There is no room for \d+ more changes/);
});
