// What generated zod schemas call. None of it needs zod.

export type { Validator } from "../rpc/validate.js";
export { checkBytes, checkUnknown } from "./bytes.js";
export { checkList, checkMap, checkRecord } from "./collections.js";
export { checkConverted, checkDate } from "./converted.js";
export { checkEnum } from "./enums.js";
export { checkMessage, checkOneof } from "./messages.js";
export { checkNesting } from "./nesting.js";
export { checkDouble, checkFloat, checkInteger } from "./numbers.js";
export { re2 } from "./re2/match.js";
export { checkRedacted } from "./redact.js";
export { fillKeys, lazySchema } from "./schemas.js";
export { checkString } from "./strings.js";
export { validator } from "./validator.js";
export { checkDuration, checkFieldMask, checkKey, checkTimestamp } from "./well-known.js";
