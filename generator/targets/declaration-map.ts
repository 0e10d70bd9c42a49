// Writes `a.pb.d.ts.map`, through which an editor's "go to definition" leads from the declarations to the `.proto`.
import { readFileSync } from "node:fs";
import { dirname, join, posix, relative } from "node:path";
import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import { toPosix } from "../../support/paths.js";
import type { GeneratedFile } from "../customizers/customizer.js";
import { MAP_HEADER_KEY } from "../emit/header.js";
import { sparseName } from "../emit/sparse.js";
import type { Element, File } from "../model/model.js";
import type { Position } from "../model/positions.js";
import { type DeclaredName, declaredNames } from "./declared-names.js";

const TAB_WIDTH = 8;

export interface MappedSchema {
  readonly schema: File;
  /** Absolute. `undefined` for a schema that is not on disk, such as one from a descriptor set. */
  readonly path: string | undefined;
  readonly positionOf: (element: Element) => Position | undefined;
}

/** The declarations with a link to their map, and the map. */
export function withDeclarationMap(declarations: GeneratedFile, mapped: MappedSchema, out: string): GeneratedFile[] {
  const { schema, path: schemaPath } = mapped;
  const path = `${declarations.path}.map`;
  const source = schemaPath === undefined ? schema.fullName : toPosix(relative(dirname(join(out, path)), schemaPath));
  const map = {
    version: 3,
    [MAP_HEADER_KEY]: { path, source: schema.fullName },
    file: posix.basename(declarations.path),
    sourceRoot: "",
    sources: [source],
    names: [],
    mappings: encode(segmentsOf(declarations.text, mapped)),
  };
  const linked = `${declarations.text.trimEnd()}\n//# sourceMappingURL=${posix.basename(path)}\n`;
  return [
    { path: declarations.path, text: linked },
    { path, text: `${JSON.stringify(map)}\n` },
  ];
}

function segmentsOf(text: string, { schema, path, positionOf }: MappedSchema): SourceMapSegment[][] {
  const elements = elementsByName(schema);
  // As Latin-1, a character is a byte, and protoc counts bytes.
  const schemaLines = path === undefined ? [] : readFileSync(path, "latin1").split("\n");
  const lines: SourceMapSegment[][] = [];
  for (const name of declaredNames(text)) {
    const element = elements.get(lookupKey(name)) ?? (name.key === "$brand" ? elements.get(name.owner) : undefined);
    const position = element && positionOf(element);
    while (lines.length <= name.line) lines.push([]);
    const segments = lines[name.line] as SourceMapSegment[];
    // An editor takes the next segment where a name has none, so a name that is not from the schema gets an empty one.
    if (element === undefined || position === undefined) segments.push([name.column]);
    else {
      const column = editorColumn(schemaLines[position.line], position);
      segments.push([name.column, 0, position.line, column]);
      segments.push([name.column + name.length, 0, position.line, column + element.protoName.length]);
    }
  }
  return lines;
}

function lookupKey(name: Pick<DeclaredName, "owner"> & Partial<DeclaredName>): string {
  return [name.owner, name.key, name.case].filter((part) => part !== undefined).join(" ");
}

function elementsByName({ messages, enums, extensions, services }: File): Map<string, Element> {
  const elements = new Map<string, Element>();
  const add = (owner: string, element: Element, members: readonly Element[]): void => {
    elements.set(owner, element);
    for (const member of members) {
      elements.set(lookupKey({ owner, key: member.name }), member);
      for (const field of member.kind === "oneof" ? member.fields : []) {
        elements.set(lookupKey({ owner, key: member.name, case: field.name }), field);
      }
    }
  };
  for (const message of messages) {
    add(message.name, message, message.members);
    if (message.thirdParty) add(sparseName(message), message, message.members);
  }
  for (const enumeration of enums) add(enumeration.name, enumeration, enumeration.values);
  for (const extension of extensions) add(extension.name, extension, []);
  for (const service of services) {
    for (const owner of [service.name, service.serverName, service.clientName]) add(owner, service, service.methods);
  }
  return elements;
}

/** protoc counts bytes, and lets a tab reach to the next multiple of 8. An editor counts UTF-16 units. */
function editorColumn(line: string | undefined, position: Position): number {
  if (line === undefined) return position.column;
  let bytes = 0;
  for (let column = 0; column < position.column && bytes < line.length; bytes++) {
    column += line[bytes] === "\t" ? TAB_WIDTH - (column % TAB_WIDTH) : 1;
  }
  return Buffer.from(line.slice(0, bytes), "latin1")
    .toString()
    .replace(/^\ufeff/, "").length;
}
