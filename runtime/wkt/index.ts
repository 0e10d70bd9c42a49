export { anyIs, anyPack, anyUnpack } from "./any.js";
export { structFromJson, structToJson, valueFromJson, valueToJson } from "./struct.js";
export {
  durationFromMs,
  durationMs,
  timestampDate,
  timestampFromDate,
  timestampFromMs,
  timestampMs,
  timestampNow,
} from "./time.js";
export * from "./types.pb.js";
