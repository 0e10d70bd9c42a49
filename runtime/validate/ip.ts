type Version = 4 | 6;

export function isIp(text: string, version: Version): boolean {
  // A zone may be any text. protovalidate allows none after an address that ends in IPv4 form, such as `::1.2.3.4`.
  const address = version === 6 ? text.replace(/^([^%.]*)%.+$/s, "$1") : text;
  return bitsOf(address, version) !== undefined;
}

/** An address and the length of its network part. `isNetwork` asks that all the other bits be zero. */
export function isIpPrefix(text: string, version: Version, isNetwork: boolean): boolean {
  const [, address = "", length] = /^([^/]*)\/(0|[1-9]\d{0,2})$/.exec(text) ?? [];
  const bits = bitsOf(address, version);
  return bits !== undefined && Number(length) <= bits.length && !(isNetwork && bits.includes("1", Number(length)));
}

/** The address in binary digits, if it is one. */
function bitsOf(address: string, version: Version): string | undefined {
  if (address.length > 45) return undefined;
  if (version === 6) return ipv6Bits(address);
  const octets = address.split(".");
  if (octets.length !== 4 || !octets.every((octet) => /^(?:0|[1-9]\d*)$/.test(octet) && Number(octet) < 256)) {
    return undefined;
  }
  return octets.map((octet) => Number(octet).toString(2).padStart(8, "0")).join("");
}

function ipv6Bits(address: string): string | undefined {
  const halves = address.split("::").map((half) => (half === "" ? [] : half.split(":")));
  const bits = halves.map((groups, half) =>
    groups.map((group, index) => {
      if (/^[\da-f]{1,4}$/i.test(group)) return Number.parseInt(group, 16).toString(2).padStart(16, "0");
      return half === halves.length - 1 && index === groups.length - 1 ? bitsOf(group, 4) : undefined;
    }),
  );
  if (halves.length > 2 || bits.flat().includes(undefined)) return undefined;
  const [head = "", tail] = bits.map((groups) => groups.join(""));
  if (tail === undefined) return head.length === 128 ? head : undefined;
  return head.length + tail.length < 128 ? head + tail.padStart(128 - head.length, "0") : undefined;
}
