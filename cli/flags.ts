import type { Command } from "commander";
import type { Config } from "../generator/config/schema.js";
import { UsageError } from "../support/errors.js";
import { didYouMean } from "../support/suggest.js";

const STRIPPABLE = new Map<string, Config>([
  ["unknown-fields", { unknownFields: "strip" }],
  ["cached-size", { cachedSize: "strip" }],
]);

/** For a flag that may be given many times. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** For `-I`. protoc takes `-I=proto` for `-I proto`, while commander leaves the `=` in the value. */
export function collectRoot(value: string, earlier: readonly string[] = []): string[] {
  return collect(value.replace(/^=/, ""), earlier);
}

/** Commander gives a flag the next word, whatever it is: `--out $UNSET --check` would write to a folder `--check`. */
export function refuseFlagsAsValues(command: Command): void {
  const flags = new Set(command.options.flatMap(({ long, short }) => [long ?? [], short ?? []].flat()));
  for (const option of command.options) {
    const swallowed = [command.getOptionValue(option.attributeName())].flat().find((value) => flags.has(value));
    if (swallowed !== undefined) throw new UsageError(`${option.flags} needs a value, but ${swallowed} follows it.`);
  }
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
