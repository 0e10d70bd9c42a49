import type { GeneratedFile, Output, Printable, Reference } from "../customizers/customizer.js";
import type { Element, Enum, Extension, Field, File, Message, Oneof, Service } from "../model/model.js";
import { WELL_KNOWN_MODULE } from "../model/origins.js";
import { headerLine } from "./header.js";
import type { Modules } from "./modules.js";
import { renderModule } from "./render.js";
import type { Symbols } from "./symbols.js";
import { docComment } from "./syntax.js";
import { memberType } from "./types.js";

export const MAIN_EXTENSION = ".pb.ts";

/** What the outputs of one run share. */
export interface Run {
  readonly symbols: Symbols;
  readonly modules: Modules;
  readonly warnings: string[];
}

/** Collects the lines of one generated file, and of the sibling files that customizers open. */
export class FileOutput implements Output {
  private readonly run: Run;
  private readonly source: File;
  private readonly path: string;
  /** By extension, this one included. */
  private readonly siblings: Map<string, FileOutput>;
  private readonly lines: string[] = [];
  private readonly references = new Map<Element, Reference>();

  constructor(run: Run, source: File, extension = MAIN_EXTENSION, siblings = new Map<string, FileOutput>()) {
    this.run = run;
    this.source = source;
    this.path = source.name + extension;
    this.siblings = siblings.set(extension, this);
  }

  print(...parts: readonly Printable[]): void {
    this.lines.push(parts.length === 1 && typeof parts[0] === "string" ? parts[0] : flatten(parts));
  }

  import(name: string, from: string | File, extension = MAIN_EXTENSION): Reference {
    if (typeof name !== "string" || !/^[\p{ID_Continue}$]+$/u.test(name) || !from) {
      throw new Error("out.import needs the name of an export, and a module");
    }
    if (typeof from === "string") return this.run.symbols.reference(name, from);
    return this.run.symbols.reference(name, from.name + checkedExtension(extension), true);
  }

  ref(element: Message | Enum | Extension | Service): Reference {
    let reference = this.references.get(element);
    if (reference === undefined) {
      reference = this.firstRef(element);
      this.references.set(element, reference);
    }
    return reference;
  }

  private firstRef(element: Message | Enum | Extension | Service): Reference {
    if (!["message", "enum", "extension", "service"].includes(element?.kind)) {
      throw new Error("out.ref needs a message, an enum, an extension or a service");
    }
    const importedFrom = element.kind === "service" ? undefined : element.importedFrom;
    // A well-known file that is an input uses its own types.
    const isOwn = importedFrom === WELL_KNOWN_MODULE && element.file === this.source;
    return importedFrom === undefined || isOwn
      ? this.import(element.name, element.file)
      : this.import(element.name, importedFrom);
  }

  global(name: string): Reference {
    return this.run.symbols.reference(name, undefined);
  }

  typeOf(member: Field | Oneof | Extension): string {
    return memberType(member, this);
  }

  doc(element: Element, indent = "", more: readonly string[] = []): void {
    const lines =
      more.length === 0
        ? element.doc
        : [...element.doc, ...more.flatMap((text) => text.replace(/\0/g, "").split(/\r?\n/))];
    if (lines.length > 0) this.lines.push(docComment(lines, indent));
  }

  file(extension: string): Output {
    const checked = checkedExtension(extension);
    return this.siblings.get(checked) ?? new FileOutput(this.run, this.source, checked, this.siblings);
  }

  warn(message: string): void {
    this.run.warnings.push(`${this.source.fullName}: ${message}`);
  }

  /** This file, and the siblings that were printed to. */
  finish(): GeneratedFile[] {
    return [...this.siblings.values()].filter((out) => out === this || out.lines.length > 0).map((out) => out.render());
  }

  private render(): GeneratedFile {
    const { path, run } = this;
    const printed = this.lines.join("\n");
    if (!/\.[cm]?[jt]sx?$/.test(path)) {
      const { uses, withNames } = run.symbols.scan(printed);
      return { path, text: `${withNames(new Map(Array.from(uses.keys(), (symbol) => [symbol, symbol.name])))}\n` };
    }
    const header = headerLine({ path, source: this.source.fullName });
    return { path, text: `${header}\n\n${renderModule(path, printed, run.symbols, run.modules)}` };
  }
}

function flatten(part: Printable): string {
  if (Array.isArray(part)) return part.map(flatten).join("");
  if (part === undefined || part === null || (typeof part === "object" && !("asType" in part))) {
    throw new Error(`out.print cannot print ${part ? "an object: print its name, or out.ref of it" : part}`);
  }
  return String(part);
}

function checkedExtension(extension: string): string {
  if (typeof extension !== "string" || !/^[\w.-]*\w$/.test(extension)) {
    throw new Error(`${JSON.stringify(extension)} is no file extension, such as ".zod.ts"`);
  }
  return /^[._-]/.test(extension) ? extension : `.${extension}`;
}
