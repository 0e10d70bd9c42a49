import type { AnyEnumType } from "./table.js";

/** A number that an open enum has no name for. It comes from decoding, or from `enumFromNumber`. */
export type Unrecognized = number & { readonly $unrecognized: true };

/** The const of an open enum: an object with a key for each value. Its fields may also hold `Unrecognized` numbers. */
export type OpenEnum<Values> = Readonly<Values>;
/**
 * The const of a closed enum, whose fields hold only its names. The symbol key marks it as closed and exists only in the
 * type. It is a built-in symbol, so that `Object.values` skips it and it is the same in every copy of the runtime.
 */
export type ClosedEnum<Values> = Readonly<Values> & { readonly [Symbol.species]: never };

/** What the codec knows about an enum. `tableOf` gets it from the enum's const. */
export interface EnumTable {
  readonly typeName: string;
  /** What becomes of a number without a name: it is stored in the field, goes to the unknown fields, or fails. */
  readonly unnamed: "open" | "closed" | "reject";
  /** The first name of each number. */
  readonly names: Readonly<Record<number, string>>;
  readonly numbers: ReadonlyMap<string, number>;
  readonly rows: readonly EnumRow[];
  /** Caches the result of `known`. */
  known?: AnyEnumType;
}

type EnumRow = readonly [name: string, number: number, key?: string, jsonName?: string];

/** Makes the const of a generated enum whose fields keep unknown numbers. */
export function openEnum<T>(typeName: string, rows: readonly EnumRow[]): T {
  return defineEnum(typeName, rows, "open") as T;
}

/** Makes the const of a generated enum whose unknown numbers go to the unknown fields. */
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
