import {
  Channel,
  type ChannelCredentials,
  type ChannelOptions,
  connectivityState,
  type StatusObject,
  status,
} from "@grpc/grpc-js";
import { RpcError } from "../rpc/error.js";
import { Lifetime } from "../rpc/lifetime.js";
import type { Stream, Transport, TransportOptions } from "../rpc/transport.js";
import { asBuffer, fromGrpcMetadata, fromStatus, toGrpcMetadata } from "./convert.js";
import { Inbox } from "./inbox.js";

export interface GrpcTransport extends Transport {
  /** Closes the connection. Calls under way fail with `CANCELLED`, and later ones with `UNAVAILABLE`. */
  close(): void;
}

type Call = ReturnType<Channel["createCall"]>;

const SERVER_STOPPED = { code: status.UNAVAILABLE, details: "the server stopped" };

/** One channel, which connects at the first call and reconnects by itself. Any number of clients can share it. */
export function grpcTransport(
  address: string,
  credentials: ChannelCredentials,
  channelOptions: ChannelOptions = {},
): GrpcTransport {
  const channel = new Channel(address, credentials, channelOptions);
  const running = new Set<Lifetime>();
  let isClosed = false;

  async function* exchange(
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
      const call = channel.createCall(path, lifetime.deadline ?? Number.POSITIVE_INFINITY, undefined, null, undefined);
      const inbox = new Inbox(() => call.startRead());
      let outcome: StatusObject | undefined;
      call.start(toGrpcMetadata(options.metadata), {
        onReceiveMetadata(headers) {
          try {
            options.onHeaders?.(fromGrpcMetadata(headers));
          } catch (error) {
            lifetime.fail(error);
          }
        },
        onReceiveMessage(reply: Uint8Array) {
          if (inbox.push(reply)) call.startRead();
        },
        onReceiveStatus(received) {
          outcome = lostServer(received, channel) ? { ...received, ...SERVER_STOPPED } : received;
          inbox.close();
        },
      });
      lifetime.onEnd(() => {
        if (outcome === undefined) call.cancelWithStatus(status.CANCELLED, "the call was cancelled");
        inbox.close();
      });
      call.startRead();
      send(call, requests, lifetime, () => outcome !== undefined).catch((error) => lifetime.fail(error));
      for (let replies = await inbox.take(); replies.length > 0; replies = await inbox.take()) {
        for (const reply of replies) {
          lifetime.check();
          yield reply;
        }
      }
      lifetime.check();
      conclude(outcome as StatusObject, options);
    } finally {
      lifetime.end();
    }
  }

  return {
    call(method, requests, options) {
      const lifetime = new Lifetime();
      return lifetime.cancelOnReturn(exchange(method.path, requests, options, lifetime));
    },
    close() {
      if (isClosed) return;
      isClosed = true;
      for (const lifetime of running) lifetime.fail(new RpcError("CANCELLED", "the transport was closed"));
      channel.close();
    },
  };
}

/** Takes the next request only when grpc-js has room for it. */
async function send(
  call: Call,
  requests: Stream<Uint8Array>,
  lifetime: Lifetime,
  isOver: () => boolean,
): Promise<void> {
  if (Array.isArray(requests) && requests.length === 1) {
    call.sendMessageWithContext({}, asBuffer(requests[0]));
    return call.halfClose();
  }
  for await (const request of lifetime.read(requests)) {
    if (isOver()) return;
    await lifetime.race(new Promise((callback) => call.sendMessageWithContext({ callback }, asBuffer(request))));
  }
  if (!isOver()) call.halfClose();
}

/** grpc-js reports the streams of a server that was forced to stop as cancelled; gRPC prescribes `UNAVAILABLE`. */
function lostServer(outcome: StatusObject, channel: Channel): boolean {
  const wasReset = outcome.code === status.CANCELLED && outcome.details === "Call cancelled";
  return wasReset && channel.getConnectivityState(false) !== connectivityState.READY;
}

function conclude(outcome: StatusObject, { onTrailers }: TransportOptions): void {
  if (outcome.code === status.OK && onTrailers === undefined) return;
  const trailers = fromGrpcMetadata(outcome.metadata);
  onTrailers?.(trailers);
  if (outcome.code !== status.OK) throw fromStatus(outcome, trailers);
}
