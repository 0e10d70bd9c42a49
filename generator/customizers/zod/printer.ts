import type * as v1 from "../../../runtime/v1.js";
import type { Element, Enum, Field, File, Message, Method, Oneof } from "../../model/model.js";
import type { Output } from "../customizer.js";

export const ZOD_EXTENSION = ".zod.ts";
export const WELL_KNOWN = "strictproto/wkt";
const RUNTIME = "strictproto/runtime/v1";

/** The keys of an object literal, each with its code. One without code is left out. */
export type Properties = Record<string, string | false | undefined>;

export type Literal = string | number | bigint | boolean | Uint8Array | readonly Literal[];

/** Writes the code of one `*.zod.ts`, and notes the rules that it leaves out. */
export class Printer {
  readonly out: Output;
  readonly z: string;
  readonly recursive: ReadonlySet<Message>;
  private readonly file: File;
  /** For the doc comment of the next schema. */
  private notes: string[] = [];

  constructor(out: Output, file: File, recursive: ReadonlySet<Message>) {
    this.out = out;
    this.z = out.import("z", "zod").asValue;
    this.file = file;
    this.recursive = recursive;
  }

  runtime(name: keyof typeof v1): string {
    return this.out.import(name, RUNTIME).asValue;
  }

  runtimeType(name: string): string {
    return this.out.import(name, RUNTIME).asType;
  }

  /** The code of a call into the runtime, without the arguments that are `undefined`. */
  call(name: keyof typeof v1, ...args: (string | undefined)[]): string {
    return `${this.runtime(name)}(${args.filter((arg) => arg !== undefined).join(", ")})`;
  }

  custom(type: string, check: string): string {
    return `${this.z}.custom<${type}>().check(${check})`;
  }

  literal(value: Literal): string {
    if (typeof value === "string") return quote(value);
    if (typeof value === "bigint") return `${value}n`;
    if (typeof value === "object")
      return `[${Array.from(value as Literal[], (item) => this.literal(item)).join(", ")}]`;
    if (typeof value === "boolean" || Number.isFinite(value)) return `${value}`;
    return `${value < 0 ? "-" : ""}${this.out.global(Number.isNaN(value) ? "NaN" : "Infinity").asValue}`;
  }

  /** The exported schema of a type, unless the type is generated elsewhere. */
  schemaOf(declaration: Message | Enum): string | undefined {
    const { importedFrom, file, name } = declaration;
    const isOurs = importedFrom === undefined || (importedFrom === WELL_KNOWN && file === this.file);
    return isOurs ? this.out.import(`${name}Schema`, file, ZOD_EXTENSION).asValue : undefined;
  }

  /** Starts a declaration: its doc comment also lists the rules that were left out of it. */
  printDoc(element: Element): void {
    this.out.print("");
    this.out.doc(element, "", this.notes);
    this.notes = [];
  }

  exportSchema(declaration: Message | Enum, schema: string): void {
    this.printDoc(declaration);
    this.out.print(`export ${this.declare(`${declaration.name}Schema`, declaration, schema)}`);
  }

  /** Being lazy, schemas can refer to each other in any order, cost nothing at load, and shake out of a bundle. */
  declare(name: string, declaration: Message | Enum, schema: string): string {
    const { z } = this;
    // Not `z.lazy`: a bundler would keep that, in case it is a getter.
    const lazy = `${this.runtime("lazySchema")}(${this.out.import("lazy", "zod").asValue}`;
    const body = `  ${schema.replaceAll("\n", "\n  ")},`;
    return `const ${name}: ${z}.ZodType<${this.out.ref(declaration).asType}> = /* @__PURE__ */ ${lazy}, () =>\n${body}\n);`;
  }

  unenforced(element: Field | Message | Method | Oneof, what: string): void {
    const line = what.replace(/[\s\p{Cc}]+/gu, " ");
    this.out.warn(`${element.fullName}: zod does not enforce ${line}.`);
    this.notes.push(`- Not enforced${element.kind === "message" ? "" : ` on \`${element.name}\``}: ${line}.`);
  }
}

/** An object literal of the properties that have code, or `undefined` if none has. */
export function objectOf(properties: Properties): string | undefined {
  const entries = Object.entries(properties).filter(([, code]) => code);
  return entries.length === 0 ? undefined : `{ ${entries.map(([key, code]) => `${key}: ${code}`).join(", ")} }`;
}

/** A bracketed list with each item on a line of its own. */
export function block(open: string, items: readonly string[], close: string): string {
  const lines = items.map((item) => `\n  ${item.replaceAll("\n", "\n  ")},`);
  return `${open}${lines.join("")}${lines.length > 0 ? "\n" : ""}${close}`;
}

/** A string literal, with invisible characters escaped. */
export function quote(text: string): string {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(text).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (unseen) =>
    unseen.split("").map(escaped).join(""),
  );
}
