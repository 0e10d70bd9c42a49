import { Channel, type ChannelCredentials, type ChannelOptions } from "@grpc/grpc-js";
import { RpcError } from "../rpc/error.js";
import { Lifetime, Replies } from "../rpc/lifetime.js";
import type { Stream, Transport, TransportOptions } from "../rpc/transport.js";
import { correctAttempt } from "./attempt.js";
import { Exchange } from "./exchange.js";
import { watchAttempts } from "./internals.js";

/** A transport over one gRPC channel, as `grpcTransport` returns it. */
export interface GrpcTransport extends Transport {
  call(
    method: { readonly path: string },
    requests: Stream<Uint8Array>,
    options: TransportOptions,
  ): AsyncIterable<Uint8Array>;
  /** Closes the connection. Calls under way fail with `CANCELLED`, and later ones with `UNAVAILABLE`. */
  close(): void;
}

/** A transport for `createClient`: one gRPC channel, which connects at the first call and reconnects by itself. Any number of clients can share it. */
export function grpcTransport(
  address: string,
  credentials: ChannelCredentials,
  channelOptions: ChannelOptions = {},
): GrpcTransport {
  const channel = new Channel(address, credentials, channelOptions);
  watchAttempts(channel, correctAttempt);
  const running = new Set<Lifetime>();
  let isClosed = false;

  async function* replies(
    path: string,
    requests: Stream<Uint8Array>,
    options: TransportOptions,
    lifetime: Lifetime,
  ): AsyncGenerator<Uint8Array, void> {
    if (isClosed) throw new RpcError("UNAVAILABLE", "the transport is closed");
    try {
      running.add(lifetime);
      lifetime.onEnd(() => running.delete(lifetime));
      lifetime.start(options);
      const exchange = new Exchange(channel, path, options, lifetime);
      exchange.start(requests);
      for (let batch = await exchange.inbox.take(); batch.length > 0; batch = await exchange.inbox.take()) {
        for (const reply of batch) {
          lifetime.check();
          yield reply;
        }
      }
      exchange.finish();
    } finally {
      lifetime.end();
    }
  }

  return {
    call(method: { readonly path: string }, requests: Stream<Uint8Array>, options: TransportOptions) {
      const lifetime = new Lifetime();
      return new Replies(replies(method.path, requests, options, lifetime), lifetime);
    },
    close() {
      if (isClosed) return;
      isClosed = true;
      for (const lifetime of running) lifetime.fail(new RpcError("CANCELLED", "the transport was closed"));
      channel.close();
    },
  };
}
