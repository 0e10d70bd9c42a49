import type { AnyEnumType } from "./table.js";

/** A number that an open enum has no name for. It comes from decoding, or from `enumFromNumber`. */
export type Unrecognized = number & { readonly $unrecognized: true };

export type OpenEnum<Values> = Readonly<Values>;
/** The marker is a type only, under a key that `Object.values` and every copy of the runtime agree on. */
export type ClosedEnum<Values> = Readonly<Values> & { readonly [Symbol.species]: never };

export interface EnumTable {
  readonly typeName: string;
  /** What becomes of a number without a name: it stands in the field, joins the unknown fields, or fails. */
  readonly unnamed: "open" | "closed" | "reject";
  /** The first name of each number. */
  readonly names: Readonly<Record<number, string>>;
  readonly numbers: ReadonlyMap<string, number>;
  readonly rows: readonly EnumRow[];
  known?: AnyEnumType;
}

type EnumRow = readonly [name: string, number: number, key?: string, jsonName?: string];

export function openEnum<T>(typeName: string, rows: readonly EnumRow[]): T {
  return defineEnum(typeName, rows, "open") as T;
}

export function closedEnum<T>(typeName: string, rows: readonly EnumRow[]): T {
  return defineEnum(typeName, rows, "closed") as T;
}

/** The same enum, for a field that rejects the numbers it has no name for. */
export function known(type: AnyEnumType): AnyEnumType {
  const table = tableOf(type);
  table.known ??= defineEnum(table.typeName, table.rows, "reject");
  return table.known;
}

export function tableOf(type: AnyEnumType): EnumTable {
  return (type as unknown as { $enum: EnumTable }).$enum;
}

function defineEnum(typeName: string, rows: readonly EnumRow[], unnamed: EnumTable["unnamed"]): AnyEnumType {
  const values: Record<string, string> = {};
  const names: string[] = [];
  const numbers = new Map<string, number>();
  for (const [name, number, key = name] of rows) {
    names[number] ??= name;
    // An alias holds the first name of its number, which is what `decode` returns.
    values[key] = names[number];
    numbers.set(name, number);
  }
  const table: EnumTable = { typeName, rows, unnamed, names, numbers };
  return Object.freeze(Object.defineProperty(values, "$enum", { value: table }));
}
