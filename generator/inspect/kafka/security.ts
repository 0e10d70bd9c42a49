import { readFileSync } from "node:fs";
import { type ConnectionOptions, createSecureContext } from "node:tls";
import type { KafkaConfig, SASLOptions } from "kafkajs";
import { InputError, messageOf, reasonOf, UsageError } from "../../errors.js";
import type { KafkaFlags } from "../flags.js";

/** Secrets come from the environment, since other users of a machine can read a command line. */
export function securityOf(flags: KafkaFlags): Pick<KafkaConfig, "ssl" | "sasl"> {
  const usesTls = flags.tls ?? flags.tlsCa ?? flags.tlsCert ?? flags.tlsKey;
  return { ...(usesTls && { ssl: tlsOf(flags) }), ...(flags.sasl && { sasl: saslOf(flags.sasl) }) };
}

function tlsOf({ tlsCa, tlsCert, tlsKey }: KafkaFlags): ConnectionOptions {
  if ((tlsCert === undefined) !== (tlsKey === undefined)) throw new UsageError("--tls-cert and --tls-key go together.");
  const [ca, cert, key] = [tlsCa, tlsCert, tlsKey].map((path) => (path === undefined ? undefined : read(path)));
  try {
    return { secureContext: createSecureContext({ ca, cert, key, passphrase: process.env["KAFKA_KEY_PASSPHRASE"] }) };
  } catch (error) {
    throw new InputError(
      `${tlsCert} and ${tlsKey} must be a certificate and its key, in PEM, with any passphrase in ` +
        `KAFKA_KEY_PASSPHRASE: ${messageOf(error)}`,
    );
  }
}

function read(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new InputError(`${path}: ${reasonOf(error)}.`);
  }
}

function saslOf(mechanism: NonNullable<KafkaFlags["sasl"]>): SASLOptions {
  const secret = (name: string): string => {
    const value = process.env[name];
    if (!value) throw new UsageError(`--sasl ${mechanism} needs ${name} in the environment.`);
    return value;
  };
  if (mechanism !== "oauthbearer") {
    return { mechanism, username: secret("KAFKA_USERNAME"), password: secret("KAFKA_PASSWORD") };
  }
  const value = secret("KAFKA_TOKEN");
  return { mechanism, oauthBearerProvider: async () => ({ value }) };
}
