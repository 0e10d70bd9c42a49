// The functions of `portable.ts`, made faster where the engine allows it.
export { allocate, produce } from "./pool.js";
export { decodeUtf8, encodeUtf8 } from "./text.js";
