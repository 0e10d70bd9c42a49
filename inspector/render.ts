// Turns the bytes of one message into text.
import { toJsonString } from "../runtime/json/to-json.js";
import { toText } from "../runtime/text/to-text.js";
import { EncodeError } from "../runtime/wire/errors.js";
import { InputError } from "../support/errors.js";
import type { Frame } from "./bytes/frames.js";
import type { Mismatches } from "./dynamic/mismatches.js";
import { DynamicTypes } from "./dynamic/types.js";
import type { DecodeFlags } from "./flags.js";
import { findType, indexesOf } from "./schema/find-type.js";
import { loadSchemas } from "./schema/load.js";

/** Its text ends with a line break, unless it is empty. */
export type Render = (frame: Frame) => string;

export async function typedRenderer(
  name: string,
  flags: DecodeFlags,
  indent: number,
  mismatches: Mismatches,
  warn: (text: string) => void,
): Promise<Render> {
  const found = findType(await loadSchemas(flags, warn), name, warn);
  const types = new DynamicTypes(found.schemas, mismatches);
  const type = types.typeOf(found.message);
  const options = {
    registry: types.registry,
    complete: flags.complete,
    prettySpaces: indent,
    printUnknownFields: true,
  };
  const expected = flags.framing === "confluent" ? indexesOf(found).join(", ") : undefined;
  return ({ bytes, indexes }) => {
    if (indexes !== undefined && indexes.join(", ") !== expected) {
      mismatches.add(
        `the header's message indexes are [${indexes.join(", ")}], but ${type.typeName} is [${expected}] in ` +
          `${found.message.file.fullName}. Is this the right type?`,
      );
    }
    const message = type.decode(bytes);
    if (flags.format === "text") return toText(type, message, options);
    try {
      return `${toJsonString(type, message, options)}\n`;
    } catch (error) {
      if (!(error instanceof EncodeError)) throw error;
      // If that fails too, the data is at fault, and not the format.
      toText(type, message, options);
      throw new InputError(`JSON cannot show it, so try --format text: ${error.message}`, { cause: error });
    }
  };
}
