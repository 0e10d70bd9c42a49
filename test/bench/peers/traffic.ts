// The messages of `proto/bench/traffic.proto`, as JSON. Keys and names repeat, as they do in real traffic. Ids, URLs
// and free text do not, and there are enough messages that no cache of recent strings can hold them all.
import { noise, pick, random, times } from "./random.ts";

const WORDS = "red small garden table lamp cable winter shoes paper kettle chair blue steel travel bag light".split(
  " ",
);
const words = (count) => times(count, () => pick(WORDS)).join(" ");
const id = (bytes) => noise(bytes, "hex");
const uuid = () => [4, 2, 2, 2, 6].map(id).join("-");
const url = () => `https://shop.example.com/${pick(WORDS)}/${random(1e6)}?ref=${id(4)}`;
const attribute = (key, value) => ({ key, value });

const ATTRIBUTES = [
  () => attribute("http.request.method", { text: pick(["GET", "POST", "PUT"]) }),
  () => attribute("url.full", { text: url() }),
  () => attribute("http.response.status_code", { integer: pick([200, 200, 204, 404, 500]) }),
  () => attribute("server.address", { text: `10.${random(4)}.${random(256)}.${random(256)}` }),
  () => attribute("server.port", { integer: pick([443, 5432, 8080]) }),
  () => attribute("db.system", { text: pick(["postgresql", "redis"]) }),
  () => attribute("db.query.text", { text: `SELECT id, name, price FROM ${pick(WORDS)}_items WHERE owner = $1` }),
  () => attribute("user.id", { text: id(6) }),
  () => attribute("request.id", { text: uuid() }),
  () => attribute("cache.hit", { flag: random(2) === 1 }),
  () => attribute("sampling.rate", { real: random(100) / 100 }),
  () => attribute("thread.name", { text: `worker-${random(16)}` }),
];

export function spanBatch(count) {
  const span = () => {
    const start = 1_790_000_000_000_000_000n + BigInt(random(1e9));
    const annotation = () => ({ timeNs: `${start + 50n}`, name: "retry", attributes: [pick(ATTRIBUTES)()] });
    return {
      traceId: noise(16),
      spanId: noise(8),
      parentSpanId: random(5) > 0 ? noise(8) : "",
      name: `${pick(["GET", "POST", "SELECT"])} /${pick(WORDS)}/{id}`,
      kind: 1 + random(3),
      startNs: `${start}`,
      endNs: `${start + BigInt(random(1e8))}`,
      attributes: ATTRIBUTES.filter(() => random(3) > 0).map((make) => make()),
      annotations: random(4) === 0 ? [annotation()] : [],
      failed: random(20) === 0,
    };
  };
  const resource = [attribute("service.name", { text: "checkout" }), attribute("host.id", { text: uuid() })];
  return { resource, spans: times(count, span) };
}

/** Fields that are set together. An event has about a third of the groups. */
const EVENT_GROUPS = [
  () => ({ userId: id(8), loggedIn: true, accountId: random(2e9) }),
  () => ({ anonymousId: uuid(), firstVisit: random(2) === 1 }),
  () => ({ pageUrl: url(), pageTitle: words(4), referrer: "https://search.example.org/" }),
  () => ({ campaign: `${pick(WORDS)}_sale`, source: pick(["newsletter", "search"]), medium: pick(["email", "cpc"]) }),
  () => ({ country: pick(["DE", "BR", "US"]), region: `R${random(30)}`, city: pick(["Köln", "Recife", "Austin"]) }),
  () => ({ locale: pick(["de-DE", "pt-BR", "en-US"]), timeZone: pick(["Europe/Berlin", "America/Chicago"]) }),
  () => ({ latitude: random(9e5) / 1e4, longitude: random(18e5) / 1e4 }),
  () => ({ browser: pick(["Firefox", "Chrome"]), browserVersion: `${120 + random(20)}.0.${random(7000)}`, bot: false }),
  () => ({ os: pick(["Android", "iOS"]), osVersion: `${12 + random(6)}`, deviceModel: `SM-${random(999)}` }),
  () => ({ screenWidth: 360 + random(2000), screenHeight: 640 + random(800), pixelRatio: 2, mobile: random(2) === 1 }),
  () => ({ appVersion: `4.${random(20)}.${random(5)}`, build: random(9000) }),
  () => ({ experiment: `${pick(WORDS)}-banner`, variant: pick(["control", "b"]) }),
  () => ({ productId: `P-${id(4)}`, category: pick(WORDS), quantity: 1 + random(3), priceCents: random(1e5) }),
  () => ({ currency: pick(["EUR", "USD"]), coupon: id(3) }),
  () => ({ query: words(2), resultCount: random(400), scrollDelta: random(2000) - 1000 }),
  () => ({ loadMs: random(4000), firstPaintMs: random(900), layoutShift: random(64) / 64 }),
  () => ({ httpStatus: pick([404, 500]), errorCode: pick(["not_found", "timeout"]) }),
];

export function event() {
  const name = pick(["page_view", "add_to_cart", "search", "purchase"]);
  const always = { eventId: uuid(), name, timeMs: 1_790_000_000_000 + random(1e9), sessionId: id(8) };
  return Object.assign(always, ...EVENT_GROUPS.filter(() => random(3) === 0).map((make) => make()));
}

function node(value) {
  if (Array.isArray(value)) return { list: { items: value.map(node) } };
  if (typeof value === "object") return { nested: { fields: nodes(value) } };
  if (typeof value === "number") return Number.isInteger(value) ? { integer: value } : { real: value };
  return typeof value === "string" ? { text: value } : { flag: value };
}

const nodes = (object) => Object.fromEntries(Object.entries(object).map(([key, value]) => [key, node(value)]));

export function document() {
  const review = () => ({ author: id(5), stars: 1 + random(5), text: words(3 + random(20)), verified: random(2) > 0 });
  const fields = nodes({
    title: words(3),
    description: words(10 + random(30)),
    price: { amount: random(1e5), currency: pick(["EUR", "USD"]) },
    available: random(4) > 0,
    tags: times(1 + random(5), () => pick(WORDS)),
    seller: { id: uuid(), rating: random(500) / 100 + 0.001, address: { city: pick(WORDS), zip: `${random(1e5)}` } },
    reviews: times(random(5), review),
  });
  return { path: `shops/${id(4)}/products/${id(10)}`, fields, version: random(100) };
}
