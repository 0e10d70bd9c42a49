// Turns descriptors into nodes. What depends on settings starts at its default here, and `settings.ts` decides it.
import type { DescEnum, DescExtension, DescField, DescFile, DescMessage, DescService } from "@bufbuild/protobuf";
import * as wkt from "@bufbuild/protobuf/wkt";
import { NO_COMMENTS, readComments } from "./comments.js";
import { type Context, lookUp } from "./context.js";
import { type Descriptor, Element } from "./element.js";
import { declaredOf, fieldFacts } from "./fields.js";
import type * as model from "./model.js";
import { nameFile, outputStem, reservedKeys } from "./names.js";
import type { Draft } from "./tree.js";

type Path = readonly number[];
type FileDraft = Draft<model.File> & { messages: model.Message[]; enums: model.Enum[]; extensions: model.Extension[] };

// The numbers of the fields of `descriptor.proto` that paths in source info are made of.
const IN_FILE = { messages: 4, enums: 5, services: 6, extensions: 7, package: 2 };
const IN_MESSAGE = { fields: 2, messages: 3, enums: 4, extensions: 6, oneofs: 8 };
const VALUES = 2;
const METHODS = 2;

const IDEMPOTENCY = ["unknown", "noSideEffects", "idempotent"] as const;

/** Builds one file. Its imports must have been built. */
export class FileBuilder {
  private readonly context: Context;
  private readonly descriptor: DescFile;
  private readonly comments: Map<string, model.Comments>;
  private readonly file: FileDraft;
  /** Fields refer to types that come later in the file, so they wait until all types exist. */
  private readonly deferred: (() => void)[] = [];

  constructor(context: Context, descriptor: DescFile, sourceInfo: Uint8Array) {
    this.context = context;
    this.descriptor = descriptor;
    this.comments = readComments(sourceInfo);
    const { proto } = descriptor;
    const imports = proto.dependency.map((name) => lookUp(context.files, name));
    this.file = this.node(proto, proto.name, [IN_FILE.package], wkt.FileOptionsSchema, {
      kind: "file" as const,
      name: outputStem(proto.name),
      package: proto.package,
      edition: wkt.Edition[descriptor.edition].replace("EDITION_", "").toLowerCase(),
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
    const { descriptor, file } = this;
    descriptor.enums.forEach((desc, index) => void this.enum(desc, undefined, [IN_FILE.enums, index]));
    descriptor.messages.forEach((desc, index) => void this.message(desc, undefined, [IN_FILE.messages, index]));
    descriptor.extensions.forEach((desc, index) => void this.extension(desc, undefined, [IN_FILE.extensions, index]));
    for (const finish of this.deferred) finish();
    file.services = descriptor.services.map((desc, index) => this.service(desc, [IN_FILE.services, index]));
    nameFile(file);
    for (const message of file.messages)
      Object.assign(message, { reservedKeys: reservedKeys(message, message.reservedNames) });
    this.context.files.set(file.fullName, file);
    return file;
  }

  private message(desc: DescMessage, parent: model.Message | undefined, path: Path): void {
    const message: Draft<model.Message> = this.node(desc.proto, desc.typeName, path, wkt.MessageOptionsSchema, {
      kind: "message" as const,
      ...this.placed(parent),
      fields: [],
      oneofs: [],
      members: [],
      reservedNames: desc.proto.reservedName,
      reservedKeys: [],
      unknownFields: "keep" as const,
      sized: true,
      thirdParty: false,
      typeUrlDomain: "",
      messageSet: desc.proto.options?.messageSetWireFormat === true,
    });
    this.file.messages.push(message);
    this.context.messages.set(desc.typeName, message);
    this.deferred.push(() => this.members(desc, message, path));
    desc.nestedEnums.forEach((inner, index) => void this.enum(inner, message, [...path, IN_MESSAGE.enums, index]));
    for (const inner of desc.nestedMessages) {
      // Map entries have an index too.
      this.message(inner, message, [...path, IN_MESSAGE.messages, desc.proto.nestedType.indexOf(inner.proto)]);
    }
    desc.nestedExtensions.forEach((inner, index) => {
      this.extension(inner, message, [...path, IN_MESSAGE.extensions, index]);
    });
  }

  private members(desc: DescMessage, parent: Draft<model.Message>, path: Path): void {
    const oneofs = desc.oneofs.map((oneof) => {
      const at = [...path, IN_MESSAGE.oneofs, desc.proto.oneofDecl.indexOf(oneof.proto)];
      return this.node(oneof.proto, `${desc.typeName}.${oneof.name}`, at, wkt.OneofOptionsSchema, {
        kind: "oneof" as const,
        file: this.file,
        parent,
        fields: [] as model.Field[],
        required: false,
        omittable: false,
      });
    });
    parent.oneofs = oneofs;
    parent.fields = desc.fields.map((field, index) => {
      const oneof = field.oneof && oneofs[desc.oneofs.indexOf(field.oneof)];
      const at = [...path, IN_MESSAGE.fields, index];
      const node = this.field(field, `${desc.typeName}.${field.name}`, at, { kind: "field" as const, parent, oneof });
      oneof?.fields.push(node);
      return node;
    });
    parent.members = [...new Set(parent.fields.map((field) => field.oneof ?? field))];
  }

  private extension(desc: DescExtension, parent: model.Message | undefined, path: Path): void {
    this.deferred.push(() => {
      const extendee = lookUp(this.context.messages, desc.extendee.typeName);
      const own = { kind: "extension" as const, ...this.placed(parent), extendee };
      this.file.extensions.push(this.field(desc, desc.typeName, path, own));
    });
  }

  private field<Own extends { kind: "field" | "extension" }>(
    desc: DescField | DescExtension,
    fullName: string,
    path: Path,
    own: Own,
  ): Omit<model.Field, "kind" | "parent" | "oneof"> & Own {
    const facts = { file: this.file, ...fieldFacts(desc, this.context) };
    const node = this.node(desc.proto, fullName, path, wkt.FieldOptionsSchema, facts);
    this.context.declared.set(node as unknown as model.Element, declaredOf(desc, this.file));
    return Object.assign(node, own);
  }

  private enum(desc: DescEnum, parent: model.Message | undefined, path: Path): void {
    const enumeration: Draft<model.Enum> = this.node(desc.proto, desc.typeName, path, wkt.EnumOptionsSchema, {
      kind: "enum" as const,
      ...this.placed(parent),
      open: desc.open,
      values: [],
    });
    enumeration.values = desc.values.map(({ proto, name, number, jsonName }, index) =>
      this.node(proto, `${desc.typeName}.${name}`, [...path, VALUES, index], wkt.EnumValueOptionsSchema, {
        kind: "enumValue" as const,
        file: this.file,
        parent: enumeration,
        number,
        jsonName,
      }),
    );
    this.file.enums.push(enumeration);
    this.context.enums.set(desc.typeName, enumeration);
  }

  private service(desc: DescService, path: Path): model.Service {
    const service: Draft<model.Service> = this.node(desc.proto, desc.typeName, path, wkt.ServiceOptionsSchema, {
      kind: "service" as const,
      file: this.file,
      serverName: "",
      clientName: "",
      methods: [],
    });
    service.methods = desc.methods.map(({ proto, name, input, output, idempotency }, index) =>
      this.node(proto, `${desc.typeName}.${name}`, [...path, METHODS, index], wkt.MethodOptionsSchema, {
        kind: "method" as const,
        file: this.file,
        parent: service,
        input: lookUp(this.context.messages, input.typeName),
        output: lookUp(this.context.messages, output.typeName),
        clientStreaming: proto.clientStreaming,
        serverStreaming: proto.serverStreaming,
        idempotency: IDEMPOTENCY[idempotency] ?? "unknown",
      }),
    );
    return service;
  }

  private placed(parent: model.Message | undefined): Pick<model.Message, "file" | "parent" | "importedFrom"> {
    return { file: this.file, parent, importedFrom: undefined };
  }

  private node<Own extends object>(
    proto: Descriptor,
    fullName: string,
    path: Path,
    optionsSchema: DescMessage,
    own: Own,
  ): Element & Own {
    const key = path.join();
    const element = new Element(
      proto,
      fullName,
      this.comments.get(key) ?? NO_COMMENTS,
      optionsSchema,
      this.context.registry,
    );
    this.context.paths.set(element, key);
    return Object.assign(element, own);
  }
}
