import type { Config } from "../config/schema.js";
import type { Plan } from "../output/plan.js";

/** What one run generates, and where to. Paths are absolute. */
export interface Project {
  readonly config: Config;
  /** Where the config stands. */
  readonly folder: string;
  readonly input: readonly string[];
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  readonly out: string;
  /** Set when the command line named `input`. It holds what the config has as input for the same `out`, if anything. */
  readonly configuredInput?: readonly string[] | undefined;
}

/** A run that is ready to be written, or checked. */
export interface PlannedRun {
  readonly plan: Plan;
  /** For `descriptorSetOut`. `undefined` if that file has to stay as it is. */
  readonly descriptorSet: Uint8Array | undefined;
  /** How many files were generated, changed or not. */
  readonly total: number;
  readonly warnings: readonly string[];
}

/** Hears what a run is doing. */
export interface RunProgress {
  compiling(schemas: number): void;
  generating(done: number, total: number): void;
}
