// Timestamp and Duration, which JSON writes as one string.
import { checkDuration, checkTimestamp } from "../reflect/time.js";
import { invalidJson } from "./invalid.js";

type Time = [seconds: bigint, nanos: number];

const TIMESTAMP =
  /^\d{4}-\d\d-\d\dT(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,9})?(?:Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)$/;
const DURATION = /^-?\d+(?:\.\d{1,9})?s$/;

/** The calendar repeats after 400 years. Going that far ahead keeps `Date.UTC` from reading the year 99 as 1999. */
const CYCLE_SECONDS = 146_097 * 86_400;

export function formatTimestamp(seconds: bigint, nanos: number): string {
  checkTimestamp(seconds, nanos);
  const date = new Date(Number(seconds) * 1000);
  const day = `${`${date.getUTCFullYear()}`.padStart(4, "0")}-${two(date.getUTCMonth() + 1)}-${two(date.getUTCDate())}`;
  return `${day}T${two(date.getUTCHours())}:${two(date.getUTCMinutes())}:${two(date.getUTCSeconds())}${fraction(nanos)}Z`;
}

export function parseTimestamp(json: unknown): Time {
  if (typeof json === "string" && TIMESTAMP.test(json)) {
    const [year, month, day] = [digits(json, 0, 4) + 400, digits(json, 5, 7) - 1, digits(json, 8, 10)];
    const midnight = Date.UTC(year, month, day);
    if (month >= 0 && month < 12 && day > 0 && (day < 29 || midnight < Date.UTC(year, month + 1))) {
      const zone = json.length - (json.endsWith("Z") ? 1 : 6);
      const offset = json[zone] === "Z" ? 0 : minutes(json, zone + 1) * (json[zone] === "-" ? -1 : 1);
      const seconds = BigInt(
        midnight / 1000 - CYCLE_SECONDS + (minutes(json, 11) - offset) * 60 + digits(json, 17, 19),
      );
      const nanos = nanosIn(json, 20, zone);
      checkTimestamp(seconds, nanos);
      return [seconds, nanos];
    }
  }
  throw invalidJson(json, 'a Timestamp such as "2024-05-17T09:30:00Z"');
}

export function formatDuration(seconds: bigint, nanos: number): string {
  checkDuration(seconds, nanos);
  return `${seconds === 0n && nanos < 0 ? "-" : ""}${seconds}${fraction(Math.abs(nanos))}s`;
}

export function parseDuration(json: unknown): Time {
  if (typeof json !== "string" || !DURATION.test(json)) throw invalidJson(json, 'a Duration such as "1.5s"');
  const sign = json.startsWith("-") ? -1 : 1;
  const end = json.length - 1;
  const point = json.includes(".") ? json.indexOf(".") : end;
  const whole = digits(json, sign < 0 ? 1 : 0, point);
  if (!Number.isSafeInteger(whole)) throw invalidJson(json, "a valid Duration of up to 10,000 years");
  const seconds = BigInt(sign * whole);
  const nanos = (sign * nanosIn(json, point + 1, end)) | 0;
  checkDuration(seconds, nanos);
  return [seconds, nanos];
}

function two(value: number): string {
  return value < 10 ? `0${value}` : `${value}`;
}

/** With no, three, six or nine digits. */
function fraction(nanos: number): string {
  if (nanos === 0) return "";
  return `.${`${1e9 + nanos}`.slice(1, nanos % 1e6 === 0 ? 4 : nanos % 1e3 === 0 ? 7 : 10)}`;
}

function digits(text: string, start: number, end: number): number {
  let value = 0;
  for (let i = start; i < end; i++) value = value * 10 + text.charCodeAt(i) - 0x30;
  return value;
}

/** Reads `hh:mm`. */
function minutes(text: string, start: number): number {
  return digits(text, start, start + 2) * 60 + digits(text, start + 3, start + 5);
}

function nanosIn(text: string, start: number, end: number): number {
  let nanos = digits(text, start, end);
  for (let i = end - start; i < 9; i++) nanos *= 10;
  return nanos;
}
