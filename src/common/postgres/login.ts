// The only code that sees a PostgreSQL URL. No message of the driver leaves here: it may quote a part of it.
import { Socket } from "node:net";
import pg from "pg";
import { codeOf, HllxError, messageOf } from "../errors.ts";
import { nameOf, type UrlVariable } from "./settings.ts";
import { attemptsFor, type Attempt } from "./tls.ts";

const connectMs = 5000;

const causes: Record<string, string> = {
  "28P01": "the user or password is wrong",
  "28000": "the server refuses this user",
  "3D000": "the database does not exist",
  "53300": "the server has too many connections",
  "57P03": "the server is starting or stopping",
  ECONNREFUSED: "nothing listens at that address",
  ENOTFOUND: "the host's name is not known",
  ERR_TLS_CERT_ALTNAME_INVALID: "the server's certificate is for another host",
  ERR_INVALID_URL: "the URL is not well formed; percent-encode any / ? # or @ in the password",
};

/** Connects with the URL that an environment variable holds. */
export async function logIn(variable: UrlVariable): Promise<pg.Client> {
  const connectionString = typeof variable === "string" ? process.env[variable]?.trim() : variable.read();
  if (!connectionString) throw new HllxError("BAD_STATE", `the environment variable ${nameOf(variable)} is not set.`);
  if (!/^postgres(?:ql)?:\/\//i.test(connectionString)) {
    throw new HllxError(
      "BAD_STATE",
      `${nameOf(variable)} should hold a URL such as postgres://USER:PASSWORD@HOST/DATABASE.`,
    );
  }
  const version = typeof variable === "string" ? 1 : variable.configVersion;
  try {
    return await connectByAny(attemptsFor(connectionString, version));
  } catch (error) {
    throw new HllxError("BAD_STATE", `cannot connect with the URL in ${nameOf(variable)}: ${causeOf(error, version)}.`);
  }
}

async function connectByAny(attempts: Attempt[]): Promise<pg.Client> {
  const deadline = performance.now() + connectMs;
  let failure: unknown;
  for (const attempt of attempts) {
    const connectionTimeoutMillis = Math.ceil(deadline - performance.now());
    if (connectionTimeoutMillis <= 0) break;
    const client = new pg.Client({ ...attempt, connectionTimeoutMillis, fallback_application_name: "hllx" });
    // A lost connection also fails its query. An error event with no listener would end the host.
    client.on("error", () => undefined);
    try {
      await client.connect();
      return client;
    } catch (error) {
      client.connection.stream.destroy();
      if (failure === undefined || !lacksTls(error)) failure = error;
      // Another way would meet the same answer, and must not send the password again without TLS.
      if (codeOf(error) in causes && codeOf(error) !== "28000") break;
    }
  }
  throw failure;
}

const lacksTls = (error: unknown): boolean => messageOf(error).includes("does not support SSL");

function causeOf(error: unknown, configVersion: number): string {
  if (error instanceof HllxError) return error.message;
  const code = codeOf(error);
  const hint = configVersion < 2 ? ". sslmode means what it means to psql only with version: 2 in hllx.yaml" : "";
  if (lacksTls(error)) return `the server does not offer TLS${hint}`;
  if (/CERT|SIGNATURE/.test(code)) {
    return `${causes[code] ?? `the server's certificate is not trusted (${code}). Name its CA in sslrootcert`}${hint}`;
  }
  return causes[code] ?? (/^\w+$/.test(code) ? code : "a timeout, a missing password or a TLS mismatch");
}

export function socketOf({ connection: { stream } }: pg.Client): Socket {
  if (stream instanceof Socket) return stream;
  throw new Error("The PostgreSQL driver's stream is not a socket.");
}
