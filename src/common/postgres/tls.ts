// The TLS parameters of a URL, read as libpq reads them. The driver's own imitation has no fallback and no default files.
import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type { ConnectionOptions } from "node:tls";
import { HllxError } from "../errors.ts";

/** Without `ssl`, the driver reads the URL's parameters itself. */
export interface Attempt {
  connectionString: string;
  ssl?: ConnectionOptions | false;
}

const modes = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full"];
const defaultFiles = {
  sslrootcert: "root.crt",
  sslcrl: "root.crl",
  sslcert: "postgresql.crt",
  sslkey: "postgresql.key",
};
const ownParameter = /^ssl(?:mode|rootcert|crl|cert|key|password)=/;

/** The ways to connect, in the order in which to try them. Its errors hold no part of the URL. */
export function attemptsFor(url: string, configVersion: number): Attempt[] {
  const [, base = url, query = ""] = /^([^?]*)\?(.*)$/s.exec(url) ?? [];
  const parameters = new URLSearchParams(query);
  const setting = (name: string): string | undefined =>
    parameters.getAll(name).at(-1) ?? process.env[`PG${name.toUpperCase()}`];
  const trustsSystem = setting("sslrootcert") === "system";
  const stated = setting("sslmode");

  // In version 1 the driver checks the certificate and the host's name in every mode, and projects may rely on that.
  const namesTls = stated !== undefined || [...parameters.keys()].some((name) => name.startsWith("ssl"));
  const isDriversOwn = stated === "no-verify" || (parameters.has("ssl") && !parameters.has("sslmode"));
  if (isDriversOwn || (configVersion < 2 && namesTls)) return [{ connectionString: url }];

  const mode = stated ?? (trustsSystem && configVersion >= 2 ? "verify-full" : "prefer");
  if (!modes.includes(mode)) throw refusal(`sslmode should be one of ${modes.join(", ")}`);
  if (trustsSystem && configVersion >= 2 && mode !== "verify-full")
    throw refusal("sslrootcert=system needs sslmode=verify-full");
  const rest = query.split("&").filter((pair) => pair && !ownParameter.test(pair) && !pair.startsWith("ssl="));
  const connectionString = rest.length > 0 ? `${base}?${rest.join("&")}` : base;
  const plain: Attempt = { connectionString, ssl: false };
  const isUnixSocket = /^[^/]*\/\/(?:[^/]*@)?%2f/i.test(base) || parameters.get("host")?.startsWith("/");
  if (mode === "disable" || isUnixSocket) return [plain];

  function file(name: keyof typeof defaultFiles): Buffer | undefined {
    const path = setting(name) ?? join(homedir(), ".postgresql", defaultFiles[name]);
    try {
      return parameters.has(name) || existsSync(path) ? readFileSync(path) : undefined;
    } catch {
      if (!namesTls) return undefined;
      throw refusal(`the file of ${name} cannot be read`);
    }
  }

  const ca = trustsSystem ? undefined : file("sslrootcert");
  if (mode === "verify-ca" && !ca) throw refusal("sslmode=verify-ca needs the CA's file in sslrootcert");
  const cert = file("sslcert");
  const ssl: ConnectionOptions = {
    ...(ca && { ca, crl: file("sslcrl") }),
    ...(cert && { cert, key: file("sslkey"), passphrase: setting("sslpassword") }),
    rejectUnauthorized: mode === "verify-full" || ca !== undefined,
    ...(mode !== "verify-full" && { checkServerIdentity: () => undefined }),
  };
  const encrypted = { connectionString, ssl };
  if (mode === "allow") return [plain, encrypted];
  return mode === "prefer" ? [encrypted, plain] : [encrypted];
}

const refusal = (cause: string): HllxError => new HllxError("BAD_STATE", cause);
