// The two interfaces and the descriptor of each service. It uses only what any customizer can.
import type { Method, Service } from "../model/model.js";
import type { Customizer, Output, Reference } from "./customizer.js";

export const services: Customizer = {
  name: "services",
  service(service, out) {
    printInterface(service, service.serverName, serverSignature, out);
    printInterface(service, service.clientName, clientSignature, out);
    printDescriptor(service, out);
  },
};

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
    const options = [
      ...(method.idempotency === "unknown" ? [] : [`idempotency: "${method.idempotency}"`]),
      ...(method.deprecated ? ["deprecated: true"] : []),
    ];
    const row = [
      `"${method.protoName}"`,
      `"${kindOf(method)}"`,
      out.ref(method.input).asValue,
      out.ref(method.output).asValue,
      ...(options.length === 0 ? [] : [`{ ${options.join(", ")} }`]),
    ];
    out.print(`  ${keyOf(method)}: [${row.join(", ")}],`);
  }
  out.print("});");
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
