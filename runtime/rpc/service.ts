import type { MessageType } from "../wire/message-type.js";
import type { AnyMessageType } from "../wire/table.js";

/** What a handler routes by. */
export interface MethodName {
  /** The service's full proto name, such as `shop.v1.Orders`. */
  readonly service: string;
  /** As the schema spells it, such as `GetOrder`. */
  readonly name: string;
}

/** One rpc of a service, as transports and interceptors see it. */
export interface MethodDescriptor extends MethodName {
  /** As gRPC has it: `/shop.v1.Orders/GetOrder`. */
  readonly path: string;
  readonly kind: "unary" | "serverStreaming" | "clientStreaming" | "bidiStreaming";
  readonly input: MessageType<unknown>;
  readonly output: MessageType<unknown>;
  /** From `idempotency_level`. A call is safe to repeat unless this is `"unknown"`. */
  readonly idempotency: "unknown" | "noSideEffects" | "idempotent";
  readonly deprecated: boolean;
  /**
   * The rpc's custom options by full name: `method.options?.["acme.required_role"]`. Generated code always has this
   * object; only a descriptor that was built by hand may lack it.
   */
  readonly options?: MethodOptions;
}

/** Enums are the names of their values, 64-bit integers are `bigint`, and messages and maps are objects. */
export type OptionValue = string | number | bigint | boolean | Uint8Array | readonly OptionValue[] | MethodOptions;

export interface MethodOptions {
  readonly [name: string]: OptionValue | undefined;
}

/** The generated const of a service, for `createClient` and `createHandler`. */
export interface ServiceDescriptor<Server = unknown, Client = unknown> {
  /** The full proto name. */
  readonly typeName: string;
  /** By their names in TypeScript. */
  readonly methods: { readonly [Key in keyof Client & string]: MethodDescriptor };
  /** These two are types only. */
  readonly $server?: Server;
  readonly $client?: Client;
}

type MethodRow = readonly [
  name: string,
  kind: MethodDescriptor["kind"],
  input: AnyMessageType,
  output: AnyMessageType,
  extras?: Partial<Pick<MethodDescriptor, "idempotency" | "deprecated" | "options">>,
];

/** Builds the const of a service. Generated code calls it. */
export function service<Server, Client>(
  typeName: string,
  rows: { readonly [key: string]: MethodRow },
): ServiceDescriptor<Server, Client> {
  const methods = Object.entries(rows).map(([key, [name, kind, input, output, extras]]) => {
    const method = { service: typeName, name, path: `/${typeName}/${name}`, kind, input, output };
    return [key, { ...method, idempotency: "unknown", deprecated: false, options: {}, ...extras }];
  });
  return { typeName, methods: Object.fromEntries(methods) };
}

export function methodsOf(descriptor: ServiceDescriptor): [key: string, method: MethodDescriptor][] {
  if (!descriptor?.methods) throw new TypeError("the first argument must be the generated const of a service");
  return Object.entries(descriptor.methods);
}

export function streamsRequests({ kind }: MethodDescriptor): boolean {
  return kind === "clientStreaming" || kind === "bidiStreaming";
}

export function streamsReplies({ kind }: MethodDescriptor): boolean {
  return kind === "serverStreaming" || kind === "bidiStreaming";
}
