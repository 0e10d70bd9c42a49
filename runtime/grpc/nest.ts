// Types only. rxjs is no dependency: its Observable is the one that a Nest project already has.
import type { CallOptions, Metadata } from "@grpc/grpc-js";
import type { ServiceDescriptor } from "../rpc/service.js";

// The directive is in a doc comment, so that it also reaches the declarations.
// biome-ignore lint/suspicious/noTsIgnore: the import fails only in projects without rxjs
/** @ts-ignore */
type Installed<T> = import("rxjs").Observable<T>;

/** Where rxjs cannot be resolved, an outline stands in for it, since `any` would switch the checks off. */
type Observable<T> = string extends keyof Installed<unknown> ? ObservableOutline<T> : Installed<T>;

interface ObservableOutline<T> {
  readonly forEach: (next: (value: T) => void) => Promise<void>;
}

/**
 * What a NestJS controller implements: `class OrdersController implements NestController<typeof Orders>`. A method with
 * `@GrpcMethod` gets one request, and one with `@GrpcStreamMethod` an Observable of them.
 */
export type NestController<Service extends ServiceDescriptor> = {
  [Key in keyof ClientOf<Service>]: (
    request: Requests<Service, Key>,
    metadata: Metadata,
    // As this type, a controller can take the call as any of the four kinds that grpc-js has.
    call: never,
    // Nest delivers no request of a stream until the method has returned, so an `async` one would wait for ever.
  ) =>
    | Replies<Service, Key>
    | (InputOf<Service, Key> extends AsyncIterable<unknown> ? never : Promise<Replies<Service, Key>>);
};

/** What Nest's `getService` returns: `client.getService<NestClient<typeof Orders>>("Orders")`. */
export type NestClient<Service extends ServiceDescriptor> = {
  readonly [Key in keyof ClientOf<Service>]: (
    request: Requests<Service, Key>,
    // Nest passes no options on with a stream of requests.
    ...rest: InputOf<Service, Key> extends AsyncIterable<unknown> ? [metadata?: Metadata] : UnaryExtras
  ) => Observable<Reply<Service, Key>>;
};

type UnaryExtras = [] | [metadata: Metadata] | [options: CallOptions] | [metadata: Metadata, options: CallOptions];

type ClientOf<Service extends ServiceDescriptor> = NonNullable<Service["$client"]>;
type ServerOf<Service extends ServiceDescriptor> = NonNullable<Service["$server"]>;

type InputOf<Service extends ServiceDescriptor, Key> = ServerOf<Service>[Key & keyof ServerOf<Service>] extends (
  input: infer Input,
  context: never,
) => unknown
  ? Input
  : never;

type OutputOf<Service extends ServiceDescriptor, Key> = ClientOf<Service>[Key & keyof ClientOf<Service>] extends (
  input: never,
) => infer Output
  ? Output
  : never;

type Requests<Service extends ServiceDescriptor, Key> =
  InputOf<Service, Key> extends AsyncIterable<infer Request> ? Observable<Request> : InputOf<Service, Key>;

type Reply<Service extends ServiceDescriptor, Key> =
  OutputOf<Service, Key> extends AsyncIterable<infer Message> ? Message : Awaited<OutputOf<Service, Key>>;

type Replies<Service extends ServiceDescriptor, Key> =
  | Observable<Reply<Service, Key>>
  | (OutputOf<Service, Key> extends AsyncIterable<unknown> ? never : Reply<Service, Key>);
