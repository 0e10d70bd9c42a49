// The ranges that timestamp.proto and duration.proto state.
import { fault } from "../wire/fault.js";
import { isInt32 } from "../wire/write-scalars.js";

/** The years 1 to 9999. */
const EARLIEST = -62_135_596_800n;
const LATEST = 253_402_300_799n;
/** Ten thousand years. */
const LONGEST = 315_576_000_000n;

export function checkTimestamp(seconds: bigint, nanos: number): void {
  if (seconds >= EARLIEST && seconds <= LATEST && isInt32(nanos) && nanos >= 0 && nanos < 1e9) return;
  throw fault(0, "is not a valid Timestamp of the years 1 to 9999", { subject: `${seconds} s and ${nanos} ns` });
}

export function checkDuration(seconds: bigint, nanos: number): void {
  const signsAgree = nanos < 0 ? seconds <= 0n : nanos === 0 || seconds >= 0n;
  if (seconds >= -LONGEST && seconds <= LONGEST && isInt32(nanos) && Math.abs(nanos) < 1e9 && signsAgree) return;
  throw fault(0, "is not a valid Duration of up to 10,000 years", { subject: `${seconds} s and ${nanos} ns` });
}
