// What the command line hands to `decode` and `encode`.
import { UsageError } from "../support/errors.js";

export const FRAMINGS = ["none", "varint", "i32be", "grpc", "confluent"] as const;
export const FORMATS = ["json", "text"] as const;
export const BYTE_FORMS = ["binary", "hex", "base64"] as const;
export const SASL_MECHANISMS = ["plain", "scram-sha-256", "scram-sha-512", "oauthbearer"] as const;

export type Framing = (typeof FRAMINGS)[number];
export type Format = (typeof FORMATS)[number];
export type ByteForm = (typeof BYTE_FORMS)[number];

const HAS_LENGTH: Record<Framing, boolean> = { none: false, varint: true, i32be: true, grpc: true, confluent: false };

/** Whether the framing says where a message ends. Without that, a file or a record is one message. */
export function isDelimited(framing: Framing): boolean {
  return HAS_LENGTH[framing];
}

export function checkLinesFlag({ lines, bytes }: CommonFlags): void {
  if (lines && bytes === "binary") throw new UsageError("--lines needs --bytes hex or --bytes base64.");
}

export interface SchemaFlags {
  readonly schema?: string[];
  readonly include?: string[];
  readonly config?: string;
}

export interface CommonFlags extends SchemaFlags {
  readonly type?: string;
  readonly framing: Framing;
  readonly format: Format;
  readonly bytes: ByteForm;
  readonly lines?: true;
  readonly count?: number;
  readonly complete?: true;
  readonly maxFrameSize: number;
}

export interface KafkaFlags {
  readonly kafka?: string[];
  readonly topic?: string;
  readonly beginning?: true;
  /** Has no effect, since no consumer group is joined. Scripts for 0.1.0 pass it. */
  readonly groupPrefix?: string;
  readonly tls?: true;
  readonly tlsCa?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly sasl?: (typeof SASL_MECHANISMS)[number];
}

export interface DecodeFlags extends CommonFlags, KafkaFlags {
  readonly raw?: true;
}

export interface EncodeFlags extends CommonFlags {
  readonly schemaId?: number;
}
