import { createPeer, type Peer, peerOf } from "../rpc/peer.js";
import type { ServerCall } from "./internals.js";

interface Call {
  getPeer(): string;
  /** Since grpc-js 1.14. */
  getAuthContext?(): { readonly sslPeerCertificate?: unknown };
}

/** The socket is preferred, since grpc-js's own methods parse the certificate again for every call. */
export function peerOfCall(call: Call, inner: ServerCall | undefined): Peer {
  const session = inner?.stream.session;
  if (session && !session.destroyed) return peerOf(session.socket);
  const [, address, port] = /^(.+):(\d+)$/.exec(call.getPeer()) ?? [];
  return createPeer(address, port ? Number(port) : undefined, call.getAuthContext?.().sslPeerCertificate);
}
