import { InputError } from "../../support/errors.js";
import { checkedName, type Descriptors } from "../load/load.js";
import type { RunSettings, Settings } from "../settings/schema.js";
import type { Context } from "./context.js";
import { decodeFiles } from "./descriptors.js";
import { checkExternClashes } from "./extern-clashes.js";
import { type ExternSubpackage, externSubpackages } from "./extern-packages.js";
import { ineffectiveRules } from "./ineffective-rules.js";
import { Layers } from "./layers.js";
import type { Element, File } from "./model.js";
import { FileBuilder } from "./nodes.js";
import { assignOrigins, isConfigurable } from "./origins.js";
import { type Position, readPositions } from "./positions.js";
import { checkExterns, checkRules } from "./rule-check.js";
import { applySettings, type SettingsContext } from "./settings.js";
import { checkThirdPartyConfigured, checkThirdPartyRules } from "./third-party.js";
import { elementsOf, freeze } from "./tree.js";

export interface Model {
  /** Every file, each after its imports. */
  readonly files: readonly File[];
  readonly warnings: readonly string[];
  /** Whether their modules hold them is not known from the schemas alone. */
  readonly externSubpackages: readonly ExternSubpackage[];
  /** Where an element's name stands in its schema, if the descriptors have source info. */
  readonly positionOf: (element: Element) => Position | undefined;
}

export interface BuildOptions {
  /** The settings that customizers give an element, each with its source. */
  readonly configure?: ((element: Element) => Iterable<readonly [Settings, string]>) | undefined;
  /** The descriptors are only a part of what the config speaks of, so a rule may match nothing. */
  readonly partial?: boolean | undefined;
}

/** `config` must have absolute paths. */
export function buildModel(
  descriptors: Descriptors,
  config: RunSettings,
  { configure, partial }: BuildOptions = {},
): Model {
  checkThirdPartyRules(config, config.rules ?? []);
  const decoded = decodeFiles(descriptors);
  const context: Context = {
    files: new Map(),
    messages: new Map(),
    enums: new Map(),
    extensions: new Map(),
    mapEntries: new Map(),
    declared: new Map(),
    paths: new Map(),
  };
  const sourceInfo = new Map(decoded.map((file) => [checkedName(file.proto.name ?? ""), file.sourceInfo]));
  const files = decoded.map((file) => new FileBuilder(context, file).build());
  const absent = descriptors.inputs.find((name) => !context.files.has(name));
  if (absent !== undefined) throw new InputError(`${absent}: this input is not among the descriptors.`);

  const out = config.out ?? process.cwd();
  assignOrigins(files, descriptors.inputs, config, out);
  const elements = files.flatMap(elementsOf);
  const own = elements.filter(isConfigurable);
  if (!partial) {
    checkExterns(Object.keys(config.extern ?? {}), elements);
    checkRules(config.rules ?? [], own, elements);
  }

  const clashes = checkExternClashes(files, own);

  const layers = new Layers(config, config.rules ?? []);
  const settingsContext: SettingsContext = {
    layersOf: (element) => (isConfigurable(element) ? layers.of(element) : []),
    declared: context.declared,
    out,
    sized: config.cachedSize !== "strip",
  };
  let warnings = applySettings(elements, settingsContext);
  if (configure !== undefined) {
    // Customizers see the model as the rules left it.
    for (const element of own) {
      for (const [settings, source] of configure(element)) {
        checkThirdPartyConfigured(settings, source);
        layers.add(element, settings, source);
      }
    }
    warnings = applySettings(elements, settingsContext);
  }
  for (const element of elements) freeze(element);
  return {
    files,
    warnings: [...(partial ? [] : ineffectiveRules(config.rules ?? [], own)), ...clashes, ...warnings],
    externSubpackages: externSubpackages(files, own, config.extern),
    positionOf: positionFinder(context, sourceInfo),
  };
}

function positionFinder({ paths }: Context, sourceInfo: ReadonlyMap<string, Uint8Array>): Model["positionOf"] {
  const byFile = new Map<File, Map<string, Position>>();
  return (element) => {
    if (element.kind === "file") return undefined;
    const { file } = element;
    if (!byFile.has(file)) byFile.set(file, readPositions(sourceInfo.get(file.fullName) ?? new Uint8Array(0)));
    return byFile.get(file)?.get(paths.get(element) ?? "");
  };
}
