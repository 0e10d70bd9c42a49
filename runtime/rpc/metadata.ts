import { show } from "../wire/fault.js";
import { isBytes, isMap } from "../wire/platform.js";

/** Bytes under a key that ends in `-bin`, text under any other, and either where the key is not known. */
export type MetadataValue<Key extends string = string> = string extends Key
  ? string | Uint8Array
  : Lowercase<Key> extends `${string}-bin`
    ? Uint8Array
    : string;

/** Metadata as a `Metadata`, as pairs, or as an object whose keys each have a value or a list of them. */
export type MetadataInit =
  | Iterable<readonly [key: string, value: MetadataValue]>
  | { readonly [key: string]: MetadataValue | readonly MetadataValue[] | undefined };

/** A proxy may join the values of a repeated header with this, so `"a, b"` and `["a", "b"]` count as the same. */
const SEPARATOR = ", ";

/** The headers or trailers of a call: several values for each key, whose case does not matter. */
export class Metadata {
  /** Not private, so that the types of two copies of the runtime fit each other. */
  readonly $values: Map<string, MetadataValue[]> = new Map();

  constructor(init?: MetadataInit) {
    if (init === undefined) return;
    if (init instanceof Metadata) {
      assignMetadata(this, init);
      return;
    }
    for (const [key, values] of Symbol.iterator in init ? init : Object.entries(init)) {
      if (Array.isArray(values)) for (const value of values) this.append(key, value);
      else if (values !== undefined) this.append(key, values as MetadataValue);
    }
  }

  /** The key's texts joined by `", "`, as with `Headers`, or its first bytes. */
  get<Key extends string>(key: Key): MetadataValue<Key> | undefined {
    const values = this.$values.get(key.toLowerCase());
    if (values?.[0] === undefined) return undefined;
    return (typeof values[0] === "string" ? values.join(SEPARATOR) : handedOut(values[0])) as MetadataValue<Key>;
  }

  /** The key's values. A text that holds `", "` counts as several. */
  getAll<Key extends string>(key: Key): MetadataValue<Key>[] {
    const values = this.$values.get(key.toLowerCase()) ?? [];
    const parts = values.flatMap<MetadataValue>((value) => (isBytes(value) ? [value] : value.split(SEPARATOR)));
    return parts.map(handedOut) as MetadataValue<Key>[];
  }

  /** Whether the key has a value. */
  has(key: string): boolean {
    return this.$values.has(key.toLowerCase());
  }

  /** Replaces the key's values. */
  set<Key extends string>(key: Key, value: NoInfer<MetadataValue<Key>>): this {
    const name = checkedKey(key);
    this.$values.set(name, [checkedValue(name, value)]);
    return this;
  }

  /** Adds a value to those that the key has. */
  append<Key extends string>(key: Key, value: NoInfer<MetadataValue<Key>>): this {
    const name = key.toLowerCase();
    const values = this.$values.get(name);
    if (values === undefined) return this.set(key, value);
    values.push(checkedValue(name, value));
    return this;
  }

  /** Removes the key's values, and returns whether it had any. */
  delete(key: string): boolean {
    return this.$values.delete(key.toLowerCase());
  }

  /** The number of keys. */
  get size(): number {
    return this.$values.size;
  }

  /** One pair for each value. */
  *[Symbol.iterator](): IterableIterator<[key: string, value: MetadataValue]> {
    for (const [key, values] of this.$values) for (const value of values) yield [key, handedOut(value)];
  }

  /** Makes `instanceof Metadata` hold for the metadata of another copy of the runtime too. */
  static [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: a subclass inherits this method, and must match only its own objects
    const { prototype } = this;
    if (Object.prototype.isPrototypeOf.call(prototype, value as object)) return true;
    return prototype === Metadata.prototype && isMap((value as Metadata | undefined)?.$values);
  }
}

/** Each key of `source` replaces that of `target`. */
export function assignMetadata(target: Metadata, source: Metadata): void {
  for (const [key, values] of source.$values) target.$values.set(key, [...values]);
}

/** Bytes are copied on the way out as on the way in, so that changing or transferring a result harms nothing else. */
function handedOut(value: MetadataValue): MetadataValue {
  return typeof value === "string" ? value : new Uint8Array(value);
}

// These are gRPC's rules. They hold on every transport, so that code tested in process works over the network.
function checkedKey(key: string): string {
  if (/^[\w.-]+$/.test(key)) return key.toLowerCase();
  throw new TypeError(`metadata key ${show(key)} may hold only letters, digits, "_", "-" and "."`);
}

/** The error leaves the value out: it may be a secret. */
function checkedValue(key: string, value: unknown): MetadataValue {
  if (key.endsWith("-bin")) {
    if (isBytes(value)) return new Uint8Array(value);
    throw new TypeError(`metadata "${key}" needs a Uint8Array, since the key ends in "-bin"`);
  }
  if (typeof value === "string" && /^[ -~]*$/.test(value)) return value.trim();
  throw new TypeError(`metadata "${key}" needs printable ASCII text; other data goes under a key that ends in "-bin"`);
}
