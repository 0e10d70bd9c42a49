// Turns the errors of KafkaJS, OpenSSL and the network into a cause and a remedy.
import { messageOf } from "../../support/errors.js";
import type { KafkaFlags } from "../flags.js";
import { usesTls } from "./security.js";

export function explainKafkaError(error: unknown, flags: KafkaFlags): string {
  // KafkaJS wraps the cause in an error for each layer of retries.
  let cause = error;
  while (cause instanceof Error && cause.cause instanceof Error) cause = cause.cause;
  const message = messageOf(cause).replace(/\.$/, "");
  const certificate = flags.tlsCert === undefined ? "need --tls-cert" : `accept ${flags.tlsCert}`;
  // OpenSSL puts its reason between codes and the names of its source files.
  const reason = /:SSL routines:[^:]*:([^:]+)/.exec(message)?.[1];
  if (reason !== undefined) {
    return `cannot connect with TLS: ${reason}.${reason.includes("alert") ? ` Does it ${certificate}?` : ""}`;
  }
  if (/Closed connection|ECONNRESET|EPIPE|before secure TLS/.test(message)) {
    const tls = usesTls(flags) ? `Does this port use TLS, and does it ${certificate}?` : "Does it need --tls?";
    return `the broker closed the connection. ${flags.sasl ? "" : "Does it need --sasl? "}${tls}`;
  }
  if (/^Connection (error|timeout)/.test(message))
    return `cannot connect: ${message.replace("Connection error: ", "")}.`;
  return message.endsWith("?") ? message : `${message}.`;
}
