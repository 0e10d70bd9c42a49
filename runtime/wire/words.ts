// Eight bytes seen as every fixed-width type. Moving a value through them is far cheaper than BigInt arithmetic.
export const EIGHT_BYTES: ArrayBuffer = new BigInt64Array([BigInt(1)]).buffer;

export const asInt64: BigInt64Array = new BigInt64Array(EIGHT_BYTES);
export const asFloat: Float32Array = /* @__PURE__ */ new Float32Array(EIGHT_BYTES);
export const asUint64: BigUint64Array = /* @__PURE__ */ new BigUint64Array(EIGHT_BYTES);
export const asDouble: Float64Array = /* @__PURE__ */ new Float64Array(EIGHT_BYTES);
export const words: Int32Array = new Int32Array(EIGHT_BYTES);

/** Where the halves of a 64-bit value lie in `words` on this processor. */
export const HIGH: number = words[0]!;
export const LOW: number = words[1]!;

/** Generated code uses this for `0n`, so that it compiles for a target below ES2020. */
export const zero64: bigint = /* @__PURE__ */ BigInt(0);
