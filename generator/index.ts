export { type CheckOptions, type CheckResult, check } from "./check/check.js";
export type { CheckRule, Finding } from "./check/finding.js";
export { defineConfig } from "./config/define.js";
export type { Config, Rule, Settings } from "./config/schema.js";
export type { Customizer, GeneratedFile, Output, Printable, Reference } from "./customizers/customizer.js";
export { type GenerateResult, generate } from "./generate.js";
export { type Descriptors, type LoadOptions, loadDescriptors } from "./load/load.js";
export type * from "./model/model.js";
