import { type Channel, type Metadata as GrpcMetadata, type StatusObject, status } from "@grpc/grpc-js";
import { Inbox } from "../rpc/inbox.js";
import type { Lifetime } from "../rpc/lifetime.js";
import { fromGrpcStatus } from "../rpc/status.js";
import type { Stream, TransportOptions } from "../rpc/transport.js";
import { asBuffer, fromGrpcMetadata, ownCopy, toGrpcMetadata } from "./convert.js";

/** The client's side of one call on a channel. It is the listener of grpc-js's call. */
export class Exchange {
  readonly inbox: Inbox = new Inbox(() => this.call.startRead());
  private readonly call: ReturnType<Channel["createCall"]>;
  private readonly options: TransportOptions;
  private readonly lifetime: Lifetime;
  private outcome: StatusObject | undefined;

  constructor(channel: Channel, path: string, options: TransportOptions, lifetime: Lifetime) {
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
    const metadata = toGrpcMetadata(this.options.metadata);
    if (this.options.waitForReady) metadata.setOptions({ waitForReady: true });
    call.start(metadata, this);
    call.startRead();
    if (Array.isArray(requests) && requests.length === 1) {
      call.sendMessageWithContext({}, asBuffer(requests[0]));
      call.halfClose();
    } else this.sendAll(requests).catch((error) => lifetime.fail(error));
  }

  /** Once the inbox is closed and empty: passes on the trailers, and throws if the call failed. */
  finish(): void {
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
    if (this.inbox.push(ownCopy(reply))) this.call.startRead();
  }

  onReceiveStatus(outcome: StatusObject): void {
    this.outcome = outcome;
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
