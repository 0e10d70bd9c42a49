// The test service, and what tests of calls share.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { load, root } from "../../support/project.ts";

export const schemaPath = join(root, "proto/test/services/probe.proto");
export const { Probe, Ping, Pong } = await load(readFileSync(schemaPath, "utf8"));

export const echoes = {
  echo: ({ text }) => ({ text }),
  spread: ({ text }) => [...text].map((letter) => ({ text: letter })),
  gather: async (requests) => ({ text: (await texts(requests)).join("") }),
  async *chat(requests) {
    for await (const { text } of requests) yield { text: text.toUpperCase() };
  },
};

export const pings = (...all) => all.map((text) => ({ text }));
export const never = () => new Promise(() => {});
export const aborted = (signal) =>
  signal.aborted || new Promise((resolve) => signal.addEventListener("abort", resolve));

/** A promise with its own `resolve`. */
export function latch() {
  let resolve = () => {};
  const promise = new Promise((settle) => {
    resolve = settle;
  });
  return Object.assign(promise, { resolve });
}

export async function texts(stream, seen = []) {
  for await (const { text } of stream) seen.push(text);
  return seen;
}

/** What a call of any kind throws. */
export function failureOf(result) {
  return (Symbol.asyncIterator in result ? texts(result) : result).then(
    () => Promise.reject(new Error("the call succeeded")),
    (error) => error,
  );
}

/** Each kind of call, with one request. */
export const kinds = {
  echo: (client, ping, options) => client.echo(ping, options),
  spread: (client, ping, options) => texts(client.spread(ping, options)),
  gather: (client, ping, options) => client.gather([ping], options),
  chat: (client, ping, options) => texts(client.chat([ping], options)),
};

/** An implementation that answers every kind of call with what `respond(context)` returns. */
export function everyKind(respond) {
  const once = (_, context) => respond(context);
  async function* stream(_, context) {
    yield await respond(context);
  }
  return { echo: once, gather: once, spread: stream, chat: stream };
}

/** Waits until a counter stands still, and returns it. */
export async function plateau(read) {
  for (let last = -1; ; await sleep(100)) {
    if (read() === last) return last;
    last = read();
  }
}
