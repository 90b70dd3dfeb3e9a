import { createPrivateKey, X509Certificate } from "node:crypto";
import { createSecureContext } from "node:tls";
import { decodeText } from "../common/decode.ts";
import { HllxError, messageOf } from "../common/errors.ts";
import { readBytes } from "../common/read-file.ts";

export interface Certificate {
  cert: Buffer;
  key: Buffer;
  /** Set if clients will refuse the certificate, for example because it has expired. */
  warning?: string;
}

/** Reads a certificate chain and its private key, both PEM. One file may hold both. */
export function readCertificate(certPath: string, keyPath = certPath): Certificate {
  const read = (path: string): Buffer => Buffer.from(decodeText(readBytes(path, { maxBytes: 1_000_000 })));
  const [cert, key] = [read(certPath), read(keyPath)];
  const leaf = attempt(() => new X509Certificate(cert), `${certPath}: holds no certificate in PEM form.`);
  const keyProblem = key.includes("ENCRYPTED")
    ? "the key has a passphrase. `openssl pkey` writes a copy without one."
    : `holds no private key in PEM form.${keyPath === certPath ? " Name the key's file with --key." : ""}`;
  const privateKey = attempt(() => createPrivateKey({ key, passphrase: "" }), `${keyPath}: ${keyProblem}`);
  if (!leaf.checkPrivateKey(privateKey)) {
    throw new HllxError("BAD_INPUT", `${keyPath}: this is not the key of the first certificate in ${certPath}.`);
  }
  try {
    createSecureContext({ cert, key });
  } catch (error) {
    throw new HllxError("BAD_INPUT", `${certPath}: TLS cannot use this certificate (${messageOf(error)}).`);
  }
  const expired = leaf.validToDate.getTime() < Date.now();
  return { cert, key, warning: expired ? `${certPath} expired on ${leaf.validTo}.` : undefined };
}

function attempt<T>(work: () => T, message: string): T {
  try {
    return work();
  } catch (cause) {
    throw new HllxError("BAD_INPUT", message, { cause });
  }
}
