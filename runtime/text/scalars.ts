import { enumValue } from "../reflect/build.js";
import { shortestFloat } from "../reflect/float.js";
import { enumIn, type Slot } from "../reflect/layout.js";
import { checkScalar, fits, withArticle } from "../reflect/values.js";
import { fault } from "../wire/fault.js";
import type { AnyEnumType } from "../wire/table.js";
import { enumNumber } from "../wire/write-fields.js";
import { isInt32 } from "../wire/write-scalars.js";
import type { Scanner } from "./scanner.js";
import { quoteBytes, quoteString, readBytes, readString, startsString } from "./strings.js";

const INTEGER = /^(?:0[xX][\da-fA-F]+|0[0-7]*|[1-9]\d*)$/;
const DECIMAL = /^(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?[fF]?$/;

/** Reads a scalar or an enum. Gives `undefined` for an unknown value of an enum that is to be ignored. */
export function readScalar(scanner: Scanner, slot: Slot, ignoreUnknown: boolean): unknown {
  if (slot.kind === "string") return readString(scanner);
  if (slot.kind === "bytes") return readBytes(scanner);
  const expected = slot.kind === "enum" ? `a value of ${enumIn(slot).typeName}` : withArticle(slot.type as string);
  const negative = scanner.take("-");
  const name = scanner.identifier();
  const token = name ?? scanner.number();
  if (token === undefined) throw scanner.expected(expected);
  if (slot.kind === "enum" && name !== undefined && !negative) return enumValue(slot, name, ignoreUnknown);
  const value = parse(slot, token, negative);
  if (slot.kind === "enum" && isInt32(value)) return enumValue(slot, value, ignoreUnknown);
  if (slot.kind !== "enum" && fits(slot, value)) return value;
  throw fault(0, `is not ${expected}`, { subject: `${negative ? "-" : ""}${token.slice(0, 60)}` });
}

export function skipScalar(scanner: Scanner): void {
  if (startsString(scanner)) {
    readBytes(scanner);
    return;
  }
  scanner.take("-");
  if (scanner.identifier() !== undefined) return;
  const token = scanner.number() ?? "";
  if (!INTEGER.test(token) && !DECIMAL.test(token)) throw scanner.expected("a value");
}

/** Checks and writes a scalar or an enum. */
export function formatScalar(slot: Slot, value: unknown): string {
  if (slot.kind === "enum") {
    const number = enumNumber(0, slot.type as AnyEnumType, value);
    return enumIn(slot).names[number] ?? `${number}`;
  }
  checkScalar(slot, value);
  if (slot.kind === "string") return quoteString(value as string);
  if (slot.kind === "bytes") return quoteBytes(value as Uint8Array);
  if (slot.kind !== "float" && slot.kind !== "double") return `${value}`;
  const number = slot.kind === "float" ? shortestFloat(value as number) : (value as number);
  if (Number.isFinite(number)) return Object.is(number, -0) ? "-0" : `${number}`;
  return Number.isNaN(number) ? "nan" : number < 0 ? "-inf" : "inf";
}

function parse({ kind }: Slot, token: string, negative: boolean): unknown {
  if (kind === "float" || kind === "double") {
    const size = parseFloating(token);
    const number = size !== undefined && negative ? -size : size;
    return kind === "float" && number !== undefined ? Math.fround(number) : number;
  }
  const size = parseInteger(token);
  if (negative && (kind === "bool" || kind.startsWith("u"))) return undefined;
  if (kind === "bool") {
    if (size === 1n || /^(true|True|t)$/.test(token)) return true;
    return size === 0n || /^(false|False|f)$/.test(token) ? false : undefined;
  }
  const integer = size !== undefined && negative ? -size : size;
  return kind.endsWith("64") ? integer : Number(integer);
}

function parseFloating(token: string): number | undefined {
  if (DECIMAL.test(token)) return Number.parseFloat(token);
  if (/^inf(inity)?$/i.test(token)) return Number.POSITIVE_INFINITY;
  return /^nan$/i.test(token) ? Number.NaN : undefined;
}

function parseInteger(token: string): bigint | undefined {
  // The cost of BigInt grows faster than its digits, and 64 bits have at most 22, in octal.
  if (!INTEGER.test(token) || token.replace(/^0[xX]?0*/, "").length > 22) return undefined;
  return BigInt(/^0\d/.test(token) ? `0o${token}` : token);
}
