// The functions of `portable.ts`, made faster where the engine allows it.

export { decodeUtf8 } from "./decode-text.js";
export { encodeUtf8 } from "./encode-text.js";
export { allocate, copyBytes } from "./memory.js";
export { SplicingWriter as MessageWriter } from "./splicing-writer.js";
