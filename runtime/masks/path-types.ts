// Checks a path one segment at a time. Listing every path of a message instead would never end for a recursive type,
// and would cost tsc time for each field that a large schema can reach.
import type { JsonValue } from "../convert/json.js";
import type { Fields } from "../exhaustive.js";

/** `Path` if it is valid for the message `T`. Otherwise the valid paths nearest to it, for tsc's error to suggest. */
export type CheckedPath<T, Path extends string> = Path extends "*" | InMessage<T, Path, "">
  ? Path
  : InMessage<T, Path, "">;

// In the types below, `T` is the message that the path has reached. `Rest` is what remains of the path, and `Done` is
// what came before it, with its final dot.

type InMessage<T, Rest extends string, Done extends string> = Rest extends `${infer Name}.${infer Tail}`
  ? Name extends Members<T>["names"]
    ? Below<T, NonNullable<FieldValue<T, Name>>, Tail, `${Done}${Name}`>
    : `${Done}${Members<T>["names"]}`
  : `${Done}${Rest extends Members<T>["names"] ? Rest : Members<T>["names"]}`;

type InList<T, Element, Rest extends string, Done extends string> = Rest extends `*.${infer Tail}`
  ? Below<T, Element, Tail, `${Done}*`>
  : `${Done}*`;

type InMap<T, Key, Value, Rest extends string, Done extends string> = Rest extends `\`${infer Quoted}\`.${infer Tail}`
  ? Below<T, Value, Tail, `${Done}\`${Quoted}\``>
  : Rest extends `\`${string}\``
    ? `${Done}${Rest}`
    : Rest extends `${infer Segment}.${infer Tail}`
      ? Below<T, Value, Tail, `${Done}${KeySegment<Key, Segment>}`>
      : `${Done}${KeySegment<Key, Rest>}`;

/** The segment if it can be a key of the map, and otherwise the wildcard. */
type KeySegment<Key, Segment extends string> = Segment extends ""
  ? "*"
  : Segment extends (Key extends string ? string : Key extends boolean ? `${boolean}` : `${bigint}`)
    ? Segment
    : "*";

/** Goes on inside the value at `Here`. A scalar or a converted value, such as a `Date` or plain JSON, ends the path. */
type Below<T, Value, Rest extends string, Here extends string> = string extends keyof Value
  ? JsonValue extends Value[keyof Value]
    ? Here
    : InMap<T, string, Value[keyof Value], Rest, `${Here}.`>
  : IsMessage<T, Value> extends true
    ? InMessage<Value, Rest, `${Here}.`>
    : [Value] extends [readonly (infer Element)[]]
      ? JsonValue extends Element
        ? Here
        : InList<T, Element, Rest, `${Here}.`>
      : [Value] extends [ReadonlyMap<infer Key, infer Element>]
        ? InMap<T, Key, Element, Rest, `${Here}.`>
        : Here;

/** The types that `strictproto derive` starts from have no brand, so below one of those any plain object counts. */
type IsMessage<Parent, Value> = "$brand" extends keyof Value
  ? true
  : "$brand" extends keyof Parent
    ? false
    : [Value] extends [
          string | number | bigint | boolean | Date | Uint8Array | readonly unknown[] | ReadonlyMap<unknown, unknown>,
        ]
      ? false
      : true;

type FieldValue<T, Name> = Name extends Members<T>["keys"]
  ? T[Name & keyof T]
  : Extract<Members<T>["cases"], { case: Name }>["value"];

/** An interface, because tsc works out its properties once for each message, and `keyof Fields<T>` at every use. */
interface Members<T> {
  oneofs: { [Key in keyof T]-?: IsOneof<NonNullable<T[Key]>> extends true ? Key : never }[keyof T];
  /** The keys of the fields that are in no oneof. */
  keys: Exclude<keyof Fields<T>, this["oneofs"]>;
  /** Each `{ case, value }` of each oneof. */
  cases: Extract<T[this["oneofs"]], Case>;
  names: (this["keys"] | this["cases"]["case"]) & string;
}

/** A message with fields named `case` and `value` is told from a oneof by its brand. */
type IsOneof<Value> =
  IsAny<Value> extends true ? false : "$brand" extends keyof Value ? false : [Value] extends [Case] ? true : false;

interface Case {
  case: string;
  value: unknown;
}

type IsAny<Value> = 0 extends 1 & Value ? true : false;
