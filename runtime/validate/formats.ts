// The well-known formats of `buf.validate.StringRules`, under the names of their rules.
import { isIp, isIpPrefix } from "./ip.js";
import { isUri } from "./uri.js";

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: headers are about control characters
export const FORMATS = {
  email: (text: string): boolean => {
    const domain = /^[\w.!#$%&'*+/=?^`{|}~-]+@(.*)$/.exec(text)?.[1];
    return domain?.split(".").every(isLabel) === true;
  },
  hostname: (text: string): boolean => isHostname(text),
  address: (text: string): boolean => isHostname(text) || isIp(text, 4) || isIp(text, 6),
  hostAndPort: (text: string): boolean => {
    const [, host = "", port] = /^(.*):(0|[1-9]\d{0,4})$/s.exec(text) ?? [];
    const isHost = /^\[.*\]$/s.test(host) ? isIp(host.slice(1, -1), 6) : isHostname(host) || isIp(host, 4);
    return isHost && Number(port) < 65_536;
  },
  ip: (text: string): boolean => isIp(text, 4) || isIp(text, 6),
  ipv4: (text: string): boolean => isIp(text, 4),
  ipv6: (text: string): boolean => isIp(text, 6),
  ipWithPrefixlen: (text: string): boolean => isIpPrefix(text, 4, false) || isIpPrefix(text, 6, false),
  ipv4WithPrefixlen: (text: string): boolean => isIpPrefix(text, 4, false),
  ipv6WithPrefixlen: (text: string): boolean => isIpPrefix(text, 6, false),
  ipPrefix: (text: string): boolean => isIpPrefix(text, 4, true) || isIpPrefix(text, 6, true),
  ipv4Prefix: (text: string): boolean => isIpPrefix(text, 4, true),
  ipv6Prefix: (text: string): boolean => isIpPrefix(text, 6, true),
  uri: (text: string): boolean => isUri(text, false),
  uriRef: (text: string): boolean => isUri(text, true),
  uuid: (text: string): boolean => /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text),
  tuuid: (text: string): boolean => /^[\da-f]{32}$/i.test(text),
  ulid: (text: string): boolean => /^[0-7][\da-hjkmnp-tv-z]{25}$/i.test(text),
  protobufFqn: (text: string): boolean => isFullName(text),
  protobufDotFqn: (text: string): boolean => text.startsWith(".") && isFullName(text.slice(1)),
  httpHeaderName: (text: string): boolean => /^:?[\w!#$%&'*+,.^|~`-]+$/.test(text),
  httpHeaderValue: (text: string): boolean => !/[\0-\x08\n-\x1f\x7f]/.test(text),
  looseHttpHeaderName: (text: string): boolean => /^[^\0\n\r]+$/.test(text),
  looseHttpHeaderValue: (text: string): boolean => !/[\0\n\r]/.test(text),
};
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: see above

function isHostname(text: string): boolean {
  // The final dot of an absolute name does not count towards the length.
  const name = text.replace(/\.$/, "");
  if (name.length > 253) return false;
  const labels = name.split(".");
  return labels.every(isLabel) && /\D/.test(labels.at(-1) ?? "");
}

function isLabel(text: string): boolean {
  return /^(?!-)[a-z\d-]{1,63}$/i.test(text) && !text.endsWith("-");
}

function isFullName(text: string): boolean {
  return text.split(".").every((name) => /^[A-Za-z_]\w*$/.test(name));
}
