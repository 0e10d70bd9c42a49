// Converters of whole lists and maps, made from those of their elements.
import { inElement, invalidValue } from "../wire/fault.js";
import { hasTag, isMap } from "../wire/platform.js";
import type { Converter } from "../wire/table.js";
import { decodeAs, encodeAs } from "./apply.js";

type Apply = typeof decodeAs;
type Entries = Iterable<readonly [unknown, unknown]>;

/** Converts each element of a list. */
export function listOf(element: Converter): Converter<unknown[], unknown[]> {
  return {
    decode: (wire) => wire.map((value, index) => convertElement(decodeAs, element, value, index)),
    encode(list) {
      if (!Array.isArray(list)) throw invalidValue(0, list, "an array");
      return Array.from(list, (value, index) => convertElement(encodeAs, element, value, index));
    },
  };
}

/** Converts a map's keys, its values, or both. */
export function mapOf(key?: Converter, value?: Converter): Converter<Map<unknown, unknown>, Map<unknown, unknown>> {
  return {
    decode: (wire) => new Map(convertEntries(decodeAs, key, value, wire)),
    encode(map) {
      if (!isMap(map)) throw invalidValue(0, map, "a Map");
      return new Map(convertEntries(encodeAs, asKey(key), value, map));
    },
  };
}

/** As `mapOf`, for `maps: "sorted"`: the entries are written in the order of their keys. */
export function sortedMapOf(key?: Converter, value?: Converter): ReturnType<typeof mapOf> {
  const { decode, encode } = mapOf(key, value);
  return { decode, encode: (map) => new Map([...encode(map)].sort(([a], [b]) => compareKeys(a, b))) };
}

/** As `mapOf`, for `maps: "record"`: the program sees a plain object. */
export function recordOf(key?: Converter, value?: Converter): Converter<object, Map<unknown, unknown>> {
  return {
    // `fromEntries` defines its keys, so `__proto__` is one like any other.
    decode: (wire) => Object.fromEntries(convertEntries(decodeAs, key, value, wire) as [string, unknown][]),
    encode(record) {
      if (!hasTag(record, "Object")) throw invalidValue(0, record, "a plain object");
      return new Map(convertEntries(encodeAs, asKey(key), value, Object.entries(record)));
    },
  };
}

/** Only one spelling of a number will do as a key: "1" and "01" would become one entry. */
function asKey(converter: Converter | undefined): Converter | undefined {
  return (
    converter && {
      decode: converter.decode,
      encode(key) {
        const wire = converter.encode(key);
        if (typeof key === "string" && `${wire}` !== key) throw invalidValue(0, key, "an integer in its shortest form");
        return wire;
      },
    }
  );
}

function convertEntries(
  apply: Apply,
  keyConverter: Converter | undefined,
  valueConverter: Converter | undefined,
  entries: Entries,
): [unknown, unknown][] {
  return Array.from(entries, ([key, value]) => [
    convertElement(apply, keyConverter, key, key),
    convertElement(apply, valueConverter, value, key),
  ]);
}

function convertElement(apply: Apply, converter: Converter | undefined, value: unknown, key: unknown): unknown {
  try {
    return converter ? apply(0, converter, value) : value;
  } catch (error) {
    throw inElement(error, 0, key);
  }
}

/** Strings go by code point, which is the order of their UTF-8 bytes and so that of other implementations. */
function compareKeys(a: unknown, b: unknown): number {
  if (typeof a !== "string" || typeof b !== "string") return (a as number) < (b as number) ? -1 : 1;
  let index = 0;
  while (index < a.length && a[index] === b[index]) index++;
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}
