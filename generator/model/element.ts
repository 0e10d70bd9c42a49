import type { AnyMessageType } from "../../runtime/wire/table.js";
import type { Comments, Options } from "./model.js";
import { decodeOptions, type ExtensionIndex } from "./options.js";

/** What all kinds of descriptor have. */
export interface Descriptor {
  readonly name: string | undefined;
  readonly options: (object & { readonly deprecated?: boolean | undefined }) | undefined;
}

/** What every element has. A class, since an object literal with a getter is several times slower to make. */
export class Element {
  fullName: string;
  protoName: string;
  name: string;
  comments: Comments;
  deprecated: boolean;
  doc: readonly string[] = [];
  #options: Options | (() => Options);

  constructor(
    proto: Descriptor,
    fullName: string,
    comments: Comments,
    optionsType: AnyMessageType,
    extensions: ExtensionIndex,
  ) {
    this.fullName = fullName;
    this.protoName = proto.name ?? "";
    this.name = this.protoName;
    this.comments = comments;
    this.deprecated = proto.options?.deprecated === true;
    this.#options = () => decodeOptions(optionsType, proto.options, extensions);
  }

  /** Decoded on first use: most are never read. */
  get options(): Options {
    if (typeof this.#options === "function") this.#options = this.#options();
    return this.#options;
  }
}
