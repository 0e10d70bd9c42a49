// The functions of `portable.ts`, made faster where the engine allows it.

export { copyBytes, noBytes } from "./copy-bytes.js";
export { decodeUtf8 } from "./decode-text.js";
export { encodeUtf8 } from "./encode-text.js";
export { allocate, produce } from "./pool.js";
