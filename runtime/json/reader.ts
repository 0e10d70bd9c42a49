import { blank, build, enumValue, finish, maxDepthOf, store } from "../reflect/build.js";
import { noRoomFor, notAField, packExtension } from "../reflect/extended.js";
import { enumIn, type Message, type Slot } from "../reflect/layout.js";
import { pack, payloadType } from "../reflect/packing.js";
import { at, atKey, inExtension, inPayload, tooDeep } from "../reflect/place.js";
import { concat } from "../reflect/unknown.js";
import type { Registry } from "../registry.js";
import { type Budget, budgetOf, costOf, spend } from "../wire/budget.js";
import type { AnyExtension } from "../wire/extension.js";
import { fault } from "../wire/fault.js";
import { hasTag } from "../wire/platform.js";
import { isInt32 } from "../wire/write-scalars.js";
import { checkComplete } from "./complete.js";
import { parseFieldMask } from "./field-mask.js";
import type { FromJsonOptions } from "./from-json.js";
import { aboutKey, invalidJson } from "./invalid.js";
import { exactInteger, isNumeric, RoundedFraction } from "./numbers.js";
import { type JsonField, type Plan, planIn, planOf } from "./plan.js";
import { readMapKey, readScalar } from "./scalars.js";
import { parseDuration, parseTimestamp } from "./time.js";

type JsonObject = Readonly<Record<string, unknown>>;

/** Builds a message from parsed JSON, and trusts nothing about it. */
export class JsonReader {
  private readonly registry: Registry | undefined;
  private readonly ignoreUnknown: boolean;
  readonly complete: boolean;
  readonly budget: Budget | undefined;
  /** How many more levels of messages may be entered. The root counts as one. */
  depthLeft: number;

  constructor(options: FromJsonOptions | undefined) {
    this.registry = options?.registry;
    this.ignoreUnknown = options?.ignoreUnknownFields === true;
    this.complete = options?.complete === true;
    this.budget = budgetOf(options);
    this.depthLeft = maxDepthOf(options) + 1;
  }

  /** Counts a message against the limits, before it is built. The caller gives the level back afterwards. */
  enter({ layout }: Plan): void {
    if (--this.depthLeft < 0) throw tooDeep();
    if (this.budget !== undefined) spend(this.budget, costOf(layout.type.$codec));
  }

  message(plan: Plan, json: unknown): Message {
    this.enter(plan);
    const message = plan.form === "object" ? this.fields(plan, asObject(json)) : this.special(plan, json);
    this.depthLeft++;
    return message;
  }

  private fields(plan: Plan, json: JsonObject): Message {
    const { layout, fields } = plan;
    const message = blank(layout);
    let next = 0;
    for (const key in json) {
      const value = json[key];
      // biome-ignore lint/suspicious/noPrototypeBuiltins: in this form, the engine answers it from the loop for free.
      if (value === undefined || !Object.prototype.hasOwnProperty.call(json, key)) continue;
      // Keys mostly come in the order of the fields.
      let field = next < fields.length ? fields[next] : undefined;
      if (field?.jsonKey.name !== key) field = plan.byName.get(key);
      if (field === undefined) {
        this.unknownKey(plan, key, value, message);
        continue;
      }
      if (key !== field.jsonKey.name && has(json, field.jsonKey.name)) {
        throw fault(field.number * 8, `the field is given twice, as "${key}" and "${field.jsonKey.name}"`, {
          code: "duplicate",
        });
      }
      if (!isUnset(field, value)) this.field(field, value, message);
      next = field.runEnd + 1;
    }
    if (this.complete)
      checkComplete(
        plan,
        fields.filter(({ jsonKey, protoKey }) => has(json, jsonKey.name) || has(json, protoKey.name)),
      );
    return finish(layout, message);
  }

  private field(field: JsonField, json: unknown, message: Message): void {
    try {
      this.fill(field, json, message);
    } catch (error) {
      throw at(error, field.number);
    }
  }

  fill(field: JsonField, json: unknown, message: Message): void {
    if (field.cardinality === "map") {
      this.map(field, asObject(json), message[field.key] as Map<unknown, unknown>);
    } else {
      const wire = field.cardinality === "list" ? this.list(field, json) : this.value(field, json);
      if (wire !== undefined) store(field, message, wire);
    }
  }

  private list(field: JsonField, json: unknown): unknown[] {
    if (!Array.isArray(json)) throw invalidJson(json, "an array");
    const list: unknown[] = new Array(json.length);
    let index = 0;
    try {
      for (; index < json.length; index++) list[index] = this.value(field, json[index]);
    } catch (error) {
      throw atKey(error, index);
    }
    return field.kind === "enum" ? list.filter((value) => value !== undefined) : list;
  }

  private map(field: JsonField, json: JsonObject, map: Map<unknown, unknown>): void {
    const keySlot = field.keySlot as Slot;
    for (const name of Object.keys(json)) {
      // In a Struct, as in `JSON.stringify`, a key whose value is `undefined` is left out.
      if (field.nullIsValue && json[name] === undefined) continue;
      let key: unknown;
      try {
        key = readMapKey(keySlot, name);
        // Such as "1" and "01".
        if (key !== name && map.has(key)) throw fault(0, "the key is given twice", { code: "duplicate" });
        const value = this.value(field, json[name]);
        if (value !== undefined) map.set(key, value);
      } catch (error) {
        throw atKey(error, key);
      }
    }
  }

  /** Gives `undefined` for an unknown value of an enum that is to be ignored. */
  value(field: JsonField, json: unknown): unknown {
    const { kind } = field;
    if (kind === "message") return this.message(planIn(field), json);
    if (this.budget !== undefined && kind === "bytes" && field.cardinality !== "singular") spend(this.budget, 1);
    return kind === "enum" ? this.enum(field, json) : readScalar(field.slot, json);
  }

  private enum(field: JsonField, json: unknown): unknown {
    const { slot } = field;
    if (json === null && field.nullIsValue) return enumValue(slot, 0, false);
    const { typeName } = enumIn(slot);
    if (isInt32(json)) return enumValue(slot, json + 0, this.ignoreUnknown);
    if (typeof json !== "string") throw invalidJson(json, `a value of ${typeName}`);
    if (field.jsonNames)
      for (const [name, jsonName] of field.jsonNames) if (jsonName === json) return enumValue(slot, name, false);
    if (!isNumeric(json)) return enumValue(slot, json, this.ignoreUnknown);
    const number = Number(exactInteger(json));
    if (!isInt32(number)) throw invalidJson(json, `a value of ${typeName}`);
    return enumValue(slot, number, this.ignoreUnknown);
  }

  unknownKey({ layout: { type } }: Plan, key: string, json: unknown, message: Message): void {
    const isExtension = key.startsWith("[") && key.endsWith("]");
    const found = isExtension ? this.registry?.getExtension(key.slice(1, -1)) : undefined;
    const extension = found?.extendee.typeName === type.typeName ? found : undefined;
    const noRoom = extension && noRoomFor(extension);
    if (extension && !noRoom) this.extension(extension, json, message);
    else if (this.ignoreUnknown && type.$codec.unknownFields !== "reject") checkNesting(json, this.depthLeft);
    else throw aboutKey(noRoom ?? notAField(type, key), key);
  }

  private extension(extension: AnyExtension, json: unknown, message: Message): void {
    const { layout, fields } = planOf(extension.$holder);
    const field = fields[0] as JsonField;
    if (isUnset(field, json)) return;
    const holder = blank(layout);
    try {
      this.field(field, json, holder);
    } catch (error) {
      throw inExtension(error, extension);
    }
    const bytes = packExtension(extension, holder);
    if (bytes.length > 0) message.$unknown = concat([message.$unknown ?? [], bytes]);
  }

  private special({ form, layout, fields }: Plan, json: unknown): Message {
    if (form === "Timestamp") return build(layout, parseTimestamp(json));
    if (form === "Duration") return build(layout, parseDuration(json));
    if (form === "FieldMask") return build(layout, [parseFieldMask(json)]);
    if (form === "Any") return build(layout, this.any(asObject(json), (fields[0] as JsonField).slot));
    const message = blank(layout);
    this.field(fields[form === "Value" ? kindOf(json) : 0] as JsonField, json, message);
    return finish(layout, message);
  }

  private any(json: JsonObject, urlSlot: Slot): unknown[] {
    if (Object.keys(json).length === 0) return [];
    const { "@type": url, ...rest } = json;
    if (url === undefined) throw fault(0, 'an Any needs the key "@type"');
    const typeUrl = readScalar(urlSlot, url) as string;
    const type = payloadType(typeUrl, this.registry);
    const plan = planOf(type);
    try {
      // Older implementations write an Empty as if it had a special form.
      const isWrappedEmpty = type.typeName === "google.protobuf.Empty" && has(rest, "value");
      if (plan.form === "object" && !isWrappedEmpty) return [typeUrl, pack(type, this.message(plan, rest))];
      const { value, ...others } = rest;
      if (value === undefined) throw fault(0, 'an Any of this type needs the key "value"');
      for (const key of Object.keys(others)) this.unknownKey(plan, key, others[key], {});
      return [typeUrl, pack(type, this.message(plan, value))];
    } catch (error) {
      throw inPayload(error, type);
    }
  }
}

function has(json: JsonObject, key: string): boolean {
  return Object.hasOwn(json, key) && json[key] !== undefined;
}

/** Whether the JSON says that the field is unset. `null` does, except for a single `Value` or `NullValue`. */
export function isUnset(field: JsonField, json: unknown): boolean {
  return json === null && !(field.nullIsValue && field.cardinality === "singular");
}

function asObject(json: unknown): JsonObject {
  const isObject = typeof json === "object" && json !== null;
  // A Map or a Date has no keys, and would pass for an empty message.
  if (isObject && (Object.getPrototypeOf(json) === Object.prototype || hasTag(json, "Object")))
    return json as JsonObject;
  throw invalidJson(json, "a JSON object");
}

/** The index of the field of `google.protobuf.Value` that holds such JSON. */
export function kindOf(json: unknown): number {
  if (json === null) return 0;
  if (typeof json === "number" || typeof json === "bigint") return 1;
  if (typeof json === "string") return 2;
  if (typeof json === "boolean") return 3;
  return Array.isArray(json) ? 5 : json instanceof RoundedFraction ? 1 : 4;
}

/** In what is skipped, each object counts as a message, and so does an array that is not a plain list of values. */
function checkNesting(json: unknown, depthLeft: number, inArray = false): void {
  if (typeof json !== "object" || json === null || json instanceof RoundedFraction) return;
  const isArray = Array.isArray(json);
  const left = isArray && !inArray ? depthLeft : depthLeft - 1;
  if (left < 0) throw tooDeep();
  for (const value of Object.values(json)) checkNesting(value, left, isArray);
}
