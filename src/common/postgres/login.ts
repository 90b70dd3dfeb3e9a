// The only code that sees a PostgreSQL URL. No message of the driver leaves here: it may quote a part of it.
import { Socket } from "node:net";
import pg from "pg";
import { HllxError } from "../errors.ts";
import { nameOf, type UrlVariable } from "./settings.ts";

const connectMs = 5000;

const causes: Record<string, string> = {
  "28P01": "the user or password is wrong",
  "28000": "the server refuses this user",
  "3D000": "the database does not exist",
  "53300": "the server has too many connections",
  "57P03": "the server is starting or stopping",
  ECONNREFUSED: "nothing listens at that address",
  ENOTFOUND: "the host's name is not known",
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
  let client: pg.Client | undefined;
  try {
    client = new pg.Client({ connectionString, connectionTimeoutMillis: connectMs, fallback_application_name: "hllx" });
    // A lost connection also fails its query. An error event with no listener would end the host.
    client.on("error", () => undefined);
    await client.connect();
    return client;
  } catch (error) {
    client?.connection.stream.destroy();
    const { code = "" } = error as { code?: string };
    const cause = causes[code] ?? (/^\w+$/.test(code) ? code : "a timeout, a missing password or a TLS mismatch");
    throw new HllxError("BAD_STATE", `cannot connect with the URL in ${nameOf(variable)}: ${cause}.`);
  }
}

export function socketOf({ connection: { stream } }: pg.Client): Socket {
  if (stream instanceof Socket) return stream;
  throw new Error("The PostgreSQL driver's stream is not a socket.");
}
