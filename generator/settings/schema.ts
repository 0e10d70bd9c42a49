// The one definition of the settings: their types, their validation and the keys that merge all come from here.
import { z } from "zod";

const text = z.string().min(1);
const paths = z.union([text, z.array(text).readonly()]);
const exportName = z.string().regex(/^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u, "must be the name of an export");

/**
 * The per-path settings. To add one:
 * 1. Declare it here, and give it a row in `docs/settings.md`.
 * 2. Add a property to `model/model.ts`, and decide it in `model/settings.ts`. Emitters read that property.
 * 3. Say what it can change in `model/ineffective-rules.ts`.
 * 4. If ts-proto cannot honour it, refuse it in `ts-proto/options.ts`.
 */
export const settingsSchema = z
  .strictObject({
    /** What decode does with fields, and values of enums, that the schema lacks. */
    unknownFields: z.enum(["keep", "strip", "reject"]),
    /** Removes `| undefined` from a field or oneof, or with `false` overrides the schema. */
    required: z.boolean(),
    /** A key that may be `undefined` may be left out. */
    omittable: z.boolean(),
    /** `google.api.field_behavior = REQUIRED` counts as required. */
    fieldBehavior: z.boolean(),
    /** The type of 64-bit integers. `"number"` throws past 2^53. */
    int64: z.enum(["bigint", "string", "number"]),
    /**
     * Whether decoded bytes are a copy or a view of the input. `"arrayBuffer"` is a copy that is typed
     * `Uint8Array<ArrayBuffer>`, which `Blob`, `fetch` and `crypto.subtle` take.
     */
    bytes: z.enum(["copy", "view", "arrayBuffer"]),
    /** A `Map`, a `Map` that is written in key order, or a plain object. */
    maps: z.enum(["map", "sorted", "record"]),
    /** Whether the keys of an enum's const lose the enum's prefix. */
    enumPrefix: z.enum(["strip", "keep"]),
    /** Whether the schema's comments become JSDoc. */
    comments: z.boolean(),
    /** Hides a value in `debugString` and in error messages. */
    redact: z.boolean(),
    /** What comes before the type's name in a `google.protobuf.Any`. */
    typeUrlDomain: text,
    /** Gives messages of a schema that you do not own `sparse`, which fills in the keys that are left out. */
    thirdParty: z.boolean(),
    /** JSDoc tags, such as `"@internal"`. They add up. */
    tags: z.array(text).readonly(),
    /** Gives a field another type: a built-in one, or that of an exported `{ decode, encode }`. `false` undoes it. */
    convert: z.union([z.literal(["date", "json", "unwrap", false]), z.strictObject({ from: text, name: exportName })]),
  })
  .partial();

export const ruleSchema = settingsSchema.extend({
  /** Selects by proto name: `".shop.v1.Order"` is a full name, `"Order.id"` the end of one, and `"."` everything. */
  match: text.optional(),
  /** Selects the fields that hold this message, enum or scalar type, such as `"Money"` or `"int64"`. */
  type: text.optional(),
});

export const runSettingsSchema = settingsSchema.extend(
  z
    .strictObject({
      /** Folders, `.proto` files, `buf.yaml` files and descriptor sets. */
      input: paths,
      /** More import roots. */
      include: paths,
      /** Globs of `.proto` files to leave out. They start at the input folder, or after `./` at the config. */
      exclude: paths,
      /** The folder for the generated code. */
      out: text,
      /** TypeScript, or JavaScript with declarations: ES modules or CommonJS. */
      target: z.enum(["ts", "esm", "cjs"]),
      /** `"strip"` leaves out `size` and `encodeInto`. */
      cachedSize: z.enum(["keep", "strip"]),
      /** Writes a `*.zod.ts` beside each file. */
      zod: z.boolean(),
      /** Writes an `index.ts` with one namespace per proto package. */
      index: z.boolean(),
      /** Runs the project's own Prettier over the output. */
      format: z.boolean(),
      /** The index's namespace for files with no package. */
      defaultPackage: z
        .string()
        .regex(/^[A-Za-z_]\w*(\.[A-Za-z_]\w*)*$/, 'must be the name of a package, such as "shop.v1"'),
      /** How relative imports end. */
      importExtension: z.enum([".js", ".ts", ""]),
      /** Where generated code imports the runtime from; `"inline"` copies it into `out`. Unset: `strictproto-runtime` if listed. */
      runtime: text,
      /** Whether `google.protobuf.*` comes from `strictproto/wkt`. */
      wellKnownTypes: z.enum(["import", "generate"]),
      /** Packages and types that are generated elsewhere: `{ ".uuid": "@acme/uuid" }`. */
      extern: z.record(z.string(), text),
      /** Also writes the schemas, with their imports, as a descriptor set. */
      descriptorSetOut: text,
      /** Another protoc, or more arguments for it. */
      protoc: z.strictObject({ path: text, args: z.array(z.string()).readonly() }).partial(),
      /** ts-proto's options: use it as the engine. */
      tsProto: z.record(z.string(), z.unknown()),
      /** Settings for parts of the schema. Later rules win. */
      rules: z.array(ruleSchema).readonly(),
    })
    .partial().shape,
);

/** The settings that can be aimed at any part of a schema. */
export type Settings = z.output<typeof settingsSchema>;
/** Settings, with the part of the schema that they apply to. */
export type Rule = z.output<typeof ruleSchema>;
/** All settings of one run: the config without its callbacks. */
export type RunSettings = z.output<typeof runSettingsSchema>;
