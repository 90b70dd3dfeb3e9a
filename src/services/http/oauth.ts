// OAuth 2.0 client credentials (RFC 6749, section 4.4). Tokens are kept in the host's memory only.
import { isMapping } from "../../common/schema.ts";
import { excerpt, grouped } from "../../common/text.ts";
import { ServiceError } from "../service.ts";
import { unlessAborted, type ClientResponse, type HttpClient } from "./client.ts";
import { Redactor } from "./redact.ts";
import { causeOf, readBytes } from "./response.ts";
import { allSecrets, fillIn, type HttpConfig } from "./secrets.ts";
import { httpLimits, isTokenUrl, type OAuthSettings } from "./settings.ts";

interface Token {
  value: string;
  /** In milliseconds since 1970. */
  renewAt: number;
}

interface OriginTokens {
  current?: Token;
  pending?: Promise<string>;
  /** Newest first. A replaced token may still be valid, so it stays a secret. */
  recent: string[];
}

const recentTokens = 8;
const renewEarlyMs = 60_000;

export class TokenCache {
  readonly #config: HttpConfig;
  readonly #client: HttpClient;
  readonly #origins = new Map<string, OriginTokens>();

  constructor(config: HttpConfig, client: HttpClient) {
    this.#client = client;
    this.#config = config;
  }

  /** Concurrent callers share one token request. `signal` ends only this caller's wait. */
  async get(origin: string, oauth: OAuthSettings, signal: AbortSignal): Promise<string> {
    signal.throwIfAborted();
    const tokens = this.#origins.get(origin) ?? { recent: [] };
    this.#origins.set(origin, tokens);
    if (tokens.current && Date.now() < tokens.current.renewAt) return tokens.current.value;
    const pending = (tokens.pending ??= requestToken(origin, oauth, this.#config, this.#client)
      .then((token) => {
        tokens.current = token;
        tokens.recent = [...new Set([token.value, ...tokens.recent])].slice(0, recentTokens);
        return token.value;
      })
      .finally(() => (tokens.pending = undefined)));
    return unlessAborted(pending, signal);
  }

  /** Drops a token that its origin has refused, unless another call has already replaced it. */
  reject(origin: string, value: string): void {
    const tokens = this.#origins.get(origin);
    if (tokens?.current?.value === value) tokens.current = undefined;
  }

  recent(): string[] {
    return [...this.#origins.values()].flatMap(({ recent }) => recent);
  }
}

async function requestToken(
  origin: string,
  oauth: OAuthSettings,
  config: HttpConfig,
  client: HttpClient,
): Promise<Token> {
  const { url, ...request } = tokenRequest(origin, oauth, config);
  const timeoutMs = config.settings.get(origin)?.timeoutMs ?? httpLimits.defaultTimeoutMs;
  const signal = AbortSignal.timeout(timeoutMs);
  const askedAt = Date.now();
  try {
    // A redirect is not followed, since it would take the client's secret along.
    const response = await client.send(url, { ...request, method: "POST", signal });
    const bytes = await readBytes(response, url, httpLimits.tokenResponseBytes).catch((error: unknown) => {
      throw error instanceof ServiceError
        ? new Error(`its answer is over ${grouped(httpLimits.tokenResponseBytes)} bytes.`)
        : error;
    });
    return readToken(response, parseFields(bytes), askedAt);
  } catch (error) {
    const cause = signal.aborted ? `no complete answer came within ${grouped(timeoutMs)} ms.` : causeOf(error);
    const safeCause = excerpt(new Redactor(allSecrets(config)).redact(cause), 300);
    throw new ServiceError(`${url.origin} gave no OAuth token for ${origin}: ${safeCause}`);
  }
}

function tokenRequest(
  origin: string,
  oauth: OAuthSettings,
  config: HttpConfig,
): { url: URL; headers: Headers; body: string } {
  const read = (key: keyof OAuthSettings): string => fillIn(oauth[key] ?? "", `oauth.${key} for ${origin}`, config);
  if (!isTokenUrl(read("tokenUrl"))) {
    throw new ServiceError(`oauth.tokenUrl for ${origin} should be an http or https URL with no user or password.`);
  }
  const headers = new Headers({
    accept: "application/json",
    "content-type": "application/x-www-form-urlencoded;charset=UTF-8",
  });
  const body = new URLSearchParams({ grant_type: "client_credentials" });
  for (const key of ["scope", "audience"] as const) if (oauth[key]) body.set(key, read(key));
  if (oauth.clientAuth === "body") {
    body.set("client_id", read("clientId"));
    body.set("client_secret", read("clientSecret"));
  } else {
    // Section 2.3.1: each part is URL-encoded first.
    const pair = [read("clientId"), read("clientSecret")].map(encodeURIComponent).join(":");
    headers.set("authorization", `Basic ${btoa(pair)}`);
  }
  return { url: new URL(read("tokenUrl")), headers, body: body.toString() };
}

function parseFields(bytes: Buffer): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(new TextDecoder().decode(bytes));
    return isMapping(value) ? value : {};
  } catch {
    // The parser's message would quote the answer.
    return {};
  }
}

/** An error quotes nothing of the answer but a standard error code, since the rest may hold credentials. */
function readToken({ ok, status }: ClientResponse, fields: Record<string, unknown>, askedAt: number): Token {
  const { access_token: value, token_type: type, expires_in: seconds, error } = fields;
  if (!ok) {
    const isCode =
      typeof error === "string" && /^(?:invalid|unauthorized|unsupported|access)_[a-z_]{1,20}$/.test(error);
    throw new Error(`it answered with status ${status}${isCode ? ` (${error})` : ""}.`);
  }
  if (typeof value !== "string" || !/^[!-~]+$/.test(value)) throw new Error("its answer has no usable access_token.");
  if (typeof type === "string" && type.toLowerCase() !== "bearer") throw new Error("its token_type is not Bearer.");
  // Some servers send the number as text. Without one, the token is used until it is refused.
  const lifeMs = Number(seconds ?? NaN) * 1000;
  return { value, renewAt: Number.isFinite(lifeMs) ? askedAt + lifeMs - Math.min(renewEarlyMs, lifeMs / 4) : Infinity };
}
