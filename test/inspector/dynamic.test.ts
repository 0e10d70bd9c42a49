import fc from "fast-check";
import t from "tap";
import { Mismatches } from "../../inspector/dynamic/mismatches.ts";
import { DynamicTypes } from "../../inspector/dynamic/types.ts";
import { typedRenderer } from "../../inspector/render.ts";
import { findType } from "../../inspector/schema/find-type.ts";
import { loadSchemas } from "../../inspector/schema/load.ts";
import { fromText } from "../../runtime/text/from-text.ts";
import { bytes, hex, Project } from "../support/project.ts";
import { ALL_TEXT, FILES, OLD_TEXT } from "./schemas.ts";

const project = new Project(FILES);
const schema = [project.path("proto")];

t.test("on damaged input, a type made at run time does what generated code does", async (t) => {
  await project.generate();
  const schemas = await loadSchemas({ schema }, t.fail);
  const cases = [
    ["All", ALL_TEXT, (await project.import("gen/all.pb.ts")).All],
    ["Record", OLD_TEXT, (await project.import("gen/old.pb.ts")).Record],
  ];
  for (const [name, text, generated] of cases) {
    const types = new DynamicTypes(schemas);
    const dynamic = types.typeOf(findType(schemas, name, t.fail).message);
    const whole = dynamic.encode(fromText(dynamic, text, { registry: types.registry }));
    const outcome = (type, input) => {
      try {
        return hex(type.encode(type.decode(input)));
      } catch (error) {
        return error.message;
      }
    };
    let compared = 0;
    const damage = fc.tuple(fc.nat(whole.length - 1), fc.nat(255), fc.boolean());
    fc.assert(
      fc.property(damage, ([at, byte, isDoubled]) => {
        const input = Buffer.concat([whole.with(at, byte), ...(isDoubled ? [whole] : [])]);
        const expected = outcome(generated, input);
        // The command warns of these.
        if (expected.includes("required field")) return true;
        compared++;
        return outcome(dynamic, input) === expected;
      }),
      { seed: 7, numRuns: 1000 },
    );
    t.ok(compared > 500, name);
  }
});

t.test("data that does not fit", async (t) => {
  const show = async (type, ...inputs) => {
    const mismatches = new Mismatches();
    const render = await typedRenderer(type, { schema, format: "json", framing: "none" }, 0, mismatches, t.fail);
    return inputs.map((input) =>
      [render({ bytes: bytes(input) }).trim(), ...mismatches.take()].join(" | ").replace(/ Is this.*?\?/g, ""),
    );
  };
  t.strictSame(await show("Small", "0801 1801", "1801", "0a0141"), [
    '{"id":1} | all.v1.Small has an unknown field 3.',
    "{}",
    "{} | all.v1.Small.id has a value of another wire type, which counts as unknown field 1.",
  ]);
  t.strictSame(await show("Record", "0a00 2a020801 2a021002", "1009", "0a01ff", "0a00 aa06020801", "0a00 a00601"), [
    '{"id":"","part":{"a":1,"b":2}}',
    "{} | old.Record.level has a value that its enum lacks, which counts as unknown field 2. | the required field old.Record.id is missing.",
    '{"id":"\ufffd"} | old.Record.id is not valid UTF-8: U+FFFD is printed for the bad bytes. --raw shows them.',
    '{"id":"","[old.parts]":[{"a":1}]} | the required field old.Part.b is missing.',
    '{"id":""} | old.note has a value of another wire type, which counts as unknown field 100.',
  ]);
  t.strictSame(await show("All", "c20105 0801 120161", "c20104 0801 1005", "c20105 0a0161 1801"), [
    '{"byNumber":{"1":"a"}}',
    '{"byNumber":{"1":""}} | an entry of all.v1.All.by_number has a value of another wire type, which is left out.',
    '{"byNumber":{"0":""}} | an entry of all.v1.All.by_number has a key of another wire type, which is left out. | an entry of all.v1.All.by_number has an unknown field 3, which is left out.',
  ]);
  const any = `920214 0a0e${hex(Buffer.from("x/all.v1.Small"))} 12021801`;
  t.match(await show("All", any), [/"@type":"x\/all.v1.Small".* all.v1.Small has an unknown field 3/]);
  await t.rejects(show("Small", "1201ff"), /Small.name: invalid UTF-8/);
  await t.rejects(show("All", "8a0101 10 01"), /All.inner.n: the value is cut off/);
  await t.rejects(show("All", "ea0107 08ffffffffff7f"), /try --format text: all.v1.All.at: /);
});
