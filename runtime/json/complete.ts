import { at } from "../reflect/place.js";
import { fault } from "../wire/fault.js";
import type { JsonField, Plan } from "./plan.js";

/** Throws unless the JSON has every key that an object literal of the type would need. A oneof needs one of its own. */
export function checkComplete({ fields }: Plan, given: readonly JsonField[]): void {
  const stated = new Set(given.map(({ key }) => key));
  for (const field of fields) {
    const { jsonKey, nullIsValue } = field;
    // Where `null` is a value, leaving the key out is the only way to say "unset".
    if (stated.has(field.key) || field.info.omittable || (nullIsValue && field.info.hasPresence)) continue;
    const { oneof } = field.info;
    const reason = oneof
      ? `no key of the oneof is given; if it is unset, write "${jsonKey.name}": null`
      : `the key "${jsonKey.name}" is missing`;
    throw at(
      fault(0, `${reason} (the JSON must be complete)`, { code: "required" }),
      oneof ? `.${oneof.protoName}` : field.number,
    );
  }
}
