// The two interfaces and the descriptor of each service. It uses only what any customizer can.
import type { Method, OptionValue, Service } from "../model/model.js";
import type { Customizer, Output, Reference } from "./customizer.js";

export const services: Customizer = {
  name: "services",
  service(service, out) {
    printInterface(service, service.serverName, serverSignature, out);
    printInterface(service, service.clientName, clientSignature, out);
    printDescriptor(service, out);
  },
};

/** The fields of google.protobuf.MethodOptions itself, as the model names them. */
const STANDARD_OPTIONS = new Set(["deprecated", "idempotencyLevel", "features", "uninterpretedOption"]);

type Signature = (method: Method, out: Output) => string;

/** Members are properties: tsc checks their parameters strictly, and one can be named `new`. */
function printInterface(service: Service, name: string, signature: Signature, out: Output): void {
  out.print("");
  out.doc(service);
  out.print(`export interface ${name} {`);
  for (const method of service.methods) {
    out.doc(method, "  ");
    out.print(`  ${keyOf(method)}: ${signature(method, out)};`);
  }
  out.print("}");
}

function serverSignature(method: Method, out: Output): string {
  const input = parameter(method, out.global("AsyncIterable"), out);
  const result = runtime(method.serverStreaming ? "Stream" : "Awaitable", out).asType;
  return `(${input}, context: ${runtime("ServerContext", out).asType}) => ${result}<${out.ref(method.output).asType}>`;
}

function clientSignature(method: Method, out: Output): string {
  const input = parameter(method, runtime("Stream", out), out);
  const result = out.global(method.serverStreaming ? "AsyncIterable" : "Promise").asType;
  return `(${input}, options?: ${runtime("CallOptions", out).asType}) => ${result}<${out.ref(method.output).asType}>`;
}

function parameter(method: Method, stream: Reference, out: Output): string {
  const type = out.ref(method.input).asType;
  return method.clientStreaming ? `requests: ${stream.asType}<${type}>` : `request: ${type}`;
}

function printDescriptor(service: Service, out: Output): void {
  const type = `${runtime("ServiceDescriptor", out).asType}<${service.serverName}, ${service.clientName}>`;
  const create = `/* @__PURE__ */ ${runtime("service", out).asValue}`;
  out.print("");
  out.doc(service);
  out.print(`export const ${service.name}: ${type} = ${create}("${service.fullName}", {`);
  for (const method of service.methods) {
    const custom = Object.entries(method.options).filter(([name]) => !STANDARD_OPTIONS.has(name));
    const extras = [
      ...(method.idempotency === "unknown" ? [] : [`idempotency: "${method.idempotency}"`]),
      ...(method.deprecated ? ["deprecated: true"] : []),
      ...(custom.length === 0 ? [] : [`options: ${literalOf(Object.fromEntries(custom), out)}`]),
    ];
    const row = [
      `"${method.protoName}"`,
      `"${kindOf(method)}"`,
      out.ref(method.input).asValue,
      out.ref(method.output).asValue,
      ...(extras.length === 0 ? [] : [`{ ${extras.join(", ")} }`]),
    ];
    out.print(`  ${keyOf(method)}: [${row.join(", ")}],`);
  }
  out.print("});");
}

/** The value of an option, as code. */
function literalOf(value: OptionValue | undefined, out: Output): string {
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "number") return numberLiteral(value, out);
  if (typeof value !== "object") return JSON.stringify(value);
  if (value instanceof Uint8Array) return `/* @__PURE__ */ ${out.global("Uint8Array").asValue}.of(${value.join(", ")})`;
  if (Array.isArray(value)) return `[${value.map((element) => literalOf(element, out)).join(", ")}]`;
  const members = Object.entries(value).map(([key, member]) => `${propertyName(key)}: ${literalOf(member, out)}`);
  return members.length === 0 ? "{}" : `{ ${members.join(", ")} }`;
}

function numberLiteral(value: number, out: Output): string {
  if (Number.isFinite(value)) return Object.is(value, -0) ? "-0" : String(value);
  const member = Number.isNaN(value) ? "NaN" : value > 0 ? "POSITIVE_INFINITY" : "NEGATIVE_INFINITY";
  return `${out.global("Number").asValue}.${member}`;
}

function propertyName(key: string): string {
  // Written plainly, this key would set the object's prototype.
  if (key === "__proto__") return '["__proto__"]';
  return /^[A-Za-z_$][\w$]*$/.test(key) ? key : JSON.stringify(key);
}

function kindOf({ clientStreaming, serverStreaming }: Method): string {
  if (clientStreaming) return serverStreaming ? "bidiStreaming" : "clientStreaming";
  return serverStreaming ? "serverStreaming" : "unary";
}

function keyOf({ name }: Method): string {
  return /^[A-Za-z_$]/.test(name) ? name : `"${name}"`;
}

function runtime(name: string, out: Output): Reference {
  return out.import(name, "strictproto/runtime/v1");
}
