import { hasTag, isBytes } from "../wire/platform.js";
import { utf8ToText } from "../wire/utf8.js";
import { type Check, type Payload, rejectType, report, reportSets, reportSize, rulesApply } from "./check.js";
import { reportPattern, type SequenceRules } from "./strings.js";

type Bytes = readonly number[];

type Format = "ip" | "ipv4" | "ipv6" | "uuid";

const FORMAT_LENGTHS: Record<Format, number[]> = { ip: [4, 16], ipv4: [4], ipv6: [16], uuid: [16] };

export interface BytesRules extends SequenceRules<Bytes> {
  readonly format?: Format;
}

/** Checks `bytes` and their rules. A view of more memory, such as a small Buffer, is replaced by a copy. */
export function checkBytes(rules?: BytesRules): Check<unknown> {
  return (payload) => {
    const { value } = payload;
    if (!isBytes(value)) return rejectType(payload, "Uint8Array");
    if (rules && rulesApply(payload, rules, value.length === 0)) reportBytes(payload, rules, value);
    const ownsMemory = value.buffer.byteLength === value.length && hasTag(value.buffer, "ArrayBuffer");
    // Unlike a Buffer's own `slice`, this one copies.
    if (!ownsMemory) payload.value = Uint8Array.prototype.slice.call(value);
  };
}

/** For `$unknown`, which a spread may have set to `undefined`. */
export function checkUnknown(payload: Payload<unknown>): void {
  if (payload.value !== undefined) checkBytes()(payload);
}

export function toHex(bytes: Bytes | Uint8Array): string {
  return `0x${Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

function reportBytes(payload: Payload<unknown>, rules: BytesRules, value: Uint8Array): void {
  const { prefix, suffix, contains, pattern, format } = rules;
  const { length } = value;
  const isAt = (part: Bytes, start: number): boolean => part.every((byte, index) => value[start + index] === byte);
  const fail = (verb: string, part: Bytes): void => report(payload, `Invalid bytes: must ${verb} ${toHex(part)}`);
  reportSets(payload, rules, (candidate) => candidate.length === length && isAt(candidate, 0), toHex);
  reportSize(payload, "bytes", length, rules.len, rules.len);
  reportSize(payload, "bytes", length, rules.minLen, rules.maxLen);
  if (prefix && !isAt(prefix, 0)) fail("start with", prefix);
  if (suffix && !isAt(suffix, length - suffix.length)) fail("end with", suffix);
  if (contains?.length && !value.some((_, start) => isAt(contains, start))) fail("include", contains);
  if (pattern) reportPattern(payload, pattern, utf8ToText(value));
  if (format && !FORMAT_LENGTHS[format].includes(length)) report(payload, { code: "invalid_format", format });
}
