import type { HeaderList } from "./headers.js";
import type { HeadersOutline } from "./platform.js";

/** The entries of a `Headers`, which React Native's polyfill offers most reliably through `forEach`. */
export function listHeaders(headers: HeadersOutline): HeaderList {
  const list: HeaderList = [];
  headers.forEach((value, name) => {
    list.push([name, value]);
  });
  return list;
}
