import { show } from "../../wire/fault.js";
import { type HeaderList, headerValue } from "../common/headers.js";

/** Which pages of other origins may call. */
export interface CorsOptions {
  /** Exact origins, such as `"https://app.example.com"`, or `"*"` for all. */
  readonly origins: readonly string[];
  /** Lets those pages send cookies. It cannot be combined with `"*"`. */
  readonly credentials?: boolean | undefined;
}

/** In seconds. Chromium keeps a preflight's answer no longer than this. */
const PREFLIGHT_MAX_AGE = "7200";

export function checkCors({ origins, credentials }: CorsOptions): void {
  if (!Array.isArray(origins)) throw new TypeError('cors.origins must be a list, such as ["https://app.example.com"]');
  for (const origin of origins) {
    if (origin === "*") {
      if (credentials)
        throw new TypeError('cors.credentials needs exact origins: with "*", any site could act as a user');
    } else if (typeof origin !== "string" || !/^[a-z][a-z\d+.-]*:\/\/[^\s/?#*A-Z]+$/.test(origin)) {
      const form = 'a scheme, a host and any port, in lower case and with no final slash: "https://app.example.com"';
      throw new TypeError(`cors.origins: ${show(origin)} is not an origin, which is ${form}`);
    }
  }
}

/** The value for `access-control-allow-origin`, if the request's origin is listed. */
function allowedOrigin({ origins }: CorsOptions, request: HeaderList): string | undefined {
  if (origins.includes("*")) return "*";
  const origin = headerValue(request, "origin");
  return origin !== undefined && origins.includes(origin) ? origin : undefined;
}

/** Adds to a response's headers those that let a listed origin read it, all of its metadata included. */
export function withCors(cors: CorsOptions | undefined, request: HeaderList, response: HeaderList): HeaderList {
  if (cors === undefined) return response;
  // Also without an origin, so that a cache never gives one origin's answer to another.
  const headers: HeaderList = [...response, ["vary", "origin"]];
  const origin = allowedOrigin(cors, request);
  if (origin === undefined) return headers;
  headers.push(["access-control-allow-origin", origin]);
  if (cors.credentials) headers.push(["access-control-allow-credentials", "true"]);
  const exposed = new Set(response.map(([name]) => name).filter((name) => !name.startsWith("access-control-")));
  if (exposed.size > 0) headers.push(["access-control-expose-headers", [...exposed].join(", ")]);
  return headers;
}

/** What to answer to the OPTIONS request with which a browser asks for permission, unless its origin is not listed. */
export function preflightHeaders(cors: CorsOptions | undefined, request: HeaderList): HeaderList | undefined {
  if (cors === undefined || allowedOrigin(cors, request) === undefined) return undefined;
  const headers: HeaderList = [
    ["access-control-allow-methods", "GET, POST"],
    ["access-control-max-age", PREFLIGHT_MAX_AGE],
  ];
  // Any header may be metadata.
  const asked = headerValue(request, "access-control-request-headers");
  if (asked) headers.push(["access-control-allow-headers", asked]);
  return withCors(cors, request, headers);
}
