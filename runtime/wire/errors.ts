/** The input is not a valid message of the type. The text names the field. */
export class DecodeError extends Error {
  override name = "DecodeError";
}

/** The value is not a valid message of the type. The text names the field. */
export class EncodeError extends Error {
  override name = "EncodeError";
}
