// How the keys of a message are named in the generated code, by our engine or by ts-proto.
import type { Config } from "../../../generator/config/schema.js";
import type { Field, Oneof } from "../../../generator/model/model.js";

export interface Naming {
  readonly keyOf: (member: Field | Oneof) => string;
  /** Each field of a oneof is a key of its own, as ts-proto has it by default. */
  readonly hasFlatOneofs: boolean;
  /** Whether enums, oneofs, services and extensions have the shapes that the search knows. */
  readonly isOwnEngine: boolean;
}

/** `folder` is where the config stands. */
export async function namingOf(config: Config, folder: string): Promise<Naming> {
  if (config.tsProto === undefined) return { keyOf: ({ name }) => name, hasFlatOneofs: false, isOwnEngine: true };
  const [{ findTsProto }, { optionsOf, resolveOptions }] = await Promise.all([
    import("../../../generator/ts-proto/installed.js"),
    import("../../../generator/ts-proto/options.js"),
  ]);
  const tsProto = findTsProto(folder);
  const options = resolveOptions(optionsOf(config, tsProto), tsProto);
  return {
    keyOf: (member) =>
      options.useJsonName && member.kind === "field"
        ? member.jsonName
        : tsProto.maybeSnakeToCamel(member.protoName, options),
    hasFlatOneofs: options.oneof === "properties",
    isOwnEngine: false,
  };
}
