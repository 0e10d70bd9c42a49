// Runs as the page's own script: code that the test injected would be exempt from the policy.
import { createRegistry, fromJsonString, fromText, toJsonString, toText } from "strictproto/runtime";

/** `modules` are generated files. Posts what became of each of the server's cases. */
export async function run(modules) {
  const violations = [];
  document.addEventListener("securitypolicyviolation", (event) => violations.push(event.blockedURI));
  const options = { registry: createRegistry(...modules) };
  const cases = await (await fetch("/cases")).json();
  const results = cases.map(({ typeName, hex }) => roundTrip(options.registry.getMessage(typeName), hex, options));
  const canEval = tryEval();
  // Violations arrive in order, so any of the runtime's come before that of the control.
  if (!canEval) await new Promise((resolve) => document.addEventListener("securitypolicyviolation", resolve));
  await new Promise((resolve) => setTimeout(resolve, 100));
  await fetch("/report", { method: "POST", body: JSON.stringify({ results, canEval, violations }) });
}

/** Gives the message's JSON and its bytes after each way round, or the error. */
export function roundTrip(type, hex, options) {
  try {
    const message = type.decode(Uint8Array.from(hex.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16)));
    const json = toJsonString(type, message, options);
    const placed = new Uint8Array(type.size(message));
    type.encodeInto(message, placed);
    const viaJson = fromJsonString(type, json, options);
    const viaText = fromText(type, toText(type, message, options), options);
    return { json, encodings: [placed, ...[message, viaJson, viaText].map(type.encode)].map(toHex) };
  } catch (error) {
    return { error: `${error.name}: ${error.message}` };
  }
}

function toHex(bytes) {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

function tryEval() {
  try {
    return new Function("return true")();
  } catch {
    return false;
  }
}
