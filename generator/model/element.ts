import type { DescMessage, Message, Registry } from "@bufbuild/protobuf";
import type { Comments, Options } from "./model.js";
import { decodeOptions } from "./options.js";

export interface Descriptor {
  readonly name: string;
  readonly options?: (Message & { deprecated?: boolean }) | undefined;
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

  constructor(proto: Descriptor, fullName: string, comments: Comments, optionsSchema: DescMessage, registry: Registry) {
    this.fullName = fullName;
    this.protoName = proto.name;
    this.name = proto.name;
    this.comments = comments;
    this.deprecated = proto.options?.deprecated === true;
    this.#options = () => decodeOptions(optionsSchema, proto.options, registry);
  }

  /** Decoded on first use: most are never read. */
  get options(): Options {
    if (typeof this.#options === "function") this.#options = this.#options();
    return this.#options;
  }
}
