// The converters that `strictproto derive` puts between the wire and the user's own types.
import { fault, invalidValue } from "../wire/fault.js";
import type { Converter } from "../wire/table.js";
import { unwrap } from "./scalars.js";

/** A union of string literals or a TypeScript enum, from pairs of a value and its name in the proto enum. */
export function literals(
  pairs: readonly (readonly [literal: string | number, name: string])[],
): Converter<string | number, string> {
  const names = new Map(pairs);
  const byName = new Map(pairs.map(([literal, name]) => [name, literal]));
  return {
    decode(name) {
      const literal = byName.get(name);
      if (literal === undefined) throw fault(0, "stands for none of the type's literals", { subject: `${name}` });
      return literal;
    },
    encode(literal) {
      const name = names.get(literal);
      if (name === undefined) throw invalidValue(0, literal, `one of ${JSON.stringify([...names.keys()])}`);
      return name;
    },
  };
}

/** An optional list or map, which the wire has inside a message. */
export const unwrapped: Converter = /* @__PURE__ */ unwrap();

/** For a value whose type is only spelled another way. */
export const unchanged: Converter = { decode: (wire) => wire, encode: (value) => value };
