// Gives out every TypeScript name. A clash is escaped with `$`, which no proto name holds. Who keeps a contested name
// follows from the names alone, never from the order of declaration.
import { lowerCamel } from "../../runtime/wire/lower-camel.js";
import { compareText } from "../../support/paths.js";
import { WELL_KNOWN_FILES } from "../load/bundled.js";
import type { Element, Enum, EnumValue, Extension, Field, File, Message, Oneof, Service } from "./model.js";
import { draft } from "./tree.js";

const words = (list: string): string[] => list.trim().split(/\s+/);

/** Spelled out, so that the output does not depend on the engine that runs the generator. */
const PROTOTYPE_MEMBERS: ReadonlySet<string> = new Set(
  words(`constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf __proto__
    __defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__`),
);

/** No variable can have one of these names. */
export const RESERVED_WORDS: ReadonlySet<string> = new Set(
  words(`arguments await break case catch class const continue debugger default delete do else enum eval export extends
    false finally for function if implements import in instanceof interface let new null package private protected
    public return static super switch this throw true try typeof undefined var void while with yield globalThis`),
);

const RESERVED_EXPORTS: ReadonlySet<string> = new Set([
  ...RESERVED_WORDS,
  ...PROTOTYPE_MEMBERS,
  ...words(
    "any as asserts bigint boolean infer intrinsic keyof never number object readonly satisfies string symbol unique unknown",
  ),
  // CommonJS output takes these for itself.
  ...words("Object __dirname __esModule __filename exports module require"),
]);

/** A client with a `then` would pass for a promise. */
const RESERVED_METHODS: ReadonlySet<string> = new Set([...PROTOTYPE_MEMBERS, "then"]);

/** One element's request for a name. `grant` receives the name that it gets. */
export interface NameClaim {
  readonly wanted: string;
  /** The lower one keeps the name; `tieBreak` decides between equals. */
  readonly rank: number;
  readonly tieBreak: string;
  readonly grant: (name: string) => void;
}

export function isIdentifier(name: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(name);
}

/** The path of a file's output within `out`, without its extension. */
export function outputStem(protoPath: string): string {
  return (
    protoPath
      .replace(/\.proto$/i, "")
      // An import would read these as parts of a URL.
      .replace(/[#?%\p{Cc}]/gu, "_")
      // tsc takes any `.ts` file with `.d.` in its name, such as `conf.d.pb.ts`, for declarations.
      .replace(/\.d(?=(?:\.[^/]*)?$)/g, "_d")
  );
}

/** Names everything in a file but its enum values, whose names depend on a setting. */
export function nameFile(file: File): void {
  const declarations = [...file.messages, ...file.enums, ...file.extensions, ...file.services];
  assignNames([...declarations.map(claimExport), ...file.services.flatMap(claimInterfaces)], RESERVED_EXPORTS);
  for (const message of file.messages) {
    assignNames(message.members.map(claimMember), PROTOTYPE_MEMBERS);
    for (const oneof of message.oneofs) assignNames(oneof.fields.map(claimMember), PROTOTYPE_MEMBERS);
  }
  for (const service of file.services) {
    const lowerFirst = (name: string): string => name.charAt(0).toLowerCase() + name.slice(1);
    const claims = service.methods.map((method) => claim(method, lowerFirst(lowerCamel(method.protoName))));
    assignNames(claims, RESERVED_METHODS);
  }
}

/** Each value loses the prefix on its own, so that adding one never renames the others. */
export function nameEnumValues(enumeration: Enum, keepsPrefix: (value: EnumValue) => boolean): void {
  const prefix = enumeration.protoName.replaceAll("_", "").toLowerCase();
  const keys = enumeration.values.map((value) =>
    keepsPrefix(value) ? value.protoName : withoutPrefix(value.protoName, prefix),
  );
  const uses = new Map<string, number>();
  for (const name of [...keys, ...enumeration.values.map((value) => value.protoName)]) {
    uses.set(name, (uses.get(name) ?? 0) + 1);
  }
  const claims = enumeration.values.map((value, index) => {
    const key = keys[index] ?? value.protoName;
    return claim(value, uses.get(key) === 1 ? key : value.protoName);
  });
  assignNames(claims, PROTOTYPE_MEMBERS);
}

/** Matches the prefix as protoc does: whatever the case, and wherever the underscores. A letter must follow it. */
function withoutPrefix(name: string, prefix: string): string {
  let at = 0;
  for (const letter of prefix) {
    while (name[at] === "_") at++;
    if (name[at++]?.toLowerCase() !== letter) return name;
  }
  return /^_+([A-Za-z].*)/.exec(name.slice(at))?.[1] ?? name;
}

/** The keys that become `never`: those of reserved names, unless a field now has that key. */
export function reservedKeys(message: Message, reservedNames: readonly string[]): string[] {
  const live = new Set(
    [...message.fields, ...message.oneofs].flatMap(({ name, protoName }) => [name, lowerCamel(protoName)]),
  );
  const keys = new Set(reservedNames.map(lowerCamel));
  return [...keys].filter((key) => !live.has(key) && !PROTOTYPE_MEMBERS.has(key) && !key.startsWith("$"));
}

function claimExport(element: Message | Enum | Extension | Service): NameClaim {
  const path = [element.kind === "extension" ? lowerCamel(element.protoName) : element.protoName];
  for (let outer = element.kind === "service" ? undefined : element.parent; outer; outer = outer.parent) {
    path.unshift(outer.protoName);
  }
  // `strictproto/wkt` is one module for many packages, and their extensions share names such as `cpp`.
  if (element.kind === "extension" && WELL_KNOWN_FILES.has(element.file.fullName)) {
    path.unshift(...element.file.package.split("."));
  }
  const joined = path.join("_");
  const wanted = isIdentifier(joined) ? joined : `_${joined}`;
  return { ...claim(element, wanted), rank: wanted === element.protoName ? 0 : path.length };
}

function claimInterfaces(service: Service): NameClaim[] {
  const base = { rank: Number.MAX_SAFE_INTEGER, tieBreak: service.fullName };
  return [
    { ...base, wanted: `${service.protoName}Server`, grant: (name) => Object.assign(service, { serverName: name }) },
    { ...base, wanted: `${service.protoName}Client`, grant: (name) => Object.assign(service, { clientName: name }) },
  ];
}

function claimMember(member: Field | Oneof): NameClaim {
  return claim(member, lowerCamel(member.protoName));
}

function claim(element: Element, wanted: string): NameClaim {
  return {
    wanted,
    rank: wanted === element.protoName ? 0 : 1,
    tieBreak: element.fullName,
    grant: (name) => {
      draft(element).name = name;
    },
  };
}

/** Grants each claim its name, with `$` added while the name is reserved or taken. */
export function assignNames(claims: NameClaim[], reserved: ReadonlySet<string>): void {
  const taken = new Set<string>();
  // Mostly each claim is for another name, and then their order does not matter.
  const isContested =
    new Set(claims.map(({ wanted }) => wanted)).size < claims.length ||
    claims.some(({ wanted }) => reserved.has(wanted));
  if (isContested) claims.sort((a, b) => a.rank - b.rank || compareText(a.tieBreak, b.tieBreak));
  for (const { wanted, grant } of claims) {
    let name = wanted;
    while (reserved.has(name) || taken.has(name)) name += "$";
    taken.add(name);
    grant(name);
  }
}
