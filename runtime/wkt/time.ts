import { date } from "../convert/date.js";
import { checkDuration, checkTimestamp } from "../reflect/time.js";
import { invalidValue } from "../wire/fault.js";
import { fromMessage, toMessage } from "./explained.js";
import { Duration } from "./google/protobuf/duration.pb.js";
import { Timestamp } from "./google/protobuf/timestamp.pb.js";

/** The current time as a `Timestamp`, to the millisecond. */
export function timestampNow(): Timestamp {
  return timestampFromMs(Date.now());
}

/** A `Timestamp` from a `Date`. Throws an `EncodeError` for an Invalid Date, or one outside the years 1 to 9999. */
export function timestampFromDate(value: Date): Timestamp {
  return toMessage(Timestamp, () => date.encode(value));
}

/** A `Timestamp` as a `Date`, rounded down to a millisecond. Throws a `DecodeError` if it is not valid. */
export function timestampDate(timestamp: Timestamp): Date {
  return fromMessage(Timestamp, () => date.decode(timestamp));
}

/** A `Timestamp` from milliseconds since 1970. A fraction is kept, to the nanosecond. */
export function timestampFromMs(ms: number): Timestamp {
  return toMessage(Timestamp, () => {
    const { seconds, nanos } = split(ms);
    // Before 1970 too, nanos count forwards.
    const timestamp = nanos < 0 ? { seconds: seconds - 1n, nanos: nanos + 1e9 } : { seconds, nanos };
    checkTimestamp(timestamp.seconds, timestamp.nanos);
    return timestamp;
  });
}

/** A `Timestamp` as whole milliseconds since 1970, rounded down. */
export function timestampMs(timestamp: Timestamp): number {
  return timestampDate(timestamp).getTime();
}

/** A `Duration` from milliseconds. A fraction is kept, to the nanosecond. */
export function durationFromMs(ms: number): Duration {
  return toMessage(Duration, () => {
    const duration = split(ms);
    checkDuration(duration.seconds, duration.nanos);
    return duration;
  });
}

/** A `Duration` in milliseconds, with a fraction for what is finer. */
export function durationMs({ seconds, nanos }: Duration): number {
  fromMessage(Duration, () => checkDuration(seconds, nanos));
  return Number(seconds) * 1000 + nanos / 1e6;
}

/** Both parts have the sign of the whole. */
function split(ms: number): { seconds: bigint; nanos: number } {
  if (!Number.isFinite(ms)) throw invalidValue(0, ms, "a finite number of milliseconds");
  const total = BigInt(Math.trunc(ms)) * 1_000_000n + BigInt(Math.round((ms % 1) * 1e6));
  return { seconds: total / 1_000_000_000n, nanos: Number(total % 1_000_000_000n) };
}
