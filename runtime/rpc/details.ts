import { isBytes } from "../wire/platform.js";

/** A `google.protobuf.Any`, as `anyPack` returns it. */
export interface ErrorDetail {
  readonly typeUrl: string;
  readonly value: Uint8Array;
}

export function isDetail(value: unknown): value is ErrorDetail {
  const detail = value as Partial<ErrorDetail> | undefined;
  return typeof detail?.typeUrl === "string" && isBytes(detail.value);
}

/** Also copes with an error of an older copy of the runtime, and with a subclass that has `details` of its own. */
export function detailsOf(error: unknown): ErrorDetail[] {
  const { details } = error as { details?: unknown };
  return Array.isArray(details) ? details.filter(isDetail) : [];
}
