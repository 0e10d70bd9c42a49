import { createPrivateKey, X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { type ConnectionOptions, createSecureContext } from "node:tls";
import type { KafkaConfig, SASLOptions } from "kafkajs";
import { InputError, messageOf, reasonOf, UsageError } from "../../support/errors.js";
import type { KafkaFlags } from "../flags.js";

/** Secrets come from the environment, since other users of a machine can read a command line. */
export function securityOf(flags: KafkaFlags): Pick<KafkaConfig, "ssl" | "sasl"> {
  return { ...(usesTls(flags) && { ssl: tlsOf(flags) }), ...(flags.sasl && { sasl: saslOf(flags.sasl) }) };
}

export function usesTls({ tls, tlsCa, tlsCert, tlsKey }: KafkaFlags): boolean {
  return (tls ?? tlsCa ?? tlsCert ?? tlsKey) !== undefined;
}

function tlsOf({ tlsCa, tlsCert, tlsKey }: KafkaFlags): ConnectionOptions {
  if ((tlsCert === undefined) !== (tlsKey === undefined)) throw new UsageError("--tls-cert and --tls-key go together.");
  const [ca, cert, key] = [tlsCa, tlsCert, tlsKey].map((path) => (path === undefined ? undefined : read(path)));
  // OpenSSL passes in silence over an authority that it cannot read, and over a key of another algorithm.
  if (ca && !ca.includes("CERTIFICATE-----")) {
    throw new InputError(`${tlsCa} must hold a certificate in PEM: not in DER, a keystore or UTF-16.`);
  }
  const passphrase = process.env["KAFKA_KEY_PASSPHRASE"];
  try {
    const secureContext = createSecureContext({ ca, cert, key, passphrase });
    if (cert && key && !new X509Certificate(cert).checkPrivateKey(createPrivateKey({ key, passphrase }))) {
      throw new Error("the key is that of another certificate.");
    }
    return { secureContext };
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
