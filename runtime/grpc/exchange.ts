import {
  type Channel,
  connectivityState,
  type Metadata as GrpcMetadata,
  type StatusObject,
  status,
} from "@grpc/grpc-js";
import { Inbox } from "../rpc/inbox.js";
import type { Lifetime } from "../rpc/lifetime.js";
import { fromGrpcStatus } from "../rpc/status.js";
import type { Stream, TransportOptions } from "../rpc/transport.js";
import { asBuffer, fromGrpcMetadata, toGrpcMetadata } from "./convert.js";

const SERVER_STOPPED = { code: status.UNAVAILABLE, details: "the server stopped" };

/** The client's side of one call on a channel. It is the listener of grpc-js's call. */
export class Exchange {
  readonly inbox: Inbox = new Inbox(() => this.call.startRead());
  private readonly channel: Channel;
  private readonly call: ReturnType<Channel["createCall"]>;
  private readonly options: TransportOptions;
  private readonly lifetime: Lifetime;
  private outcome: StatusObject | undefined;

  constructor(channel: Channel, path: string, options: TransportOptions, lifetime: Lifetime) {
    this.channel = channel;
    this.options = options;
    this.lifetime = lifetime;
    this.call = channel.createCall(path, lifetime.deadline ?? Number.POSITIVE_INFINITY, undefined, null, undefined);
  }

  start(requests: Stream<Uint8Array>): void {
    const { call, lifetime } = this;
    lifetime.onEnd(() => {
      if (this.outcome === undefined) call.cancelWithStatus(status.CANCELLED, "the call was cancelled");
      this.inbox.close();
    });
    call.start(toGrpcMetadata(this.options.metadata), this);
    call.startRead();
    if (Array.isArray(requests) && requests.length === 1) {
      call.sendMessageWithContext({}, asBuffer(requests[0]));
      call.halfClose();
    } else this.sendAll(requests).catch((error) => lifetime.fail(error));
  }

  /** Once the inbox is closed and empty: passes on the trailers, and throws if the call failed. */
  conclude(): void {
    this.lifetime.check();
    const outcome = this.outcome as StatusObject;
    const { onTrailers } = this.options;
    if (outcome.code === status.OK && onTrailers === undefined) return;
    const trailers = fromGrpcMetadata(outcome.metadata);
    onTrailers?.(trailers);
    if (outcome.code !== status.OK) throw fromGrpcStatus(outcome.code, outcome.details, trailers);
  }

  onReceiveMetadata(headers: GrpcMetadata): void {
    try {
      this.options.onHeaders?.(fromGrpcMetadata(headers));
    } catch (error) {
      this.lifetime.fail(error);
    }
  }

  onReceiveMessage(reply: Uint8Array): void {
    if (this.inbox.push(reply)) this.call.startRead();
  }

  /** grpc-js reports the streams of a server that was forced to stop as cancelled; gRPC prescribes `UNAVAILABLE`. */
  onReceiveStatus(outcome: StatusObject): void {
    const wasReset = outcome.code === status.CANCELLED && outcome.details === "Call cancelled";
    const isLost = wasReset && this.channel.getConnectivityState(false) !== connectivityState.READY;
    this.outcome = isLost ? { ...outcome, ...SERVER_STOPPED } : outcome;
    this.inbox.close();
  }

  /** Takes the next request only when grpc-js has room for it. */
  private async sendAll(requests: Stream<Uint8Array>): Promise<void> {
    const { call, lifetime } = this;
    for await (const request of lifetime.read(requests)) {
      if (this.outcome) return;
      await lifetime.race(new Promise((callback) => call.sendMessageWithContext({ callback }, asBuffer(request))));
    }
    if (!this.outcome) call.halfClose();
  }
}
