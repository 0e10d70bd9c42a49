// Finds the settings that apply to each element, in the order in which they override each other:
// the top of the config, its rules, the customizers.
import type { Rule, Settings } from "../settings/schema.js";
import type { Element } from "./model.js";
import { matchesElement, selectsType } from "./patterns.js";
import { containerOf } from "./tree.js";

/** Settings that apply to an element, and where they came from. */
export interface Layer {
  readonly settings: Settings;
  /** For messages, such as `rules[2]`. */
  readonly source: string;
  /** Whether the rule names this element, names its type, or is inherited from something that contains it. */
  readonly matchedBy: "name" | "type" | "inherited";
}

export class Layers {
  private readonly top: Layer;
  private readonly rules: readonly Rule[];
  private readonly configured = new Map<Element, Layer[]>();

  constructor(top: Settings, rules: readonly Rule[]) {
    this.top = { settings: top, source: "the config", matchedBy: "inherited" };
    this.rules = rules;
  }

  add(element: Element, settings: Settings, source: string): void {
    this.configured.set(element, [...(this.configured.get(element) ?? []), { settings, source, matchedBy: "name" }]);
  }

  of(element: Element): Layer[] {
    const layers = [this.top];
    this.rules.forEach((rule, index) => {
      const matchedBy = matchKind(rule, element);
      if (matchedBy !== undefined) layers.push({ settings: rule, source: `rules[${index}]`, matchedBy });
    });
    return this.configured.size === 0 ? layers : [...layers, ...this.fromCustomizers(element)];
  }

  private fromCustomizers(element: Element): Layer[] {
    const container = containerOf(element);
    const inherited = container
      ? this.fromCustomizers(container).map((layer): Layer => ({ ...layer, matchedBy: "inherited" }))
      : [];
    return [...inherited, ...(this.configured.get(element) ?? [])];
  }
}

/** How a rule reaches an element; `undefined` if it does not. */
export function matchKind({ match, type }: Rule, element: Element): Layer["matchedBy"] | undefined {
  const isField = element.kind === "field" || element.kind === "extension";
  const byType = type !== undefined && isField ? selectsType(type, element) : undefined;
  if (type !== undefined && byType === undefined) return undefined;
  const broadly = byType === "exactly" ? "type" : "inherited";
  if (match === undefined) return broadly;
  if (matchesElement(match, element)) return "name";
  for (let container = containerOf(element); container; container = containerOf(container)) {
    if (matchesElement(match, container)) return broadly;
  }
  return undefined;
}

/** The last layer that sets `key`, among those that `applies` accepts. */
export function winningLayer(
  layers: readonly Layer[],
  key: keyof Settings,
  applies: (layer: Layer) => boolean = () => true,
): Layer | undefined {
  return layers.findLast((layer) => layer.settings[key] !== undefined && applies(layer));
}

/** The value from the last layer that sets `key`. */
export function settingOf<Key extends keyof Settings>(layers: readonly Layer[], key: Key): Settings[Key] | undefined {
  for (let index = layers.length - 1; index >= 0; index--) {
    const value = layers[index]?.settings[key];
    if (value !== undefined) return value;
  }
  return undefined;
}
