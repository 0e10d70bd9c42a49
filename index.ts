export { type CheckOptions, type CheckResult, check } from "./analyzer/check/check.js";
export type { CheckRule, Finding } from "./analyzer/check/findings/finding.js";
export { defineConfig } from "./generator/config/define.js";
export type { Config } from "./generator/config/schema.js";
export type { Customizer, GeneratedFile, Output, Printable, Reference } from "./generator/customizers/customizer.js";
export { type GenerateResult, generate } from "./generator/generate.js";
export { type Descriptors, type LoadOptions, loadDescriptors } from "./generator/load/load.js";
export type * from "./generator/model/model.js";
export type { Rule, Settings } from "./generator/settings/schema.js";
