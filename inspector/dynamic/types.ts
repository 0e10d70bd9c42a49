// Message types made from the model while the command runs. They call the functions that generated code calls, so the
// command checks, prints and parses exactly as a program does.

import { keyOf } from "../../generator/emit/codec-plan.js";
import { labelOf } from "../../generator/emit/table.js";
import type { AnyField } from "../../generator/emit/types.js";
import type { Enum, Extension, Message } from "../../generator/model/model.js";
import type { RegistryWithAdvice } from "../../runtime/reflect/packing.js";
import { createRegistry } from "../../runtime/registry.js";
import { closedEnum, extension, type MessageType, message, openEnum } from "../../runtime/v1.js";
import type { AnyExtension } from "../../runtime/wire/extension.js";
import type { AnyEnumType, Codec, Extras, FieldRow, Label, ValueType } from "../../runtime/wire/table.js";
import * as wellKnown from "../../runtime/wkt/index.js";
import type { Schema } from "../schema/load.js";
import type { Mismatches } from "./mismatches.js";
import { readerOf } from "./read.js";
import type { Bound, Values } from "./values.js";
import { writerOf } from "./write.js";

export class DynamicTypes {
  readonly registry: RegistryWithAdvice;
  private readonly mismatches: Mismatches | undefined;
  private readonly messageOf = once((model: Message) => this.defineMessage(model));
  private readonly extensionOf = once((model: Extension) => this.defineExtension(model));
  private readonly enumOf = once(defineEnum);

  /** Of the schemas that know a name, the first counts. With `mismatches`, a missing required field is no error. */
  constructor(schemas: readonly Schema[], mismatches?: Mismatches) {
    this.mismatches = mismatches;
    const messages = new Map<string, Message>();
    const extensions = new Map<string, Extension>();
    for (const file of schemas.toReversed().flatMap(({ files }) => files)) {
      for (const model of file.messages) messages.set(model.fullName, model);
      for (const model of file.extensions) {
        extensions.set(model.fullName, model).set(`${model.extendee.fullName} ${model.number}`, model);
      }
    }
    const findExtension = (key: string): AnyExtension | undefined => {
      const model = extensions.get(key);
      return model && this.extensionOf(model);
    };
    // An `Any` may hold a well-known type that no schema imports.
    const fallback = createRegistry(wellKnown);
    this.registry = {
      whenMissing: "is not in the schemas: add its own with --schema",
      ...fallback,
      getMessage: (name) => {
        const model = messages.get(name);
        return model ? (this.messageOf(model) as MessageType<unknown>) : fallback.getMessage(name);
      },
      getExtension: findExtension,
      getExtensionFor: ({ typeName }, number) => findExtension(`${typeName} ${number}`),
    };
  }

  typeOf(model: Message): MessageType<Values> {
    return this.messageOf(model);
  }

  private defineMessage(model: Message): MessageType<Values> {
    return message(model.fullName, { ...this.codec(model, model.fields), messageSet: model.messageSet });
  }

  private defineExtension(model: Extension): AnyExtension {
    const holder = this.codec(model, [model]) as Codec<{ value: unknown }>;
    return extension(model.fullName, model.number, () => this.messageOf(model.extendee), holder);
  }

  /** Its parts are made on first use, since types refer to each other and most of a schema is never needed. */
  private codec(owner: Message | Extension, fields: readonly AnyField[]): Codec<Values> {
    const { mismatches } = this;
    const bind = (): Bound[] => fields.map((field) => ({ field, type: this.valueType(field) }));
    const onUnknown = (bytes: Uint8Array): void => {
      const type = owner.kind === "message" ? this.messageOf(owner) : this.extensionOf(owner).$holder;
      mismatches?.unknown(type, bytes, this.registry);
    };
    let read: Codec<Values>["read"] | undefined;
    let write: Codec<Values>["write"] | undefined;
    return {
      unknownFields: "keep",
      fields: () => bind().map((bound) => rowOf(bound, mismatches !== undefined)),
      read: (reader) => {
        read ??= readerOf(bind(), mismatches, onUnknown);
        return read(reader);
      },
      write: (writer, values) => {
        write ??= writerOf(bind());
        write(writer, values);
      },
    };
  }

  private valueType({ type }: AnyField): ValueType {
    if (type.kind === "scalar") return type.scalar;
    return type.kind === "enum" ? this.enumOf(type.enum) : this.messageOf(type.message);
  }
}

const UNREQUIRED: Partial<Record<Label, Label>> = { required: "optional", nonzero: "implicit" };

function rowOf({ field, type }: Bound, isLenient: boolean): FieldRow {
  const label = labelOf(field);
  const oneof = field.kind === "field" ? field.oneof : undefined;
  const extras: Extras = {
    name: keyOf(field),
    jsonName: field.jsonName,
    ...(oneof && { oneof: oneof.protoName, oneofName: oneof.name }),
    ...(field.mapKey && { key: field.mapKey }),
    ...(field.type.kind === "message" && field.type.delimited && { group: true }),
    ...(field.redact && { redact: true }),
    ...(field.omittable && { omittable: true }),
  };
  return [field.number, field.protoName, type, (isLenient && UNREQUIRED[label]) || label, extras];
}

function defineEnum({ fullName, open, values }: Enum): AnyEnumType {
  const rows = values.map(({ protoName, number, name, jsonName }) =>
    jsonName === protoName ? ([protoName, number, name] as const) : ([protoName, number, name, jsonName] as const),
  );
  return (open ? openEnum : closedEnum)(fullName, rows);
}

function once<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new Map<Key, Value>();
  return (key) => {
    if (!made.has(key)) made.set(key, make(key));
    return made.get(key) as Value;
  };
}
