/** Who is at the other end of a call's connection. Behind a proxy, that is the proxy. */
export interface Peer {
  /** The IP address, such as `127.0.0.1` or `::1`. A Unix socket has none. */
  readonly address: string | undefined;
  readonly port: number | undefined;
  /** Under mutual TLS, and only if the server has verified it. */
  readonly certificate: PeerCertificate | undefined;
}

/** A caller's certificate, with the names that Node's `getPeerCertificate` gives its parts. */
export interface PeerCertificate {
  /** By attribute, such as `CN`. An attribute that occurs several times is a list. */
  readonly subject: { readonly CN?: string | readonly string[] } & DistinguishedName;
  readonly issuer: { readonly CN?: string | readonly string[] } & DistinguishedName;
  /** Such as `DNS:billing.internal, URI:spiffe://shop/billing`. */
  readonly subjectaltname?: string | undefined;
  readonly serialNumber: string;
  readonly fingerprint256: string;
  readonly valid_from: string;
  readonly valid_to: string;
  /** The whole certificate in DER, which `new X509Certificate(raw)` reads. */
  readonly raw: Uint8Array;
}

type DistinguishedName = { readonly [attribute: string]: string | readonly string[] | undefined };

/** The part of Node's `Socket` and `TLSSocket` that is used here. */
export interface PeerSocket {
  readonly remoteAddress?: string | undefined;
  readonly remotePort?: number | undefined;
  readonly authorized?: boolean;
  getPeerCertificate?(): unknown;
}

const peers = /* @__PURE__ */ new WeakMap<PeerSocket, Peer>();

/** Cached for each socket, since parsing a certificate costs more than a call. For HTTP/2, pass `session.socket`. */
export function peerOf(socket: PeerSocket): Peer {
  let peer = peers.get(socket);
  if (peer === undefined) {
    peer = createPeer(socket.remoteAddress, socket.remotePort, socket.authorized && socket.getPeerCertificate?.());
    peers.set(socket, peer);
  }
  return peer;
}

export function createPeer(address: string | undefined, port: number | undefined, verified: unknown): Peer {
  // Node gives an empty object where the caller sent no certificate.
  const certificate = (verified as PeerCertificate | undefined)?.raw ? (verified as PeerCertificate) : undefined;
  return Object.freeze({
    // A server that listens on IPv6 sees an IPv4 caller as `::ffff:10.0.0.1`.
    address: address?.replace(/^::ffff:(?=\d+\.)/, ""),
    port,
    certificate: certificate && frozenCertificate(certificate),
  });
}

/** All calls of a connection share the result, so none may change it or transfer its bytes. */
function frozenCertificate(certificate: PeerCertificate): PeerCertificate {
  const { subject, issuer, subjectaltname, serialNumber, fingerprint256, valid_from, valid_to, raw } = certificate;
  return Object.freeze({
    subject: Object.freeze({ ...subject }),
    issuer: Object.freeze({ ...issuer }),
    subjectaltname,
    serialNumber,
    fingerprint256,
    valid_from,
    valid_to,
    get raw() {
      return new Uint8Array(raw);
    },
  });
}
