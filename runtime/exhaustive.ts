/**
 * A message's type with its fields and oneofs only: without `$brand`, `$unknown` and reserved keys.
 *
 * @example
 * const labels: Record<keyof Fields<Order>, string> = { id: "ID", total: "Total" };
 */
export type Fields<T> = {
  [Key in keyof T as Key extends "$brand" | "$unknown"
    ? never
    : [Required<T>[Key]] extends [never]
      ? never
      : Key]: T[Key];
};

/** No value has this type. It is there to put the fields' names into tsc's error. */
interface UnhandledFields<Names> {
  readonly $unhandled: Names;
}

/** The keys are spelled out, since tsc would print `keyof Fields<…>` in their place. */
type NamesIn<Rest> = Rest extends unknown ? { [Key in keyof Fields<Rest>]-?: Key }[keyof Fields<Rest>] : never;

/**
 * Compiles only if `rest` holds no field, so that a new field in the schema is an error in the code that reads the
 * message. `$brand`, `$unknown` and reserved keys do not count. It does nothing at run time.
 *
 * @example
 * const { id, total, ...rest } = order;
 * exhaustive(rest);
 */
export function exhaustive<Rest extends object>(
  rest: [NamesIn<Rest>] extends [never] ? Rest : UnhandledFields<NamesIn<Rest>>,
): void;
export function exhaustive(): void {}
