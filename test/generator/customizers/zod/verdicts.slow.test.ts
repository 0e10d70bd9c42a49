import { create, fromBinary, toBinary } from "@bufbuild/protobuf";
import { createValidator } from "@bufbuild/protovalidate";
import fc from "fast-check";
import t from "tap";
import { BOX_SOURCE } from "../../../property/settings.ts";
import { hex } from "../../../support/project.ts";
import { drawCases, SHARED } from "./rule-cases.ts";
import { RuledProject, schema } from "./validate.ts";

const seed = Number(process.env.SEED ?? 1);
const cases = drawCases(seed, 500);
const messages = cases.map(({ body }, index) => `message M${index} { ${body} }`);
const project = new RuledProject({ "proto/t.proto": schema([SHARED, ...messages].join("\n")), "box.ts": BOX_SOURCE });
const registry = await project.registry();
const validator = createValidator({ registry });

const samples = cases.flatMap(({ body, values }, index) => {
  const type = registry.getMessage(`t.M${index}`);
  return fc.sample(values, { seed: seed + index, numRuns: 20, unbiased: true }).map((init) => {
    const bytes = toBinary(type, create(type, init));
    return { name: type.name, body, bytes, verdict: validator.validate(type, fromBinary(type, bytes)) };
  });
});

const CONFIGS = {
  "the defaults": {},
  "strings, records and the built-in conversions": {
    int64: "string",
    maps: "record",
    redact: true,
    rules: ["date", "unwrap"].map((convert) => ({ match: ".", convert })),
  },
  "numbers, custom converters and generated well-known types": {
    int64: "number",
    maps: "sorted",
    wellKnownTypes: "generate",
    rules: [{ match: "f", convert: { from: project.path("box.js"), name: "box" } }],
  },
};

const passing = samples.filter(({ verdict }) => verdict.kind === "valid").length / samples.length;
t.ok(passing > 0.3 && passing < 0.7, "protovalidate both passes and fails the samples", { passing });

for (const [index, [title, config]] of Object.entries(CONFIGS).entries()) {
  await t.test(`the verdicts are protovalidate's with ${title}`, async (t) => {
    const generated = await project.build(config, `gen${index}`);
    const verdictOf = ({ name, bytes }) => {
      try {
        return generated[`${name}Schema`].safeParse(generated[name].decode(bytes));
      } catch (error) {
        // What is required in the type fails sooner.
        if (error.name === "DecodeError") return { success: false, error };
        throw error;
      }
    };
    const differences = samples.flatMap((sample) => {
      const { success, error } = verdictOf(sample);
      const { body, bytes, verdict } = sample;
      return success === (verdict.kind === "valid")
        ? []
        : [`${body} ${hex(bytes)}: ${error?.issues?.[0].message ?? error ?? verdict.error}`];
    });
    t.strictSame(differences.slice(0, 8), []);
    t.strictSame(generated.warnings, []);
  });
}

t.strictSame(project.tsc({ skipLibCheck: true }).slice(0, 8), [], "the schemas compile");
