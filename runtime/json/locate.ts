// Finds the place of a failed value by following the fault's path through the text once more. That way reading keeps
// track of no positions, which would slow down the input that is valid.
import { isFault } from "../wire/fault.js";
import { type FieldRow, isMessageType } from "../wire/table.js";
import type { KeyFault } from "./invalid.js";
import { type JsonField, type Plan, planIn, planOf } from "./plan.js";
import { CLOSE_ARRAY, CLOSE_OBJECT, JsonScanner, OPEN_ARRAY, OPEN_OBJECT } from "./scanner.js";

/**
 * The offset of the value or key that a fault is about. For a missing field, it is that of the object that lacks it.
 */
export function locate(text: string, root: Plan, { path, keys = [], jsonKey }: KeyFault): number {
  const cursor = new Cursor(text);
  let plan: Plan | undefined = root;
  let keysLeft = keys.length;
  for (const step of path.filter(Boolean).reverse()) {
    let isFound: boolean;
    if (typeof step === "string") {
      isFound = step.startsWith("[") && cursor.enterElement(keys[--keysLeft]);
    } else if (typeof step === "number") {
      const field: JsonField | undefined = plan?.fields.find(({ number }) => number === step);
      // The one field of a wrapper or a Struct, and the case of a Value, have no key in JSON.
      isFound = !!field && (plan?.form !== "object" || cursor.enterKey(field.jsonKey.name, field.protoKey.name));
      plan = field?.kind === "message" ? planIn(field) : undefined;
    } else {
      plan = isMessageType(step[2]) ? planOf(step[2]) : undefined;
      isFound = enterRow(cursor, step, plan);
    }
    if (!isFound) return cursor.valueStart;
  }
  return jsonKey !== undefined && cursor.enterKey(jsonKey) ? cursor.keyStart : cursor.valueStart;
}

/** A row stands for an extension, or with the number 0 for the message in an `Any`. */
function enterRow(cursor: Cursor, [number, name]: FieldRow, plan: Plan | undefined): boolean {
  if (number !== 0) return cursor.enterKey(name);
  if (plan?.form !== "object") cursor.enterKey("value");
  return true;
}

/** Stands on one value of the text. Each `enter` moves into that value, or returns false and stays. */
class Cursor {
  private readonly scanner: JsonScanner;
  valueStart: number;
  keyStart = 0;

  constructor(text: string) {
    this.scanner = new JsonScanner(text);
    this.scanner.peek();
    this.valueStart = this.scanner.pos;
  }

  enterKey(...names: string[]): boolean {
    return this.enter(OPEN_OBJECT, CLOSE_OBJECT, () => names.includes(this.scanner.key()));
  }

  /** Takes the index in a list, or the key in a map. */
  enterElement(key: unknown): boolean {
    return this.enter(OPEN_ARRAY, CLOSE_ARRAY, (index) => index === key) || this.enterKey(`${key}`);
  }

  private enter(open: number, close: number, isWanted: (index: number) => boolean): boolean {
    const { scanner } = this;
    scanner.pos = this.valueStart;
    if (scanner.peek() !== open) return false;
    try {
      for (let more = scanner.open(close), index = 0; more; more = scanner.more(close), index++) {
        scanner.peek();
        this.keyStart = scanner.pos;
        if (isWanted(index)) {
          scanner.peek();
          this.valueStart = scanner.pos;
          return true;
        }
        scanner.skipValue();
      }
    } catch (error) {
      // The reader stopped at the fault, so the text after it may not be JSON.
      if (!isFault(error)) throw error;
    }
    return false;
  }
}
