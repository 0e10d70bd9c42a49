import type { Config } from "./schema.js";

/** Gives `strictproto.config.ts` its types. */
export function defineConfig(config: Config): Config {
  return config;
}
