// RFC 3986, with the zones of RFC 6874.
import { isIp } from "./ip.js";

const PARTS = /^(?:([^:/?#]*):)?(?:\/\/([^/?#]*))?([^#]*)(?:#(.*))?$/s;
const AUTHORITY = /^(?:[\w.~!$&'()*+,;=%:-]*@)?(\[[^\]]*\]|[\w.~!$&'()*+,;=%-]*)(?::\d*)?$/;
/** A path with its query, or a fragment. */
const TAIL = /^[\w.~!$&'()*+,;=%:@/?-]*$/;

export function isUri(text: string, mayBeRelative: boolean): boolean {
  const [, scheme, authority, path = "", fragment = ""] = PARTS.exec(text) ?? [];
  return (
    (scheme === undefined ? mayBeRelative : /^[a-z][a-z\d+.-]*$/i.test(scheme)) &&
    (authority === undefined || isHost(AUTHORITY.exec(authority)?.[1])) &&
    TAIL.test(path) &&
    TAIL.test(fragment) &&
    !/%(?![\da-f]{2})/i.test(text)
  );
}

function isHost(host: string | undefined): boolean {
  if (host === undefined || (host.startsWith("[") && !isIpLiteral(host.slice(1, -1)))) return false;
  try {
    // The escapes in a host must spell UTF-8.
    decodeURIComponent(host);
    return true;
  } catch {
    return false;
  }
}

function isIpLiteral(text: string): boolean {
  // Like protovalidate, this takes no IPv6 address that ends in IPv4 form, such as `::1.2.3.4`.
  const address = /^([\da-fA-F:]+)(?:%25[\w.~%-]+)?$/.exec(text)?.[1];
  return address === undefined ? /^v[\da-fA-F]+\.[\w.~!$&'()*+,;=:-]+$/.test(text) : isIp(address, 6);
}
