import type * as v1 from "../../runtime/v1.js";
import type { Output } from "../customizers/customizer.js";
import { RUNTIME_V1 } from "./modules.js";

/** An export of the runtime, as generated code names it: `$.readString`. */
export function runtime(out: Output, name: keyof typeof v1): string {
  return out.import(name, RUNTIME_V1).asValue;
}

/** The runtime's function for one type: `readString`, `writePackedUint32`. */
export function runtimeFor(out: Output, verb: "read" | "write" | "readPacked" | "writePacked", type: string): string {
  return runtime(out, `${verb}${type.charAt(0).toUpperCase()}${type.slice(1)}` as keyof typeof v1);
}

export function runtimeType(out: Output, name: string): string {
  return out.import(name, RUNTIME_V1).asType;
}

/** Lets a bundler drop a call whose result is unused. */
export const PURE = "/* @__PURE__ */";
