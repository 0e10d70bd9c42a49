import { thrownText } from "../convert/apply.js";
import { isFault } from "../wire/fault.js";
import { hasTag } from "../wire/platform.js";
import { asCheck, type Check, checkWithin, type Payload, reject, rejectType, type Schema } from "./check.js";
import { unlessRedacted } from "./redact.js";

export interface Encoder {
  encode(value: never): unknown;
}

/** A converted value passes if the converter encodes it, and the result passes `onWire`. */
export function checkConverted(converter: Encoder, onWire: Schema | Check<never> = () => {}): Check<unknown> {
  const check = asCheck(onWire);
  return (payload) => {
    if (payload.value === undefined) return rejectType(payload, "nonoptional");
    let wire: unknown;
    try {
      wire = converter.encode(payload.value as never);
    } catch (error) {
      return reject(payload, `Invalid input: ${reasonOf(error)}`);
    }
    // A path within the wire's value would lead nowhere in the converted one.
    checkWithin(payload, wire, check, () => []);
  };
}

/** Checks for a valid `Date`. `z.date()` would refuse one from another realm, as under Jest. */
export function checkDate(payload: Payload<unknown>): void {
  if (!hasTag(payload.value, "Date")) rejectType(payload, "date");
  else if (Number.isNaN((payload.value as Date).getTime())) {
    reject(payload, { code: "invalid_type", expected: "date", message: "Invalid input: the value is an Invalid Date" });
  }
}

function reasonOf(error: unknown): string {
  if (isFault(error)) return error.$fault.replace(/^is /, "");
  return unlessRedacted(thrownText(error));
}
