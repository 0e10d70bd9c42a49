import { fieldsOf } from "../../runtime/fields.js";
import { asOrdinaryField } from "../../runtime/reflect/extended.js";
import { rawFields } from "../../runtime/reflect/unknown.js";
import type { Registry } from "../../runtime/registry.js";
import { DEFAULT_MAX_DEPTH } from "../../runtime/wire/reader.js";
import type { AnyMessageType } from "../../runtime/wire/table.js";

/** Bounds the noise, and the memory that a long stream of the wrong type takes. */
const MOST_REPORTED = 50;

const HINT = "Is this the right type, and the right version of the schema?";

/** Gathers the ways in which data that could be decoded does not fit its type. Each is reported once. */
export class Mismatches {
  private readonly reported = new Set<string>();
  private readonly found: string[] = [];

  unknown(type: AnyMessageType, bytes: Uint8Array, registry: Registry): void {
    for (const raw of rawFields(bytes, DEFAULT_MAX_DEPTH)) {
      const { number } = asOrdinaryField(type, raw);
      if (registry.getExtensionFor(type, number)) continue;
      const field = fieldsOf(type).find((candidate) => candidate.number === number);
      if (field === undefined) this.add(`${type.typeName} has an unknown field ${number}. ${HINT}`);
      else {
        const what = field.type.kind === "enum" ? "a value that its enum lacks" : "a value of another wire type";
        const name = registry.getExtension(type.typeName) ? type.typeName : `${type.typeName}.${field.protoName}`;
        this.add(`${name} has ${what}, which counts as unknown field ${number}. ${HINT}`);
      }
    }
  }

  strayInEntry(fullName: string, number: number): void {
    const what = number > 2 ? `an unknown field ${number}` : `a ${number === 1 ? "key" : "value"} of another wire type`;
    this.add(`an entry of ${fullName} has ${what}, which is left out. ${HINT}`);
  }

  missing(fullName: string): void {
    this.add(`the required field ${fullName} is missing. ${HINT}`);
  }

  invalidText(fullName: string): void {
    this.add(`${fullName} is not valid UTF-8: U+FFFD is printed for the bad bytes. --raw shows them.`);
  }

  mark(): number {
    return this.found.length;
  }

  forgetSince(mark: number): void {
    this.found.length = mark;
  }

  /** What is new since the last call. */
  take(): string[] {
    const fresh = this.found.splice(0);
    for (const text of fresh) this.reported.add(text);
    const isFull = fresh.length > 0 && this.reported.size === MOST_REPORTED;
    return isFull ? [...fresh, `that makes ${MOST_REPORTED} ways not to fit. More are not reported.`] : fresh;
  }

  add(text: string): void {
    const { reported, found } = this;
    if (reported.size + found.length < MOST_REPORTED && !reported.has(text) && !found.includes(text)) found.push(text);
  }
}
