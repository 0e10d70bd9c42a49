// The `tsProto` setting: ts-proto writes the files, and they are then hardened.
import { withCompiler } from "../../support/typescript/compiler.js";
import type { Config } from "../config/schema.js";
import type { GeneratedFile } from "../customizers/customizer.js";
import { configureHook } from "../customizers/run.js";
import { headerLine } from "../emit/header.js";
import type { GenerateContext, GenerateResult } from "../generate.js";
import { link } from "../load/link.js";
import type { Descriptors } from "../load/load.js";
import { buildModel, type Model } from "../model/build.js";
import { type Engine, matchDeclarations } from "./declarations.js";
import { harden } from "./harden.js";
import { findTsProto, runTsProto } from "./installed.js";
import { checkSettings, optionsOf, parameterOf, resolveOptions } from "./options.js";
import { Outline } from "./outline.js";
import { withParsed } from "./syntax.js";

export async function generateWithTsProto(
  descriptors: Descriptors,
  config: Config,
  context: GenerateContext,
): Promise<GenerateResult> {
  const tsProto = findTsProto(context.folder);
  const given = optionsOf(config, tsProto);
  const options = resolveOptions(given, tsProto);
  const model = await modelOf(descriptors, config, context);
  const keepsSome = model.files.some(({ messages }) => messages.some((one) => one.unknownFields === "keep"));
  const unknownFields = given["unknownFields"] ?? (keepsSome && options.outputEncodeMethods !== false);
  const plain = await runTsProto(tsProto, descriptors, parameterOf({ ...given, unknownFields }));

  const engine: Engine = { tsProto, options, warnings: [...model.warnings, ...plain.warnings] };
  const { registry } = link(descriptors);
  const suffix = `${given["fileSuffix"] ?? ""}.ts`;
  const schemas = new Map(model.files.map((file) => [file.fullName.replace(".proto", suffix), file]));
  return withCompiler(async (api) => {
    const files: GeneratedFile[] = [];
    for (const { path, text } of plain.files) {
      context.onProgress?.(files.length, plain.files.length);
      const schema = schemas.get(path);
      const descriptor = schema && registry.getFile(schema.fullName);
      const hardened = await withParsed(api, "/ts-proto.ts", text, (file) => {
        const outline = new Outline(file);
        return harden(file, outline, descriptor ? matchDeclarations(outline, schema, descriptor, engine) : [], engine);
      });
      files.push({ path, text: `${headerLine({ path, source: schema?.fullName })}\n${hardened}` });
    }
    return { files, warnings: engine.warnings };
  });
}

async function modelOf(
  descriptors: Descriptors,
  config: Config,
  { folder, asPlugin, neighbours }: GenerateContext,
): Promise<Model> {
  const configure = await configureHook(config.customize ?? [], folder);
  return buildModel(
    descriptors,
    { ...config, wellKnownTypes: "generate" },
    {
      partial: asPlugin || neighbours !== undefined,
      configure:
        configure &&
        ((element) => {
          const layers = [...configure(element)];
          for (const [settings, source] of layers) checkSettings(settings, source);
          return layers;
        }),
    },
  );
}
