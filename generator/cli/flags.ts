import type { Config } from "../config/schema.js";
import { UsageError } from "../errors.js";
import { didYouMean } from "../suggest.js";

const STRIPPABLE = new Map<string, Config>([
  ["unknown-fields", { unknownFields: "strip" }],
  ["cached-size", { cachedSize: "strip" }],
]);

/** For a flag that may be given many times. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function stripSettings(lists: readonly string[]): Config {
  const settings = lists
    .flatMap((list) => list.split(/[,+]/))
    .map((item) => {
      const found = STRIPPABLE.get(item.trim());
      if (found !== undefined) return found;
      throw new UsageError(
        `cannot strip "${item}": the choices are unknown-fields and cached-size.${didYouMean(item, STRIPPABLE.keys())}`,
      );
    });
  return Object.assign({}, ...settings);
}
