// The well-known types that JSON writes as one string.
import { checkDuration, checkTimestamp } from "../reflect/time.js";
import { misfit } from "../wire/fault.js";
import { lowerCamel } from "../wire/lower-camel.js";

type Time = [seconds: bigint, nanos: number];

const TIMESTAMP = /^(\d{4})-(\d\d)-(\d\d)T(\d\d):([0-5]\d):([0-5]\d)(?:\.(\d{1,9}))?(?:Z|([+-])(\d\d):([0-5]\d))$/;
const DURATION = /^(-?)0*?(\d{1,12})(?:\.(\d{1,9}))?s$/;

/** The calendar repeats after 400 years. Going that far ahead keeps `Date.UTC` from reading the year 99 as 1999. */
const CYCLE_SECONDS = 146_097 * 86_400;

export function formatTimestamp(seconds: bigint, nanos: number): string {
  checkTimestamp(seconds, nanos);
  const date = new Date(Number(seconds) * 1000);
  const day = `${`${date.getUTCFullYear()}`.padStart(4, "0")}-${two(date.getUTCMonth() + 1)}-${two(date.getUTCDate())}`;
  return `${day}T${two(date.getUTCHours())}:${two(date.getUTCMinutes())}:${two(date.getUTCSeconds())}${fraction(nanos)}Z`;
}

export function parseTimestamp(json: unknown): Time {
  const parts = typeof json === "string" ? TIMESTAMP.exec(json) : null;
  if (parts) {
    const part = (index: number): number => Number(parts[index] ?? 0);
    const [year, month, day] = [part(1) + 400, part(2) - 1, part(3)];
    const midnight = Date.UTC(year, month, day);
    const isDay = month >= 0 && month < 12 && day > 0 && (day < 29 || midnight < Date.UTC(year, month + 1));
    if (isDay && part(4) < 24 && part(9) < 24) {
      const offset = (part(9) * 60 + part(10)) * (parts[8] === "-" ? -60 : 60);
      const seconds = BigInt(midnight / 1000 - CYCLE_SECONDS + part(4) * 3600 + part(5) * 60 + part(6) - offset);
      const nanos = nanosOf(parts[7]);
      checkTimestamp(seconds, nanos);
      return [seconds, nanos];
    }
  }
  throw misfit(0, json, 'a Timestamp such as "2024-05-17T09:30:00Z"');
}

export function formatDuration(seconds: bigint, nanos: number): string {
  checkDuration(seconds, nanos);
  return `${seconds === 0n && nanos < 0 ? "-" : ""}${seconds}${fraction(Math.abs(nanos))}s`;
}

export function parseDuration(json: unknown): Time {
  const parts = typeof json === "string" ? DURATION.exec(json) : null;
  if (!parts) throw misfit(0, json, 'a Duration such as "1.5s"');
  const seconds = BigInt(`${parts[1]}${parts[2]}`);
  const nanos = parts[1] ? 0 - nanosOf(parts[3]) : nanosOf(parts[3]);
  checkDuration(seconds, nanos);
  return [seconds, nanos];
}

export function formatFieldMask(paths: readonly unknown[]): string {
  return Array.from(paths, (path) => {
    // Anything else would not come back from lowerCamel as it was.
    if (typeof path === "string" && path !== "" && !/[^a-z\d_.]|_(?![a-z])/.test(path)) return lowerCamel(path);
    throw misfit(0, path, "a path that JSON can hold: it must be in lower_snake_case");
  }).join(",");
}

export function parseFieldMask(json: unknown): string[] {
  if (typeof json !== "string" || /[^a-zA-Z\d.,]/.test(json)) {
    throw misfit(0, json, 'a FieldMask such as "user.displayName,photo"');
  }
  const paths = json.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`).split(",");
  return paths.filter((path) => path !== "");
}

function two(value: number): string {
  return value < 10 ? `0${value}` : `${value}`;
}

/** With no, three, six or nine digits. */
function fraction(nanos: number): string {
  if (nanos === 0) return "";
  return `.${`${1e9 + nanos}`.slice(1, nanos % 1e6 === 0 ? 4 : nanos % 1e3 === 0 ? 7 : 10)}`;
}

function nanosOf(digits: string | undefined): number {
  return digits === undefined ? 0 : Number(digits.padEnd(9, "0"));
}
