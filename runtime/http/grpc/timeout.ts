// `grpc-timeout`: at most eight digits and a unit.
import { malformed } from "../common/frames.js";

const MILLISECONDS = { H: 3_600_000, M: 60_000, S: 1000, m: 1, u: 1e-3, n: 1e-6 };

/** `ms` is whole, and at most the 24 days that a call's timeout can be. */
export function formatGrpcTimeout(ms: number): string {
  return ms < 1e8 ? `${ms}m` : `${Math.ceil(ms / 1000)}S`;
}

/** In milliseconds. */
export function parseGrpcTimeout(text: string): number {
  // grpc-js rounds some timeouts up to a ninth digit.
  if (!/^\d{1,9}[HMSmun]$/.test(text)) throw malformed("grpc-timeout must be a number and a unit, such as 100m");
  return Number(text.slice(0, -1)) * MILLISECONDS[text.slice(-1) as keyof typeof MILLISECONDS];
}
