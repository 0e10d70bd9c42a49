import { maxDepthOf } from "../reflect/build.js";
import { Descent } from "../reflect/descent.js";
import { findExtensions } from "../reflect/extended.js";
import { enumIn, type Field, type Message, type Slot } from "../reflect/layout.js";
import { payloadType, scalarsOf, unpack } from "../reflect/packing.js";
import { at, atKey, inExtension } from "../reflect/place.js";
import { unknownOf } from "../reflect/unknown.js";
import {
  caseOf,
  checkScalar,
  isDefault,
  type OneofValue,
  scalarMisfit,
  toWire,
  wireValueOf,
} from "../reflect/values.js";
import type { Registry } from "../registry.js";
import { fault, misfit } from "../wire/fault.js";
import type { AnyEnumType } from "../wire/table.js";
import { enumNumber } from "../wire/write-fields.js";
import { toBase64 } from "./base64.js";
import type { Builder } from "./builders.js";
import { type JsonField, type Key, NULL_VALUE, type Plan, planIn, planOf } from "./plan.js";
import { formatDuration, formatFieldMask, formatTimestamp } from "./strings.js";
import type { ToJsonOptions } from "./to-json.js";

/** Walks a message, checks it as `encode` does, and hands its ProtoJSON to a builder. */
export class JsonWriter<Json, Open> {
  private readonly out: Builder<Json, Open>;
  private readonly descent: Descent;
  private readonly registry: Registry | undefined;
  private readonly complete: boolean;
  private readonly emitsDefaults: boolean;
  private readonly enumAsInteger: boolean;
  private readonly useProtoFieldName: boolean;

  constructor(out: Builder<Json, Open>, options: ToJsonOptions | undefined) {
    this.out = out;
    this.descent = new Descent(maxDepthOf(options));
    this.registry = options?.registry;
    this.complete = options?.complete === true;
    this.emitsDefaults = this.complete || options?.alwaysEmitImplicit === true;
    this.enumAsInteger = options?.enumAsInteger === true;
    this.useProtoFieldName = options?.useProtoFieldName === true;
  }

  message(plan: Plan, value: unknown): Json {
    const { out, descent } = this;
    const message = descent.enter(value);
    const json =
      plan.form === "object"
        ? out.closeObject(this.fields(plan, message, out.openObject()))
        : this.special(plan, message);
    descent.leave(message);
    return json;
  }

  private fields(plan: Plan, message: Message, opened: Open): Open {
    const { fields } = plan;
    let object = opened;
    for (let index = 0; index < fields.length; index++) {
      let owner = fields[index] as JsonField;
      let held = message[owner.field.key];
      if (held === undefined && owner.field.optional) {
        if (this.complete) object = this.unset(owner, object);
        else index = owner.runEnd;
        continue;
      }
      if (owner.field.cases !== undefined) {
        const chosen = (caseOf(owner.field, held) as Field).index;
        const isInRun = chosen >= index && chosen <= owner.runEnd;
        index = owner.runEnd;
        if (!isInRun) continue;
        owner = fields[chosen] as JsonField;
        held = (held as OneofValue).value;
      }
      const wire = toWire(owner.field, held);
      if (isDefault(owner.field, wire) && !this.emitsDefaults) continue;
      object = this.out.field(object, this.keyOf(owner), this.field(owner, wire));
    }
    return this.registry === undefined ? object : this.extensions(plan, message, this.registry, object);
  }

  /** Where `null` would read back as a value, the key has to stay out. */
  private unset(owner: JsonField, object: Open): Open {
    return owner.holdsNull ? object : this.out.field(object, this.keyOf(owner), this.out.literal(null));
  }

  private keyOf(owner: JsonField): Key {
    return this.useProtoFieldName ? owner.protoKey : owner.jsonKey;
  }

  private extensions({ layout }: Plan, message: Message, registry: Registry, opened: Open): Open {
    const unknown = unknownOf(layout, message);
    if (unknown === undefined) return opened;
    return this.descent.unpack((depthLeft) => {
      let object = opened;
      for (const { extension, field, holder } of findExtensions(layout.type, unknown, registry, depthLeft)) {
        try {
          const wire = wireValueOf(field, holder);
          if (wire === undefined || isDefault(field, wire)) continue;
          const json = this.field(planOf(extension.$holder).fields[0] as JsonField, wire);
          object = this.out.entry(object, this.out.plain(`[${extension.typeName}]`), json);
        } catch (error) {
          throw inExtension(error, extension);
        }
      }
      return object;
    });
  }

  private field(owner: JsonField, wire: unknown): Json {
    const { cardinality, number } = owner.field;
    try {
      if (cardinality === "singular") return this.value(owner, wire);
      return cardinality === "list"
        ? this.list(owner, wire as unknown[])
        : this.map(owner, wire as Map<unknown, unknown>);
    } catch (error) {
      throw at(error, number);
    }
  }

  private list(owner: JsonField, list: readonly unknown[]): Json {
    const { out } = this;
    let array = out.openArray();
    let index = 0;
    try {
      for (; index < list.length; index++) array = out.element(array, this.value(owner, list[index]));
    } catch (error) {
      throw atKey(error, index);
    }
    return out.closeArray(array);
  }

  private map(owner: JsonField, map: ReadonlyMap<unknown, unknown>): Json {
    const { out } = this;
    const keySlot = owner.field.keySlot as Slot;
    let object = out.openObject();
    for (const [key, value] of map) {
      try {
        if (keySlot.kind !== "string") checkScalar(keySlot, key);
        const name = keySlot.kind === "string" ? this.string(keySlot, key) : out.plain(`${key}`);
        object = out.entry(object, name, this.value(owner, value));
      } catch (error) {
        throw atKey(error, key);
      }
    }
    return out.closeObject(object);
  }

  private value(owner: JsonField, value: unknown): Json {
    const { slot } = owner.field;
    if (slot.kind === "string") return this.string(slot, value);
    if (slot.kind === "message") return this.message(planIn(owner), value);
    if (slot.kind === "enum") return this.enum(slot, value);
    checkScalar(slot, value);
    if (typeof value === "number") {
      if (slot.kind !== "double" && slot.kind !== "float") return this.out.literal(value + 0);
      return Number.isFinite(value) ? this.out.literal(value) : this.out.plain(`${value}`);
    }
    if (typeof value === "boolean") return this.out.literal(value);
    return this.out.plain(typeof value === "bigint" ? `${value}` : toBase64(value as Uint8Array));
  }

  private string(slot: Slot, value: unknown): Json {
    const json = typeof value === "string" ? this.out.string(value) : undefined;
    if (json === undefined) throw scalarMisfit(slot, value);
    return json;
  }

  private enum(slot: Slot, value: unknown): Json {
    const number = enumNumber(0, slot.type as AnyEnumType, value);
    const { names, jsonNames, typeName } = enumIn(slot);
    if (number === 0 && typeName === NULL_VALUE) return this.out.literal(null);
    const name = names[number];
    if (name === undefined || this.enumAsInteger) return this.out.literal(number);
    return jsonNames.size === 0 ? this.out.plain(name) : (this.out.string(jsonNames.get(name) ?? name) as Json);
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
        return this.out.plain(formatFieldMask(wireValueOf(first.field, message) as unknown[]));
      case "Any":
        return this.any(...(scalarsOf(layout, message) as [string, Uint8Array]), first.field.slot);
      case "Value": {
        const held = message[first.field.key];
        const kind = caseOf(first.field, held);
        if (kind === undefined) throw fault(0, "a Value has no kind");
        const wire = toWire(kind, (held as OneofValue).value);
        // As a string, it would read back as one.
        if (typeof wire === "number" && !Number.isFinite(wire)) throw misfit(kind.number * 8, wire, "a JSON number");
        const json = this.field(fields[kind.index] as JsonField, wire);
        return kind.slot.kind === "enum" ? this.out.literal(null) : json;
      }
      default:
        return this.field(first, wireValueOf(first.field, message));
    }
  }

  private any(typeUrl: string, bytes: Uint8Array, urlSlot: Slot): Json {
    const { out, descent } = this;
    const empty = out.openObject();
    if (typeUrl === "" && bytes.length === 0) return out.closeObject(empty);
    const type = payloadType(typeUrl, this.registry);
    const plan = planOf(type);
    const head = out.entry(empty, out.plain("@type"), this.string(urlSlot, typeUrl));
    return unpack(descent, type, bytes, (payload) => {
      if (plan.form !== "object")
        return out.closeObject(out.entry(head, out.plain("value"), this.message(plan, payload)));
      const message = descent.enter(payload);
      const object = this.fields(plan, message, head);
      descent.leave(message);
      return out.closeObject(object);
    });
  }
}
