import { fault, invalidValue } from "../wire/fault.js";
import { hasTag } from "../wire/platform.js";
import type { Converter } from "../wire/table.js";

/** The years 1 to 9999, which is all that a Timestamp may hold. */
const EARLIEST_MS = -62_135_596_800_000;
const LATEST_MS = 253_402_300_799_999;

/** A `Timestamp` as a `Date`. A `Date` holds milliseconds, so decoding drops what is finer. */
export const date: Converter<Date, { seconds: bigint; nanos: number }> = {
  decode({ seconds, nanos }) {
    const ms = Number(seconds) * 1000 + Math.floor(nanos / 1e6);
    if (nanos < 0 || nanos > 999_999_999 || ms < EARLIEST_MS || ms > LATEST_MS) {
      throw fault(0, "is not a valid Timestamp", { subject: `${seconds} s and ${nanos} ns` });
    }
    return new Date(ms);
  },
  encode(value) {
    if (!hasTag(value, "Date")) throw invalidValue(0, value, "a Date");
    const ms = value.getTime();
    if (Number.isNaN(ms)) throw fault(0, "the value is an Invalid Date");
    if (ms < EARLIEST_MS || ms > LATEST_MS) {
      throw fault(0, "is not a valid Date of the years 1 to 9999", { subject: value.toISOString() });
    }
    const seconds = Math.floor(ms / 1000);
    return { seconds: BigInt(seconds), nanos: (ms - seconds * 1000) * 1e6 };
  },
};
