import { maxDepthOf } from "../reflect/build.js";
import { Descent } from "../reflect/descent.js";
import { findExtensions } from "../reflect/extended.js";
import { shortestFloat } from "../reflect/float.js";
import { enumIn, type Field, type Message, type Slot } from "../reflect/layout.js";
import { payloadType, scalarsOf, unpack } from "../reflect/packing.js";
import { at, atKey, inExtension } from "../reflect/place.js";
import { unknownOf } from "../reflect/unknown.js";
import {
  caseOf,
  checkScalar,
  invalidScalar,
  isDefault,
  type OneofValue,
  toWire,
  wireValueOf,
} from "../reflect/values.js";
import type { Registry } from "../registry.js";
import { fault, invalidValue } from "../wire/fault.js";
import { isBytes } from "../wire/platform.js";
import type { AnyEnumType } from "../wire/table.js";
import { enumNumber } from "../wire/write-fields.js";
import { isFloat, isInt32, isInt64, isUint32, isUint64 } from "../wire/write-scalars.js";
import { toBase64 } from "./base64.js";
import type { Builder } from "./builder.js";
import { formatFieldMask } from "./field-mask.js";
import { type JsonField, type Plan, planIn, planOf } from "./plan.js";
import { formatDuration, formatTimestamp } from "./time.js";
import type { ToJsonOptions } from "./to-json.js";

/** Walks a message, checks it as `encode` does, and hands its ProtoJSON to a builder. */
export class JsonWriter<Json> {
  private readonly out: Builder<Json>;
  private readonly descent: Descent;
  private readonly registry: Registry | undefined;
  private readonly complete: boolean;
  private readonly emitsDefaults: boolean;
  private readonly enumAsInteger: boolean;
  private readonly useProtoFieldName: boolean;

  constructor(out: Builder<Json>, options: ToJsonOptions | undefined) {
    this.out = out;
    this.descent = new Descent(maxDepthOf(options));
    this.registry = options?.registry;
    this.complete = options?.complete === true;
    this.emitsDefaults = this.complete || options?.alwaysEmitImplicit === true;
    this.enumAsInteger = options?.enumAsInteger === true;
    this.useProtoFieldName = options?.useProtoFieldName === true;
  }

  message(plan: Plan, value: unknown): Json {
    if (plan.form === "object") return this.object(plan, value, this.out.openObject());
    const message = this.descent.enter(value);
    const json = this.special(plan, message);
    this.descent.leave(message);
    return json;
  }

  /** Adds the message's fields to an object that is open, and closes it. */
  private object(plan: Plan, value: unknown, object: Json): Json {
    const { out, descent } = this;
    const { fields } = plan;
    const message = descent.enter(value);
    for (let index = 0; index < fields.length; index++) {
      let field = fields[index] as JsonField;
      let wire = message[field.key];
      if (wire === undefined && field.optional) {
        if (this.complete) this.unset(field, object);
        else index = field.runEnd;
        continue;
      }
      if (field.cases !== undefined) {
        const chosen = (caseOf(field, wire) as Field).index;
        const isInRun = chosen >= index && chosen <= field.runEnd;
        index = field.runEnd;
        if (!isInRun) continue;
        field = fields[chosen] as JsonField;
        wire = (wire as OneofValue).value;
      }
      if (field.cardinality === "list" && field.converter === undefined && Array.isArray(wire)) {
        if (wire.length === 0 && !this.emitsDefaults) continue;
      } else if (!field.writesAsIs || !wire) {
        wire = toWire(field, wire);
        if (isDefault(field, wire) && !this.emitsDefaults) continue;
      }
      const key = this.useProtoFieldName ? field.protoKey : field.jsonKey;
      out.key(key);
      out.put(object, key.name, this.field(field, wire));
    }
    if (this.registry !== undefined) this.extensions(plan, message, this.registry, object);
    descent.leave(message);
    out.closeObject();
    return object;
  }

  /** Writes `null` for an unset field, unless that would be read back as a value, as it is for a `Value`. */
  private unset({ nullIsValue, protoKey, jsonKey }: JsonField, object: Json): void {
    if (!nullIsValue)
      this.entry(object, (this.useProtoFieldName ? protoKey : jsonKey).name, () => this.out.literal(null));
  }

  private entry(object: Json, key: string, value: () => Json): void {
    this.out.entryKey(key);
    this.out.put(object, key, value());
  }

  private extensions({ layout }: Plan, message: Message, registry: Registry, object: Json): void {
    const unknown = unknownOf(layout, message);
    if (unknown === undefined) return;
    this.descent.unpack((depthLeft) => {
      for (const { extension, holder } of findExtensions(layout.type, unknown, registry, depthLeft)) {
        try {
          const field = planOf(extension.$holder).fields[0] as JsonField;
          const wire = wireValueOf(field, holder);
          if (wire === undefined || isDefault(field, wire)) continue;
          this.entry(object, `[${extension.typeName}]`, () => this.field(field, wire));
        } catch (error) {
          throw inExtension(error, extension);
        }
      }
    });
  }

  private field(field: JsonField, wire: unknown): Json {
    const { cardinality } = field;
    try {
      if (cardinality === "singular") return this.value(field, wire);
      return cardinality === "list"
        ? this.list(field, wire as unknown[])
        : this.map(field, wire as Map<unknown, unknown>);
    } catch (error) {
      throw at(error, field.number);
    }
  }

  private list(field: JsonField, list: readonly unknown[]): Json {
    const { out } = this;
    const array = out.openArray(list.length);
    let index = 0;
    try {
      // Long lists are mostly of small integers, which get a loop without calls.
      if (field.kind === "int32" || field.kind === "uint32") index = out.smallIntegers(array, list);
      for (; index < list.length; index++) {
        out.element();
        out.putElement(array, index, this.value(field, list[index]));
      }
    } catch (error) {
      throw atKey(error, index);
    }
    out.closeArray();
    return array;
  }

  private map(field: JsonField, map: ReadonlyMap<unknown, unknown>): Json {
    const { out } = this;
    const keySlot = field.keySlot as Slot;
    const object = out.openObject();
    for (const [key, value] of map) {
      try {
        if (keySlot.kind !== "string" || typeof key !== "string") checkScalar(keySlot, key);
        const name = typeof key === "string" ? key : `${key}`;
        if (!out.entryKey(name)) throw invalidScalar(keySlot, key);
        out.put(object, name, this.value(field, value));
      } catch (error) {
        throw atKey(error, key);
      }
    }
    out.closeObject();
    return object;
  }

  private value(field: JsonField, value: unknown): Json {
    const json = field.kind === "message" ? this.message(planIn(field), value) : this.scalar(field, value);
    if (json === undefined) throw invalidScalar(field.slot, value);
    return json;
  }

  /** Gives `undefined` for a value that does not fit. */
  private scalar(field: JsonField, value: unknown): Json | undefined {
    const { out } = this;
    switch (field.kind) {
      case "string":
        return typeof value === "string" ? out.string(value) : undefined;
      case "int32":
        return isInt32(value) ? out.integer(value) : undefined;
      case "uint32":
        return isUint32(value) ? out.integer(value) : undefined;
      case "int64":
        return isInt64(value) ? out.bigint(value, true) : undefined;
      case "uint64":
        return isUint64(value) ? out.bigint(value, false) : undefined;
      case "enum":
        return this.enum(field, value);
      case "bool":
        return typeof value === "boolean" ? out.literal(value) : undefined;
      case "bytes":
        return isBytes(value) ? out.plain(toBase64(value)) : undefined;
      default:
        if (typeof value !== "number" || (field.kind === "float" && !isFloat(value))) return undefined;
        if (!Number.isFinite(value)) return out.plain(`${value}`);
        return out.double(field.kind === "float" ? shortestFloat(value) : value);
    }
  }

  private enum({ slot, nullIsValue, jsonNames }: JsonField, value: unknown): Json | undefined {
    const { names, numbers } = enumIn(slot);
    const number = numbers.get(value as string) ?? enumNumber(0, slot.type as AnyEnumType, value);
    if (nullIsValue && number === 0) return this.out.literal(null);
    const name = names[number];
    if (name === undefined || this.enumAsInteger) return this.out.integer(number);
    return jsonNames ? this.out.string(jsonNames.get(name) ?? name) : this.out.plain(name);
  }

  private special(plan: Plan, message: Message): Json {
    const { form, layout, fields } = plan;
    const first = fields[0] as JsonField;
    switch (form) {
      case "Timestamp":
        return this.out.plain(formatTimestamp(...(scalarsOf(layout, message) as [bigint, number])));
      case "Duration":
        return this.out.plain(formatDuration(...(scalarsOf(layout, message) as [bigint, number])));
      case "FieldMask":
        return this.out.string(formatFieldMask(wireValueOf(first, message) as unknown[])) as Json;
      case "Any":
        return this.any(...(scalarsOf(layout, message) as [string, Uint8Array]));
      case "Value": {
        const held = message[first.key];
        const kind = caseOf(first, held);
        if (kind === undefined) throw fault(0, "a Value has no kind");
        const wire = toWire(kind, (held as OneofValue).value);
        // "NaN" would read back as a string.
        if (typeof wire === "number" && !Number.isFinite(wire))
          throw invalidValue(kind.number * 8, wire, "a JSON number");
        // A number that NullValue has no name for is null too.
        return this.field(fields[kind.index] as JsonField, kind.slot.kind === "enum" && isInt32(wire) ? 0 : wire);
      }
      default:
        return this.field(first, wireValueOf(first, message));
    }
  }

  private any(typeUrl: string, bytes: Uint8Array): Json {
    const { out } = this;
    const object = out.openObject();
    if (typeUrl !== "" || bytes.length > 0) {
      const type = payloadType(typeUrl, this.registry);
      const plan = planOf(type);
      this.entry(object, "@type", () => out.string(typeUrl) as Json);
      if (plan.form === "object")
        return unpack(this.descent, type, bytes, (payload) => this.object(plan, payload, object));
      unpack(this.descent, type, bytes, (payload) => this.entry(object, "value", () => this.message(plan, payload)));
    }
    out.closeObject();
    return object;
  }
}
