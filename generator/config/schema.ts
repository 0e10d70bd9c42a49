// A config is the settings plus the user's callbacks. Callbacks receive the model, so the model knows only the settings.
import { z } from "zod";
import type { Customizer } from "../customizers/customizer.js";
import { runSettingsSchema } from "../settings/schema.js";

export const HOOKS = ["configure", "file", "message", "enum", "service", "transform"] as const;

// Not an object schema, which would copy the customizer and so lose a class's methods and state.
const customizer = z.custom<Customizer>(
  (value) => typeof (value as Partial<Customizer> | undefined)?.name === "string" && typeof value === "object",
  "must be a customizer: an object with a name and hooks",
);

export const configSchema = runSettingsSchema.extend({
  /** Callbacks that change and add to the output. */
  customize: z.array(customizer).readonly().optional(),
});

/** What `strictproto.config.ts` exports, and what `generate` takes. */
export type Config = z.output<typeof configSchema>;
