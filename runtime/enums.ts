import { tableOf, type Unrecognized } from "./wire/enum.js";
import { DecodeError, EncodeError } from "./wire/errors.js";
import { show } from "./wire/fault.js";
import type { AnyEnumType } from "./wire/table.js";
import { isInt32 } from "./wire/write-scalars.js";

type NameOf<Enum> = Enum[keyof Enum & string];
type IfClosed<Enum, Then, Else> = typeof Symbol.species extends keyof Enum ? Then : Else;

/** The number that the schema gives an enum's value. Throws an `EncodeError` if the enum has no such value. */
export function enumToNumber<Enum extends AnyEnumType>(
  type: Enum,
  value: NoInfer<NameOf<Enum> | IfClosed<Enum, never, Unrecognized>>,
): number {
  const { numbers, unnamed, typeName } = tableOf(type);
  const number = unnamed === "open" && isInt32(value) ? value : numbers.get(value as string);
  if (number === undefined) throw new EncodeError(`${show(value)} is not a value of ${typeName}`, { code: "invalid" });
  return number;
}

/**
 * The enum's value with this number. For a number that has no name, an open enum gives the number as `Unrecognized`,
 * and a closed enum gives `undefined`. Throws a `DecodeError` if the number is not an int32.
 */
export function enumFromNumber<Enum extends AnyEnumType>(
  type: Enum,
  number: number,
): NameOf<Enum> | IfClosed<Enum, undefined, Unrecognized> {
  const { names, unnamed, typeName } = tableOf(type);
  if (!isInt32(number)) throw new DecodeError(`${typeName}: ${show(number)} is not an int32`, { code: "invalid" });
  return (names[number] ?? (unnamed === "open" ? number : undefined)) as NameOf<Enum>;
}
