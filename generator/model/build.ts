import { InputError } from "../../support/errors.js";
import { link } from "../load/link.js";
import { checkedName, type Descriptors } from "../load/load.js";
import type { RunSettings, Settings } from "../settings/schema.js";
import type { Context } from "./context.js";
import { checkExternTwins } from "./extern-twins.js";
import { idleRules } from "./idle-rules.js";
import { Layers } from "./layers.js";
import type { Element, File } from "./model.js";
import { FileBuilder } from "./nodes.js";
import { assignOrigins, takesSettings } from "./origins.js";
import { checkExterns, checkRules } from "./rule-check.js";
import { applySettings, type Situation } from "./settings.js";
import { checkThirdPartyConfigured, checkThirdPartyRules } from "./third-party.js";
import { elementsOf, freeze } from "./tree.js";

export interface Model {
  /** Every file, each after its imports. */
  readonly files: readonly File[];
  readonly warnings: readonly string[];
}

export interface BuildOptions {
  /** The settings that customizers give an element, each with its source. */
  readonly configure?: ((element: Element) => Iterable<readonly [Settings, string]>) | undefined;
  /** The descriptors are only a part of what the config speaks of, so a rule may match nothing. */
  readonly partial?: boolean | undefined;
}

/** `config` must be anchored. */
export function buildModel(
  descriptors: Descriptors,
  config: RunSettings,
  { configure, partial }: BuildOptions = {},
): Model {
  checkThirdPartyRules(config, config.rules ?? []);
  const { registry, sourceInfo } = link(descriptors);
  const context: Context = { registry, files: new Map(), messages: new Map(), enums: new Map(), declared: new Map() };
  const files = Array.from(registry.files, (file) => {
    const name = checkedName(file.proto.name);
    return new FileBuilder(context, file, sourceInfo.get(name) ?? new Uint8Array(0)).build();
  });
  const absent = descriptors.inputs.find((name) => !context.files.has(name));
  if (absent !== undefined) throw new InputError(`${absent}: this input is not among the descriptors.`);

  const out = config.out ?? process.cwd();
  assignOrigins(files, descriptors.inputs, config, out);
  const elements = files.flatMap(elementsOf);
  const own = elements.filter(takesSettings);
  if (!partial) {
    checkExterns(Object.keys(config.extern ?? {}), elements);
    checkRules(config.rules ?? [], own, elements);
  }

  const twins = checkExternTwins(files, own);

  const layers = new Layers(config, config.rules ?? []);
  const situation: Situation = {
    layersOf: (element) => (takesSettings(element) ? layers.of(element) : []),
    declared: context.declared,
    out,
    sized: config.cachedSize !== "strip",
  };
  let warnings = applySettings(elements, situation);
  if (configure !== undefined) {
    // Customizers see the model as the rules left it.
    for (const element of own) {
      for (const [settings, source] of configure(element)) {
        checkThirdPartyConfigured(settings, source);
        layers.add(element, settings, source);
      }
    }
    warnings = applySettings(elements, situation);
  }
  for (const element of elements) freeze(element);
  return { files, warnings: [...(partial ? [] : idleRules(config.rules ?? [], own)), ...twins, ...warnings] };
}
