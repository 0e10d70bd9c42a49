import type { Element, Enum, Extension, Field, File, Message, Oneof, Service } from "../model/model.js";
import type { Settings } from "../settings/schema.js";

/** Callbacks that change and add to the output. They run synchronously, in the order of `customize`. */
export interface Customizer {
  /** Shown in errors. A customizer named `"services"` or `"zod"` replaces the built-in one. */
  readonly name: string;
  /** Runs after the rules, for each element. The settings that it returns also apply to everything inside it. */
  configure?(element: Element): Settings | undefined;
  /** Runs for each generated file, after its own code. `out` is the schema's `.pb.ts`. */
  file?(file: File, out: Output): void;
  /** Runs for each message, nested ones too. `out` is the schema's `.pb.ts`. */
  message?(message: Message, out: Output): void;
  /** Runs for each enum, nested ones too. `out` is the schema's `.pb.ts`. */
  enum?(enumeration: Enum, out: Output): void;
  /** Runs for each service. `out` is the schema's `.pb.ts`. */
  service?(service: Service, out: Output): void;
  /** Runs last, on each finished file. Returns the new text, or nothing to leave it. */
  transform?(file: GeneratedFile): string | undefined;
}

/** A file of the output, with its whole text. */
export interface GeneratedFile {
  /** Within `out`, with `/` between folders. */
  readonly path: string;
  readonly text: string;
}

/**
 * A name from another module, to print or to put in a template string. The import, an alias where the name is taken,
 * and `import type` follow from where it is printed.
 */
export interface Reference {
  toString(): string;
  /** The same, with the use stated. A file in which every use is stated need not be parsed, which is faster. */
  readonly asType: string;
  readonly asValue: string;
}

/** What `out.print` takes. Arrays are printed part by part, with nothing between. */
export type Printable = string | number | bigint | boolean | Reference | readonly Printable[];

/** One file of the output. */
export interface Output {
  /** Adds a line. */
  print(...parts: readonly Printable[]): void;
  /** An export of a package, or of a module whose path starts at `out`, such as `"../ids.js"`. */
  import(name: string, from: string): Reference;
  /** An export of the output for a schema, or of its sibling with that extension. */
  import(name: string, from: File, extension?: string): Reference;
  /** The generated type and const of an element, wherever it is. */
  ref(element: Message | Enum | Extension | Service): Reference;
  /** A global such as `Map`, even where a message has that name. */
  global(name: string): Reference;
  /** The TypeScript type of a message's key. For a field in a oneof, that of its `value`. */
  typeOf(member: Field | Oneof | Extension): string;
  /** Adds the element's JSDoc, if it has any, with `more` lines at its end. */
  doc(element: Element, indent?: string, more?: readonly string[]): void;
  /** The sibling file with this extension, such as `".zod.ts"`. It is written if something is printed to it. */
  file(extension: string): Output;
  /** Tells the user of something that does not stop the run. */
  warn(message: string): void;
}
