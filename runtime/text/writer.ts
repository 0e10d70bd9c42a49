import { maxDepthOf } from "../reflect/build.js";
import { Descent } from "../reflect/descent.js";
import { asOrdinaryField, findExtensions } from "../reflect/extended.js";
import { type Field, type Layout, layoutIn, layoutOf, type Message, type Slot } from "../reflect/layout.js";
import { ANY, findPayloadType, scalarsOf, unpack } from "../reflect/packing.js";
import { at, atKey, inExtension } from "../reflect/place.js";
import { concat, rawFields, unknownOf } from "../reflect/unknown.js";
import { isDefault, wireValueOf } from "../reflect/values.js";
import { isFault } from "../wire/fault.js";
import type { Lines } from "./lines.js";
import { textNameOf } from "./names.js";
import { formatScalar } from "./scalars.js";
import { isTextUrl } from "./scanner.js";
import { quoteString } from "./strings.js";
import type { ToTextOptions } from "./to-text.js";
import { printUnknown } from "./unknown.js";

/** Walks a message, checks it as `encode` does, and prints it. */
export class TextWriter {
  private readonly lines: Lines;
  private readonly options: ToTextOptions;
  private readonly redacts: boolean;
  private readonly descent: Descent;

  constructor(lines: Lines, options: ToTextOptions, redacts: boolean) {
    this.lines = lines;
    this.options = options;
    this.redacts = redacts;
    this.descent = new Descent(maxDepthOf(options));
  }

  message(layout: Layout, value: unknown): void {
    const message = this.descent.enter(value);
    if (layout.type.typeName !== ANY || !this.any(layout, message)) {
      for (const field of layout.fields) this.field(textNameOf(layout, field), field, message);
    }
    const unknown = unknownOf(layout, message);
    if (unknown)
      this.encoded("$unknown", () => this.descent.unpack((depthLeft) => this.unknown(layout, unknown, depthLeft)));
    this.descent.leave(message);
  }

  /** Prints bytes that `decode` did not look into. A log must not fail because somebody sent damaged ones. */
  private encoded(name: string, print: () => void): void {
    try {
      print();
    } catch (error) {
      if (!this.redacts || !isFault(error)) throw error;
      this.lines.add(`${name}: [UNREADABLE]`);
    }
  }

  private field(name: string, field: Field, message: Message): void {
    const wire = wireValueOf(field, message);
    if (wire === undefined || isDefault(field, wire)) return;
    const { cardinality, slot, keySlot } = field;
    if (this.redacts && field.info.redact) {
      this.lines.add(`${name}: [REDACTED]`);
      return;
    }
    for (const [key, value] of cardinality === "singular" ? [[undefined, wire]] : (wire as unknown[]).entries()) {
      try {
        if (keySlot === undefined) this.value(name, slot, value);
        else this.lines.block(name, () => this.entry(keySlot, key, slot, value));
      } catch (error) {
        throw at(atKey(error, key), field.number);
      }
    }
  }

  private entry(keySlot: Slot, key: unknown, slot: Slot, value: unknown): void {
    this.value("key", keySlot, key);
    this.value("value", slot, value);
  }

  private value(name: string, slot: Slot, value: unknown): void {
    if (slot.kind === "message") this.lines.block(name, () => this.message(layoutIn(slot), value));
    else this.lines.add(`${name}: ${formatScalar(slot, value)}`);
  }

  /** Returns false if the message is to be printed as its two plain fields. */
  private any(layout: Layout, message: Message): boolean {
    const { lines } = this;
    const [typeUrl, bytes] = scalarsOf(layout, message) as [string, Uint8Array];
    const type = isTextUrl(typeUrl) ? findPayloadType(typeUrl, this.options.registry) : undefined;
    if (type) {
      const print = (payload: unknown): void =>
        lines.block(`[${typeUrl}]`, () => this.message(layoutOf(type), payload));
      this.encoded(`[${typeUrl}]`, () => unpack(this.descent, type, bytes, print));
      return true;
    }
    if (!this.redacts || bytes.length === 0) return false;
    // Without its type, nobody can tell what in it is secret.
    lines.add(`type_url: ${quoteString(typeUrl)}`);
    lines.add("value: [REDACTED]");
    return true;
  }

  private unknown({ type }: Layout, unknown: Uint8Array, depthLeft: number): void {
    const { registry, printUnknownFields } = this.options;
    for (const { extension, field, holder } of registry ? findExtensions(type, unknown, registry, depthLeft) : []) {
      try {
        this.field(`[${extension.typeName}]`, field, holder);
      } catch (error) {
        throw inExtension(error, extension);
      }
    }
    if (!printUnknownFields) return;
    const rest = [...rawFields(unknown, depthLeft)].filter(
      (raw) => !registry?.getExtensionFor(type, asOrdinaryField(type, raw).number),
    );
    printUnknown(this.lines, concat(rest.map(({ bytes }) => bytes)), depthLeft);
  }
}
