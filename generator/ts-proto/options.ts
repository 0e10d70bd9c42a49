// Turns the `tsProto` setting into ts-proto's parameter, and refuses whatever the two tools cannot honour together.

import { InputError, messageOf } from "../../support/errors.js";
import { didYouMean } from "../../support/suggest.js";
import type { Config } from "../config/schema.js";
import type { Settings } from "../settings/schema.js";
import type { ResolvedOptions, TsProto } from "./installed.js";

export type Options = Readonly<Record<string, unknown>>;

const instead = (option: string): string => `ts-proto decides that. Use its option \`${option}\` within \`tsProto\``;
const NO_COUNTERPART = "ts-proto's output has nothing for it to act on";

const HONOURED = undefined;

/** Why each setting is refused, unless it is honoured. A new setting does not compile until it has its row here. */
const REFUSALS: Record<keyof Config, string | typeof HONOURED> = {
  input: HONOURED,
  include: HONOURED,
  exclude: HONOURED,
  out: HONOURED,
  protoc: HONOURED,
  descriptorSetOut: HONOURED,
  importExtension: HONOURED,
  format: HONOURED,
  tsProto: HONOURED,
  rules: HONOURED,
  required: HONOURED,
  fieldBehavior: HONOURED,
  omittable: HONOURED,
  unknownFields: HONOURED,
  // `checkConfig` refuses some of their values.
  cachedSize: HONOURED,
  wellKnownTypes: HONOURED,
  customize: HONOURED,
  int64: instead("forceLong"),
  maps: instead("useMapType"),
  enumPrefix: instead("removeEnumPrefix"),
  comments: instead("comments"),
  convert: instead("useDate"),
  index: instead("outputIndex"),
  defaultPackage: instead("outputIndex"),
  extern: instead("M"),
  zod: "the zod schemas describe strictproto's own types, and ts-proto's differ",
  runtime: "ts-proto's output does not import strictproto's runtime",
  bytes: NO_COUNTERPART,
  redact: NO_COUNTERPART,
  tags: NO_COUNTERPART,
  target: "ts-proto writes only TypeScript. Compile it with tsc",
  thirdParty: "ts-proto's output has no `sparse`. The `omittable` setting lets chosen keys be left out",
  typeUrlDomain: NO_COUNTERPART,
};

/** These values of refused settings are taken, since they ask for what ts-proto does anyway. */
const HARMLESS: Settings & Config = { zod: false, index: false, redact: false, target: "ts", thirdParty: false };

/** The valid values of options. They are checked here, since ts-proto ignores a value that it does not know. */
const CHOICES: Readonly<Record<string, readonly string[]>> = {
  oneof: ["properties", "unions", "unions-value"],
  forceLong: ["number", "long", "string", "bigint", "true", "false"],
  useDate: ["date", "string", "string-nano", "temporal", "timestamp", "true", "false"],
  env: ["node", "browser", "both"],
  snakeToCamel: ["true", "false", "keys", "json", "keys_json", "json_keys"],
  stringEnums: ["true", "false"],
  unknownFields: ["true", "false"],
  outputServices: ["grpc-js", "nice-grpc", "generic-definitions", "default", "none", "false"],
};

/** Throws for a setting that has no effect under `tsProto`. `source` says where it was given. */
export function checkSettings(settings: Config, source: string): void {
  for (const [key, reason] of Object.entries(REFUSALS) as [keyof Config, string | undefined][]) {
    if (reason === HONOURED) continue;
    if (settings[key] !== undefined && settings[key] !== HARMLESS[key]) throw refusal(source, `\`${key}\``, reason);
  }
}

/** The options to run ts-proto with. */
export function optionsOf(config: Config, tsProto: TsProto): Options {
  checkConfig(config);
  const own = Object.fromEntries(Object.entries(config.tsProto ?? {}).filter(([, value]) => value !== undefined));
  const known = Object.keys(tsProto.defaultOptions());
  for (const [key, value] of Object.entries(own)) checkOption(key, value, known, tsProto.version);
  const { importExtension } = config;
  if (importExtension !== undefined && (own["importSuffix"] ?? importExtension) !== importExtension) {
    throw new InputError("tsProto.importSuffix and `importExtension` disagree. Remove one.");
  }
  if (String(own["unknownFields"]) === "false" && [config, ...(config.rules ?? [])].some(keepsUnknownFields)) {
    throw new InputError('tsProto.unknownFields is false, so `unknownFields: "keep"` cannot be honoured. Remove one.');
  }
  const importSuffix = importExtension ? { importSuffix: importExtension } : {};
  return { annotateFilesWithVersion: false, ...importSuffix, ...own, outputPartialMethods: false };
}

/** The options as the `key=value,…` text that a protoc plugin takes. */
export function parameterOf(options: Options): string {
  return Object.entries(options)
    .flatMap(([key, value]) =>
      key === "M"
        ? Object.entries(value as Options).map(([file, module]) => `M${file}=${module}`)
        : [value].flat().map((item) => `${key}=${item}`),
    )
    .join(",");
}

/** The options with ts-proto's defaults filled in. */
export function resolveOptions(options: Options, tsProto: TsProto): ResolvedOptions {
  try {
    return tsProto.optionsFromParameter(parameterOf(options));
  } catch (error) {
    throw new InputError(`tsProto: ${messageOf(error)}`, { cause: error });
  }
}

function keepsUnknownFields(settings: Settings): boolean {
  return settings.unknownFields === "keep";
}

function checkConfig(config: Config): void {
  checkSettings(config, "the config");
  for (const [index, rule] of (config.rules ?? []).entries()) checkSettings(rule, `rules[${index}]`);
  if (config.cachedSize === "keep") {
    throw refusal("the config", '`cachedSize: "keep"`', "ts-proto's output has no `size` or `encodeInto`");
  }
  if (config.wellKnownTypes === "import") {
    throw refusal("the config", '`wellKnownTypes: "import"`', "ts-proto needs its own copies of those types");
  }
  for (const customizer of config.customize ?? []) {
    const hook = (["file", "message", "enum", "service"] as const).find((name) => customizer[name]);
    if (hook === undefined) continue;
    const reason = "it adds code for strictproto's own names and types. `configure` and `transform` work";
    throw refusal(`customizer "${customizer.name}"`, `its \`${hook}\` hook`, reason);
  }
}

function checkOption(key: string, value: unknown, known: readonly string[], version: string): void {
  const fail = (reason: string): never => {
    throw new InputError(`tsProto.${key}: ${reason}`);
  };
  if (key === "optionsFile") fail("the options in a file cannot be checked. Write them within `tsProto`.");
  if (!known.includes(key) && !(key.startsWith("M") && key.endsWith(".proto"))) {
    fail(`ts-proto ${version} has no such option.${didYouMean(key, known)}`);
  }
  const isMapping = key === "M" && typeof value === "object" && value !== null;
  if (key === "M" && !isMapping) fail('must map schemas to modules, as in { "a/b.proto": "@acme/b" }.');
  for (const item of isMapping ? Object.values(value) : [value].flat()) {
    if (!["string", "number", "boolean"].includes(typeof item) || String(item).includes(",")) {
      fail("must be a boolean, a number, a string without commas, or a list of those.");
    }
    const choices = CHOICES[key];
    if (choices?.includes(String(item)) === false) fail(`${JSON.stringify(item)} is none of ${choices.join(", ")}.`);
  }
  if (key === "outputPartialMethods" && String(value) !== "false") {
    fail("`create` and `fromPartial` let a field be forgotten. Run `strictproto migrate`, and remove this option.");
  }
  if (key === "useOptionals" && !["none", "false"].includes(String(value))) {
    fail("optional keys let a field be forgotten. Remove this option; the `omittable` setting spares chosen fields.");
  }
}

function refusal(source: string, what: string, reason: string): InputError {
  return new InputError(`${source}: ${what} cannot be honoured with \`tsProto\`: ${reason}.`);
}
