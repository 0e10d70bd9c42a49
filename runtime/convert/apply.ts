import { type Fault, fault, isFault, missingField } from "../wire/fault.js";
import type { Converter } from "../wire/table.js";

/**
 * The type that a user's converter gives. The constraint has tsc check that the converter fits the field's `Wire` type.
 * `skipLibCheck` turns that check off in a `.d.ts`, so a converter that does not fit also makes the field unusable.
 */
export type Converted<C extends Fitting<C, Wire>, Wire> = [C] extends [Fitting<C, Wire>]
  ? Decoded<C>
  : { "the converter does not fit this field": never };

type Fitting<C, Wire> = ForWire<Wire> & RoundTrip<Decoded<C>>;
type Decoded<C> = C extends { decode: (wire: never) => infer T } ? T : never;
type ForWire<Wire> = { decode: (wire: Wire) => unknown; encode: (value: never) => Wire };
/** `encode` must take all that `decode` gives. That cannot be `undefined`, which stands for a missing field. */
type RoundTrip<T> = { decode: (wire: never) => Exclude<T, undefined>; encode: (value: T) => unknown };

/** Converts a wire value for the program. `number` is the field's, or 0 for an element. An unset field stays unset. */
export function decodeAs<T>(number: number, converter: Converter, wire: unknown): T {
  try {
    return (wire === undefined ? wire : converter.decode(wire)) as T;
  } catch (error) {
    throw { ...asFault(number, error), provisional: true };
  }
}

/** Converts the program's value for the wire. `number` is the field's, or 0 for an element. */
export function encodeAs<Wire>(number: number, converter: Converter, value: unknown): Wire {
  if (value === undefined) throw missingField(number * 8);
  try {
    return converter.encode(value) as Wire;
  } catch (error) {
    throw asFault(number, error);
  }
}

/** A built-in converter throws a fault, whose last step is a placeholder for the field. A user's may throw anything. */
function asFault(number: number, error: unknown): Fault {
  if (isFault(error)) return { ...error, path: [...error.path.slice(0, -1), number] };
  // The text may quote the value, so it is the part that a redacted field hides.
  return fault(number * 8, "(thrown by the field's converter)", {
    code: "converter",
    subject: thrownText(error),
    cause: error,
  });
}

/** The message of an error from any realm, or else the thrown value as text. */
export function thrownText(error: unknown): string {
  const message = (error as Partial<Error> | undefined)?.message;
  return typeof message === "string" ? message : String(error);
}

/** Two converters in a row. `inner` is the one nearer to the wire. */
export function chain(inner: Converter, outer: Converter): Converter {
  return { decode: (wire) => outer.decode(inner.decode(wire)), encode: (value) => inner.encode(outer.encode(value)) };
}
