import { basename } from "node:path";
import { check } from "strictproto";
import t from "tap";
import { dependency } from "../../support/project.ts";
import * as any from "./cases/any.ts";
import * as cast from "./cases/cast.ts";
import * as defaults from "./cases/defaults.ts";
import * as excess from "./cases/excess.ts";
import * as reserved from "./cases/reserved.ts";
import * as stream from "./cases/stream.ts";
import { FILES, PRELUDE } from "./cases/support.ts";
import * as suppressed from "./cases/suppressed.ts";
import { shop, tsconfig } from "./shop.ts";

const JS_PRELUDE = 'import { Customer } from "./gen/shop.pb.js";\n';

const all = Object.entries({ cast, any, excess, defaults, reserved, stream, suppressed }).flatMap(
  ([rule, { finds, leaves }]) =>
    [...finds, ...leaves].map((code, index) => {
      const extension = /\/\/(\.\w+)$/.exec(code)?.[1] ?? ".ts";
      const text = (extension.endsWith("js") ? JS_PRELUDE : PRELUDE) + code;
      const before = text.split("»")[0].split("\n");
      const expected = index < finds.length ? [`${rule} ${before.length}:${before.at(-1).length + 1}`] : [];
      return { rule, code, expected, file: `${rule}${index}${extension}`, text: text.replace("»", "") };
    }),
);

const project = shop({
  ...FILES,
  ...Object.fromEntries(all.map(({ file, text }) => [file, text])),
  "unchecked.ts": `// @ts-nocheck\n${PRELUDE}const a: Customer = {};\ngreet({});`,
  "unchecked-plain.ts": `// @ts-nocheck\n${PRELUDE}const a: number = order.id;`,
  "tsconfig.json": tsconfig({ checkJs: true, noEmit: true, jsx: "preserve", types: ["node"] }),
});
const { findings, errors } = await check({ projects: [project.dir] });
const foundIn = (name) => findings.filter(({ file }) => basename(file) === name);
const places = (name) => foundIn(name).map(({ rule, line, column }) => `${rule} ${line}:${column}`);

t.test("tsc accepts every case", async (t) => {
  t.strictSame(project.node([dependency("typescript/bin/tsc")]).stdout.split("\n"), [""]);
  t.strictSame(errors, []);
});

for (const rule of new Set(all.map((one) => one.rule))) {
  t.test(rule, async (t) => {
    for (const { code, file, expected } of all.filter((one) => one.rule === rule)) {
      t.strictSame(places(file), expected, `${expected.length > 0 ? "finds" : "leaves"} ${code.replaceAll("\n", " ")}`);
    }
  });
}

t.test("@ts-nocheck is reported once, and only in a file that builds a message", async (t) => {
  t.strictSame(places("unchecked.ts"), ["suppressed 1:1"]);
  t.strictSame(places("unchecked-plain.ts"), []);
});

t.test("generated files and what the cases share are not reported", async (t) => {
  t.strictSame([...Object.keys(FILES), "shop.pb.ts"].flatMap(places), []);
});

t.test("a finding names the message, the fields at stake and the mend", async (t) => {
  const messageOf = (start) => foundIn(all.find(({ code }) => code.startsWith(start)).file)[0].message;
  const expected = {
    'const a = »{ name: "x" } as Customer;':
      /shop\.Customer.*forgotten here: vip, and any field added later\. Remove it/,
    "const a = »{ name: 1 } as unknown": /forgotten here: vip, and/,
    "const a = »{ body:": /shop\.Customer \(at \.body\).*here: vip,/,
    "const a: Customer = »JSON": /`any` is used as shop\.Customer.*here: name, vip, and.*decode, fromJson/,
    'const one = { name: "x", vip: true, nmae': /nmae is not a field of shop\.Customer.*Did you mean "name"\?/,
    "const make = (some: Partial<Omit": /Partial.*shop\.Customer.*here: vip, and/,
    "»fromJson(Customer, { name: text": /here: vip, and.*complete: true/,
    'import { Old } from "./legacy.js"; »Old.create': /create.* of Old .*here: id, count, and.*migrate/,
    "»// @ts-ignore\nconst a": /@ts-ignore .* shop\.Customer.*here: vip, and/,
  };
  for (const [start, pattern] of Object.entries(expected)) t.match(messageOf(start), pattern);
});
