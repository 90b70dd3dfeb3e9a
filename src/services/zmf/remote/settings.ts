// The part of hllx.yaml's `zmf` section that describes a remote ZMF.
import { z } from "zod";
import { text, wholeNumber } from "../../../common/schema.ts";
import { HttpClient, type ClientOptions } from "../../http/client.ts";
import { isLoopback } from "../../http/proxy.ts";
import { readVariable } from "../../http/secrets.ts";
import { tlsSchema, type TlsSettings } from "../../http/settings.ts";
import { readRoute, type Route } from "../rest/route.ts";
import { isServiceName } from "../untyped.ts";

export const remoteLimits = {
  /** Less than an exit's default wallMs, so that the exit is told why it got no answer. */
  defaultTimeoutMs: 8000,
  defaultResponseBytes: 8_000_000,
  /** The wait before each retry of a request that changes nothing. */
  retryWaitsMs: [100, 400],
  /** The most requests of one call that run at once; the others wait. */
  parallelRequests: 6,
  /** How long a login that was refused is not tried again. */
  loginPauseMs: 15 * 60_000,
} as const;

export const credentialVariables = { user: "HLLX_ZMF_USER", password: "HLLX_ZMF_PASSWORD" } as const;

// No message repeats the value, which may hold a password.
const url = text("the address of ZMF REST services").transform((typed, context) => {
  const parsed = URL.parse(typed);
  if (!parsed || !/^https?:$/.test(parsed.protocol) || parsed.search || parsed.hash) {
    context.addIssue("url should be an address such as https://zmf.example.com:8443/zmfrest, with no ? or # part.");
    return "";
  }
  if (parsed.username || parsed.password) {
    const { user, password } = credentialVariables;
    context.addIssue(`url must not hold a user or password. Set ${user} and ${password} in the environment.`);
  }
  return `${parsed.origin}${parsed.pathname.replace(/\/+$/, "") || "/zmfrest"}/`;
});

const paths = z
  .record(z.string(), text("the path of a REST service"), "paths should give a path for each service's name.")
  .transform((all, context) => {
    const routes = new Map<string, Route>();
    for (const [name, typed] of Object.entries(all)) {
      const problem = (message: string): void => context.addIssue({ code: "custom", path: [name], message });
      const route = readRoute(typed);
      if (!isServiceName(name)) problem("a service's name is three words in capitals, as in CMPONENT HISTORY LIST.");
      else if (typeof route === "string") problem(`the path ${route}`);
      else routes.set(name, route);
    }
    return Object.fromEntries(routes);
  });

export const remoteShape = {
  url: url.optional(),
  paths: paths.optional(),
  tls: tlsSchema.optional(),
  timeoutMs: wholeNumber(1, 3_600_000).optional(),
  maxResponseBytes: wholeNumber(1, 16_000_000).optional(),
};

export interface RemoteSettings {
  /** Ends in a slash. */
  url: string;
  /** Of services that have no table here. */
  paths?: Readonly<Record<string, Route>>;
  timeoutMs?: number;
  maxResponseBytes?: number;
  /** Reads the variables that hold the login. */
  variable: (name: string) => string;
  client: HttpClient;
}

/** A `zmf` section, with what it needs of the project. */
type RemoteSection = Partial<RemoteSettings & ClientOptions> & { tls?: TlsSettings };

/** The remote ZMF that a `zmf` section names, if it names one. */
export function remoteOf(section: RemoteSection): RemoteSettings | undefined {
  const { url, paths, timeoutMs, maxResponseBytes, tls, dir = ".", version, variable = readVariable } = section;
  if (url === undefined) return undefined;
  const client = new HttpClient({ dir, version, variable, tlsOf: () => tls });
  return { url, paths, timeoutMs, maxResponseBytes, variable, client };
}

/** Whether the password would cross a network unencrypted. */
export function isInClear(url: string): boolean {
  return url.startsWith("http:") && !isLoopback(new URL(url));
}
