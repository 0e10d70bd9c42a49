// Random schemas under random settings.
import assert from "node:assert/strict";
import t from "tap";
import { drawBatch } from "../../../property/batch.ts";
import { check } from "../../../property/check.ts";
import { expected } from "../../../property/expected.ts";
import { drawMessage } from "../../../property/values.ts";

const seed = Number(process.env.SEED ?? 1);
const { project, builds } = await drawBatch(seed, { files: 2, randomConfigs: 4, zod: true });
for (const [index, { subjects }] of builds.entries()) {
  for (const subject of subjects) {
    const { file, name } = subject.model;
    subject.schema = (await project.import(`gen${index}/${file.name}.zod.ts`))[`${name}Schema`];
  }
}

const STRAYS = [
  ...[undefined, null, true, 0, -1, 0.5, 2 ** 31, 2 ** 53, 1e39, Number.NaN, -1n, 2n ** 63n, 2n ** 64n],
  ...[
    "",
    "1",
    "-1",
    "01",
    "true",
    "\ud800",
    [],
    [undefined],
    {},
    new Map(),
    new Date(0),
    new Date(9e14),
    new Uint8Array(1),
  ],
];

/** A copy with one change at some depth: a stray value, or a stray key. */
function damage(draw, value) {
  const isMap = value instanceof Map;
  const isOpen = isMap || Array.isArray(value) || value?.constructor === Object;
  const entries = isMap ? [...value] : isOpen ? Object.entries(value) : [];
  if (entries.length === 0 || draw.chance(0.1)) return draw.pick(STRAYS);
  const entry = draw.pick(entries);
  if (draw.chance(isMap ? 0.4 : 0.1)) entry[0] = draw.pick(STRAYS);
  else entry[1] = damage(draw, entry[1]);
  return isMap
    ? new Map(entries)
    : Array.isArray(value)
      ? entries.map(([, item]) => item)
      : Object.fromEntries(entries);
}

const counts = { whole: 0, damaged: 0 };

function property(draw, build, subject) {
  const { model, type, schema } = subject;
  const value = expected(model, drawMessage(draw, build, subject, { unknown: true }), draw.chance(0.5));
  const { data, error } = schema.safeParse(value);
  // The values are drawn with no regard for `required` where there is no presence.
  assert.deepEqual(error?.issues.filter(({ message }) => !/^Required|expected true$/.test(message)) ?? [], []);
  if (data === undefined) return;
  counts.whole++;
  assert.deepEqual(type.encode(data), type.encode(value));
  assert.ok(model.members.every(({ name }) => Object.hasOwn(data, name)));
  for (const damaged of draw.times(1, 20, () => schema.safeParse(damage(draw, value)))) {
    if (!damaged.success) continue;
    counts.damaged++;
    type.encode(damaged.data);
  }
}

t.test("a message of the generated type passes, and whatever passes encodes", async (t) => {
  for (const build of builds) t.equal(check(property, build, { seed, numRuns: 60 }), undefined, build.name);
  t.ok(counts.whole > 200 && counts.damaged > 100, "enough values passed", counts);
});

t.strictSame(project.tsc({ include: ["gen4", "gen5", "gen6", "gen7"], skipLibCheck: true }), [], "the schemas compile");
