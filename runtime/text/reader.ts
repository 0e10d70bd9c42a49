import { blank, finish, maxDepthOf, store, zeroOf } from "../reflect/build.js";
import { fieldOf, noRoomFor, notAField, packExtension } from "../reflect/extended.js";
import { type Field, type Layout, layoutIn, layoutOf, type Message, type Slot } from "../reflect/layout.js";
import { ANY, pack, payloadType } from "../reflect/packing.js";
import { at, atKey, inExtension, inPayload, tooDeep } from "../reflect/place.js";
import { concat } from "../reflect/unknown.js";
import type { Registry } from "../registry.js";
import { type Budget, budgetOf, costOf, spend } from "../wire/budget.js";
import type { AnyExtension } from "../wire/extension.js";
import { fault, show } from "../wire/fault.js";
import type { AnyMessageType } from "../wire/table.js";
import type { FromTextOptions } from "./from-text.js";
import { fieldNamed } from "./names.js";
import { readScalar, skipScalar } from "./scalars.js";
import { isTextUrl, type Scanner } from "./scanner.js";

/** A message that is being read. */
interface Draft {
  readonly layout: Layout;
  readonly message: Message;
  /** The singular fields that have a value. */
  readonly seen: Set<Field>;
  /** For each extension so far, the one-field message that collects its value. */
  extensions?: Map<AnyExtension, Message>;
}

/** Builds messages from the tokens of the text format. */
export class TextReader {
  private readonly scanner: Scanner;
  private readonly registry: Registry | undefined;
  private readonly ignoreUnknown: boolean;
  private readonly budget: Budget | undefined;
  private depthLeft: number;

  constructor(scanner: Scanner, options: FromTextOptions | undefined) {
    this.scanner = scanner;
    this.registry = options?.registry;
    this.ignoreUnknown = options?.ignoreUnknownFields === true;
    this.budget = budgetOf(options);
    this.depthLeft = maxDepthOf(options);
  }

  /** Reads fields up to `close`, which is empty for the end of the text. */
  message(layout: Layout, close: string): Message {
    if (this.budget) spend(this.budget, costOf(layout.type.$codec));
    const draft: Draft = { layout, message: blank(layout), seen: new Set() };
    this.scanner.fields(close, (name) => {
      const field = fieldNamed(layout, name);
      if (field) this.field(field, draft.message, draft.seen);
      else if (layout.type.typeName === ANY && name.includes("/")) this.any(draft, name.slice(1, -1));
      else this.other(draft, name);
    });
    if (draft.extensions) {
      const unknown = concat(Array.from(draft.extensions, ([extension, holder]) => packExtension(extension, holder)));
      if (unknown.length > 0) draft.message.$unknown = unknown;
    }
    return finish(layout, draft.message);
  }

  private field(field: Field, message: Message, seen: Set<Field>): void {
    const { scanner } = this;
    const { cardinality, slot, key } = field;
    try {
      if (cardinality === "singular") setOnce(seen, field);
      this.colonBefore(slot, cardinality === "map");
      if (cardinality === "map") scanner.values(() => this.entry(field, message[key] as Map<unknown, unknown>));
      else if (cardinality === "list") scanner.values(() => this.element(slot, message[key] as unknown[]));
      else {
        const wire = this.value(slot);
        if (wire !== undefined) store(field, message, wire);
      }
    } catch (error) {
      throw at(error, field.number);
    }
  }

  private colonBefore(slot: Slot, isEntry: boolean): void {
    if (isEntry || slot.kind === "message") this.scanner.take(":");
    else this.scanner.expect(":");
  }

  private element(slot: Slot, list: unknown[]): void {
    try {
      if (this.budget && slot.kind === "bytes") spend(this.budget, 1);
      const value = this.value(slot);
      if (value !== undefined) list.push(value);
    } catch (error) {
      throw atKey(error, list.length);
    }
  }

  private entry({ slot, keySlot = slot }: Field, map: Map<unknown, unknown>): void {
    const parts = new Map<string, unknown>();
    try {
      this.scanner.fields(this.scanner.open(), (name) => {
        const partSlot = name === "key" ? keySlot : name === "value" ? slot : undefined;
        if (parts.has(name)) throw fault(0, `the entry has more than one ${name}`, { code: "duplicate" });
        if (partSlot) {
          this.colonBefore(partSlot, false);
          parts.set(name, this.value(partSlot));
        } else if (this.ignoreUnknown) this.skip();
        else throw fault(0, 'is not "key" or "value"', { code: "unknownField", subject: show(name) });
      });
      if (this.budget && slot.kind === "bytes") spend(this.budget, 1);
      if (this.budget && slot.kind === "message" && !parts.has("value")) spend(this.budget, costOf(slot.type.$codec));
      const value = parts.has("value") ? parts.get("value") : zeroOf(slot);
      if (value !== undefined) map.set(parts.get("key") ?? zeroOf(keySlot), value);
    } catch (error) {
      throw atKey(error, parts.get("key"));
    }
  }

  private value(slot: Slot): unknown {
    if (slot.kind !== "message") return readScalar(this.scanner, slot, this.ignoreUnknown);
    return this.nested((close) => this.message(layoutIn(slot), close));
  }

  private nested<T>(read: (close: string) => T): T {
    const close = this.scanner.open();
    if (--this.depthLeft < 0) throw tooDeep();
    const result = read(close);
    this.depthLeft++;
    return result;
  }

  private any({ layout, message, seen }: Draft, typeUrl: string): void {
    if (!isTextUrl(typeUrl)) throw fault(0, "is not a type URL", { subject: show(typeUrl) });
    const type = payloadType(typeUrl, this.registry);
    const [urlField, valueField] = layout.fields as [Field, Field];
    setOnce(seen, urlField);
    setOnce(seen, valueField);
    store(urlField, message, typeUrl);
    this.scanner.take(":");
    try {
      const payload = this.nested((close) => this.message(layoutOf(type), close));
      store(valueField, message, pack(type, payload));
    } catch (error) {
      throw inPayload(error, type);
    }
  }

  /** An extension, a reserved name, or one that is unknown. */
  private other(draft: Draft, name: string): void {
    const { type } = draft.layout;
    const isBracketed = name.startsWith("[");
    const extension = isBracketed ? this.extensionNamed(type, name.slice(1, -1)) : undefined;
    const noRoom = extension && noRoomFor(extension);
    const isIgnored = this.ignoreUnknown && type.$codec.unknownFields !== "reject";
    if (extension && !noRoom) this.extension(draft, extension);
    else if (isIgnored || type.$codec.reserved?.includes(name)) this.skip();
    else throw noRoom ?? notAField(type, name);
  }

  /** An item of a MessageSet may go by the name of its type. */
  private extensionNamed(type: AnyMessageType, name: string): AnyExtension | undefined {
    const found =
      this.registry?.getExtension(name) ??
      (type.$codec.messageSet ? this.registry?.getExtension(`${name}.message_set_extension`) : undefined);
    return found?.extendee.typeName === type.typeName ? found : undefined;
  }

  private extension(draft: Draft, extension: AnyExtension): void {
    draft.extensions ??= new Map();
    const holder = draft.extensions.get(extension) ?? blank(layoutOf(extension.$holder));
    draft.extensions.set(extension, holder);
    try {
      this.field(fieldOf(extension), holder, draft.seen);
    } catch (error) {
      throw inExtension(error, extension);
    }
  }

  private skip(): void {
    const { scanner } = this;
    const hasColon = scanner.take(":");
    scanner.values(() => {
      if (hasColon && scanner.peek() !== "{" && scanner.peek() !== "<") skipScalar(scanner);
      else this.nested((close) => scanner.fields(close, () => this.skip()));
    });
  }
}

function setOnce(seen: Set<Field>, field: Field): void {
  if (seen.has(field)) throw fault(0, "the field is given twice", { code: "duplicate" });
  seen.add(field);
}
