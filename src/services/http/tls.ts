// Reads the files that a `tls` setting names.
import { X509Certificate } from "node:crypto";
import { resolve } from "node:path";
import { createSecureContext, type SecureContext } from "node:tls";
import { decodeText } from "../../common/decode.ts";
import { messageOf } from "../../common/errors.ts";
import { readBytes } from "../../common/read-file.ts";
import { httpLimits, type TlsSettings } from "./settings.ts";

/** An exit may see the errors, so they name a file as hllx.yaml does. */
export function secureContextOf(tls: TlsSettings, dir: string, passphrase?: string): SecureContext {
  const read = (key: "ca" | "cert" | "key"): Buffer | undefined => {
    const path = tls[key];
    if (path === undefined) return undefined;
    const options = { label: `tls.${key} ${path}`, maxBytes: httpLimits.tlsFileBytes };
    return readBytes(resolve(dir, path.replaceAll("\\", "/")), options);
  };
  const [caFile, certFile, keyFile] = [read("ca"), read("cert"), read("key")];
  const ca = caFile && certificatesIn(caFile, `tls.ca ${tls.ca ?? ""}`);
  try {
    return createSecureContext({ ca, passphrase, ...(certFile && identityOf(certFile, keyFile)) });
  } catch (error) {
    const files = [tls.cert, tls.key].filter(Boolean).join(" and ");
    throw new Error(
      `no client certificate with its key can be read from ${files}. Check tls.cert, tls.key and tls.passphrase (${messageOf(error)})`,
      { cause: error },
    );
  }
}

function identityOf(certFile: Buffer, keyFile?: Buffer): { cert: string; key: string } | { pfx: Buffer } {
  const cert = decodeText(certFile);
  if (!keyFile && !cert.includes("-----BEGIN")) return { pfx: certFile };
  return { cert, key: keyFile ? decodeText(keyFile) : cert };
}

/** From PEM or DER. Node would silently ignore a file that holds no certificate. */
function certificatesIn(file: Buffer, label: string): string[] {
  const blocks = decodeText(file).match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? [file];
  try {
    return blocks.map((block) => new X509Certificate(block).toString());
  } catch {
    throw new Error(`${label} should hold certificates, as PEM or DER`);
  }
}
