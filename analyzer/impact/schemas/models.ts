// Builds the model of each version under today's settings, which decide the names in TypeScript and what is required.
import { createFileRegistry } from "@bufbuild/protobuf";
import type { Config } from "../../../generator/config/schema.js";
import { configureHook } from "../../../generator/customizers/run.js";
import { link } from "../../../generator/load/link.js";
import type { Descriptors } from "../../../generator/load/load.js";
import { type BuildOptions, buildModel } from "../../../generator/model/build.js";
import { InputError } from "../../../support/errors.js";
import type { Schemas, Versions } from "../compare/change.js";

/** `config` has absolute paths, and stands in `folder`. Without `before`, there was no schema yet. */
export async function buildVersions(
  before: Descriptors | undefined,
  after: Descriptors,
  config: Config,
  folder: string,
): Promise<Versions> {
  // A rule may name an element that only one of the versions has.
  const options = { configure: await configureHook(config.customize ?? [], folder), partial: true };
  return {
    after: schemasOf(after, config, options),
    before: before
      ? oldSchemasOf(before, config, options)
      : { files: [], inputs: new Set(), registry: createFileRegistry() },
  };
}

function schemasOf(descriptors: Descriptors, config: Config, options: BuildOptions): Schemas {
  const { files } = buildModel(descriptors, config, options);
  return { files, inputs: new Set(descriptors.inputs), registry: link(descriptors).registry };
}

/** Leaves out the rules that do not fit the old schemas, such as `convert: "date"` on what was then a string. */
function oldSchemasOf(descriptors: Descriptors, config: Config, options: BuildOptions): Schemas {
  const attempt = (rules: Config["rules"], given: BuildOptions): Schemas | undefined => {
    try {
      return schemasOf(descriptors, { ...config, rules }, given);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };
  const whole = attempt(config.rules, options);
  if (whole) return whole;
  const plain = { partial: true };
  const rules = config.rules?.filter((rule) => attempt([rule], plain));
  return attempt(rules, options) ?? attempt(rules, plain) ?? schemasOf(descriptors, {}, plain);
}
