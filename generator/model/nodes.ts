// Turns descriptors into nodes. What depends on settings starts at its default here, and `settings.ts` decides it.
import { readLooseString } from "../../runtime/wire/read-scalars.js";
import type { AnyMessageType } from "../../runtime/wire/table.js";
import { NO_COMMENTS, readComments } from "./comments.js";
import { type Context, lookUp } from "./context.js";
import { type DecodedFile, descriptor } from "./descriptors.js";
import { type Descriptor, Element } from "./element.js";
import { editionOf, type Features, inherit } from "./features.js";
import { declaredOf, fieldFacts, referenced } from "./fields.js";
import type * as model from "./model.js";
import { nameFile, outputStem, reservedKeys } from "./names.js";
import { extensionKey } from "./options.js";
import { messageIn, readerOf, recordsIn } from "./records.js";
import type { Draft } from "./tree.js";

type FileDraft = Draft<model.File> & { messages: model.Message[]; enums: model.Enum[]; extensions: model.Extension[] };

/** Where a declaration stands: at the top of a file, or in a message. */
interface Scope {
  readonly parent: model.Message | undefined;
  /** What comes before the names in it, such as `shop.v1.Order.`. */
  readonly prefix: string;
  readonly features: Features;
}

// The numbers of the fields of `descriptor.proto` that paths in source info are made of.
const IN_FILE = { messages: 4, enums: 5, services: 6, extensions: 7, package: 2 };
const IN_MESSAGE = { fields: 2, messages: 3, enums: 4, extensions: 6, oneofs: 8 };
const VALUES = 2;
const METHODS = 2;

const IDEMPOTENCY = {
  IDEMPOTENCY_UNKNOWN: "unknown",
  NO_SIDE_EFFECTS: "noSideEffects",
  IDEMPOTENT: "idempotent",
} as const;
/** The number of the option `pb.enumvalue.json`, whose field 1 is an enum value's name in JSON. */
const ENUM_VALUE_JSON = 998;

/** Builds one file. Its imports must have been built. Each `path` is that of the source info, joined with commas. */
export class FileBuilder {
  private readonly context: Context;
  private readonly proto: descriptor.FileDescriptorProto;
  private readonly comments: Map<string, model.Comments>;
  private readonly file: FileDraft;
  private readonly top: Scope;
  /** Fields refer to types that come later in the file, so they wait until all types exist. */
  private readonly deferred: (() => void)[] = [];

  constructor(context: Context, { proto, sourceInfo }: DecodedFile) {
    this.context = context;
    this.proto = proto;
    this.comments = readComments(sourceInfo);
    const [edition, features] = editionOf(proto);
    this.top = { parent: undefined, prefix: proto.package ? `${proto.package}.` : "", features };
    const imports = proto.dependency.map((name) => lookUp(context.files, name));
    this.file = this.node(proto, "", `${IN_FILE.package}`, descriptor.FileOptions, {
      kind: "file" as const,
      name: outputStem(proto.name ?? ""),
      package: proto.package ?? "",
      edition,
      generated: false,
      imports,
      publicImports: imports.filter((_, index) => proto.publicDependency.includes(index)),
      messages: [],
      enums: [],
      extensions: [],
      services: [],
    });
  }

  build(): model.File {
    const { proto, file, top } = this;
    proto.enumType.forEach((one, index) => void this.enum(one, top, `${IN_FILE.enums},${index}`));
    proto.messageType.forEach((one, index) => void this.message(one, top, `${IN_FILE.messages},${index}`));
    proto.extension.forEach((one, index) => void this.extension(one, top, `${IN_FILE.extensions},${index}`));
    for (const finish of this.deferred) finish();
    file.services = proto.service.map((one, index) => this.service(one, `${IN_FILE.services},${index}`));
    nameFile(file);
    for (const message of file.messages) {
      if (message.reservedNames.length > 0)
        Object.assign(message, { reservedKeys: reservedKeys(message, message.reservedNames) });
    }
    this.context.files.set(file.fullName, file);
    return file;
  }

  private message(proto: descriptor.DescriptorProto, scope: Scope, path: string): void {
    if (proto.options?.mapEntry) {
      this.context.mapEntries.set(scope.prefix + proto.name, proto);
      return;
    }
    const message: Draft<model.Message> = this.node(proto, scope.prefix, path, descriptor.MessageOptions, {
      kind: "message" as const,
      ...this.placed(scope),
      fields: [],
      oneofs: [],
      members: [],
      reservedNames: proto.reservedName,
      reservedKeys: [],
      unknownFields: "keep" as const,
      sized: true,
      thirdParty: false,
      typeUrlDomain: "",
      messageSet: proto.options?.messageSetWireFormat === true,
    });
    this.file.messages.push(message);
    this.context.messages.set(message.fullName, message);
    const inner = { parent: message, prefix: `${message.fullName}.`, features: inherit(scope.features, proto.options) };
    this.deferred.push(() => this.members(proto, message, inner, path));
    proto.enumType.forEach((one, index) => void this.enum(one, inner, `${path},${IN_MESSAGE.enums},${index}`));
    proto.nestedType.forEach((one, index) => void this.message(one, inner, `${path},${IN_MESSAGE.messages},${index}`));
    proto.extension.forEach(
      (one, index) => void this.extension(one, inner, `${path},${IN_MESSAGE.extensions},${index}`),
    );
  }

  private members(proto: descriptor.DescriptorProto, parent: Draft<model.Message>, scope: Scope, path: string): void {
    // proto3's `optional` is a oneof around one field, which the model leaves out.
    const synthetic = new Set(proto.field.filter((field) => field.proto3Optional).map((field) => field.oneofIndex));
    const oneofs = proto.oneofDecl.map((oneof, index) => {
      if (synthetic.has(index)) return undefined;
      return this.node(oneof, scope.prefix, `${path},${IN_MESSAGE.oneofs},${index}`, descriptor.OneofOptions, {
        kind: "oneof" as const,
        file: this.file,
        parent,
        fields: [] as model.Field[],
        required: false,
        omittable: false,
      });
    });
    parent.oneofs = oneofs.filter((oneof) => oneof !== undefined);
    parent.fields = proto.field.map((field, index) => {
      const oneof = field.oneofIndex === undefined ? undefined : oneofs[field.oneofIndex];
      const node = this.field(field, scope, `${path},${IN_MESSAGE.fields},${index}`, {
        kind: "field" as const,
        parent,
        oneof,
      });
      oneof?.fields.push(node);
      return node;
    });
    parent.members = [...new Set(parent.fields.map((field) => field.oneof ?? field))];
  }

  private extension(proto: descriptor.FieldDescriptorProto, scope: Scope, path: string): void {
    this.deferred.push(() => {
      const extendee = lookUp(this.context.messages, referenced(proto.extendee));
      const jsonName = `[${scope.prefix}${proto.name}]`;
      const extension = this.field(proto, scope, path, {
        kind: "extension" as const,
        ...this.placed(scope),
        extendee,
        jsonName,
      });
      this.file.extensions.push(extension);
      this.context.extensions.set(extensionKey(extendee.fullName, extension.number), extension);
    });
  }

  private field<Own extends { kind: "field" | "extension" }>(
    proto: descriptor.FieldDescriptorProto,
    scope: Scope,
    path: string,
    own: Own,
  ): Omit<model.Field, "kind" | "parent" | "oneof"> & Own {
    const features = inherit(scope.features, proto.options);
    const node = this.node(
      proto,
      scope.prefix,
      path,
      descriptor.FieldOptions,
      fieldFacts(proto, features, this.file, this.context),
    );
    this.context.declared.set(node as unknown as model.Element, declaredOf(proto, features, this.file));
    return Object.assign(node, own);
  }

  private enum(proto: descriptor.EnumDescriptorProto, scope: Scope, path: string): void {
    const enumeration: Draft<model.Enum> = this.node(proto, scope.prefix, path, descriptor.EnumOptions, {
      kind: "enum" as const,
      ...this.placed(scope),
      open: inherit(scope.features, proto.options).enumType === "OPEN",
      values: [],
    });
    enumeration.values = proto.value.map((value, index) =>
      this.node(value, `${enumeration.fullName}.`, `${path},${VALUES},${index}`, descriptor.EnumValueOptions, {
        kind: "enumValue" as const,
        file: this.file,
        parent: enumeration,
        number: value.number ?? 0,
        jsonName: jsonNameOf(value),
      }),
    );
    this.file.enums.push(enumeration);
    this.context.enums.set(enumeration.fullName, enumeration);
  }

  private service(proto: descriptor.ServiceDescriptorProto, path: string): model.Service {
    const service: Draft<model.Service> = this.node(proto, this.top.prefix, path, descriptor.ServiceOptions, {
      kind: "service" as const,
      file: this.file,
      serverName: "",
      clientName: "",
      methods: [],
    });
    service.methods = proto.method.map((method, index) =>
      this.node(method, `${service.fullName}.`, `${path},${METHODS},${index}`, descriptor.MethodOptions, {
        kind: "method" as const,
        file: this.file,
        parent: service,
        input: lookUp(this.context.messages, referenced(method.inputType)),
        output: lookUp(this.context.messages, referenced(method.outputType)),
        clientStreaming: method.clientStreaming === true,
        serverStreaming: method.serverStreaming === true,
        idempotency: IDEMPOTENCY[method.options?.idempotencyLevel ?? "IDEMPOTENCY_UNKNOWN"],
      }),
    );
    return service;
  }

  private placed({ parent }: Scope): Pick<model.Message, "file" | "parent" | "importedFrom"> {
    return { file: this.file, parent, importedFrom: undefined };
  }

  private node<Own extends object>(
    proto: Descriptor,
    prefix: string,
    path: string,
    optionsType: AnyMessageType,
    own: Own,
  ): Element & Own {
    const comments = this.comments.get(path) ?? NO_COMMENTS;
    const element = new Element(proto, prefix + proto.name, comments, optionsType, this.context.extensions);
    this.context.paths.set(element, path);
    return Object.assign(element, own);
  }
}

function jsonNameOf({ name = "", options }: descriptor.EnumValueDescriptorProto): string {
  if (options?.$unknown === undefined) return name;
  const option = messageIn(recordsIn(options.$unknown).get(ENUM_VALUE_JSON) ?? []);
  const text = recordsIn(option).get(1)?.at(-1);
  return text === undefined ? name : readLooseString(readerOf(text.bytes));
}
