// The `http` section of hllx.yaml: what goes with the requests to each origin. It grants nothing.
import * as z from "zod";
import { dictionary, filePath, mapping, oneOf, text, wholeNumber } from "../../common/schema.ts";
import { excerpt } from "../../common/text.ts";
import { isHeaderValue, nameProblem } from "./headers.ts";

export const httpLimits = {
  defaultTimeoutMs: 5000,
  maxTimeoutMs: 3_600_000,
  defaultResponseBytes: 1_000_000,
  maxResponseBytes: 8_000_000,
  requestBytes: 8_000_000,
  urlChars: 16_000,
  /** The names and values of a request's headers together. */
  headerChars: 16_000,
  redirects: 5,
  /** Requests of one call that are under way; the others wait. */
  parallelRequests: 6,
  tokenResponseBytes: 100_000,
  connectMs: 10_000,
  tlsFileBytes: 1_000_000,
} as const;

export const originSchema = text("an origin, such as https://tickets.example.com").transform((typed, context) => {
  const url = URL.parse(typed);
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/` && !typed.includes("*")) return url.origin;
  // What was typed is not repeated if it may hold a password.
  const found = /[@?]/.test(typed) ? "" : `, not "${excerpt(typed)}"`;
  context.addIssue(`http should list origins with no path, user or *, such as https://tickets.example.com${found}.`);
  return typed;
});

/** `${NAME}`: an environment variable in the value of a secret header. */
export const variablePattern = /\$\{([A-Za-z_]\w*)\}/g;

// The message does not repeat the value, which may be the secret itself.
function secretTemplate(what: string, example: string): z.ZodString {
  return text(`text such as ${example}`).refine((value) => {
    const literal = value.replace(variablePattern, "");
    return literal !== value && !literal.includes("${") && isHeaderValue(value);
  }, `${what} takes its secret from the environment. Write one line of ASCII, such as ${example}.`);
}

const secretHeaders = dictionary(secretTemplate("a secret header", "Bearer ${TICKETS_TOKEN}")).superRefine(
  (headers, context) => {
    const seen = new Set<string>();
    for (const name of Object.keys(headers)) {
      const message = seen.has(name.toLowerCase()) ? `${name} is given twice.` : nameProblem(name);
      if (message) context.addIssue({ code: "custom", path: [name], message });
      seen.add(name.toLowerCase());
    }
  },
);

export function isTokenUrl(typed: string): boolean {
  const url = URL.parse(typed);
  return url !== null && /^https?:$/.test(url.protocol) && !url.username && !url.password;
}

/** Each text may hold `${NAME}`, which is filled in when a token is needed. */
const oauth = mapping({
  tokenUrl: text("a URL such as https://login.example.com/token").refine(
    (typed) => typed.search(variablePattern) >= 0 || isTokenUrl(typed),
    "tokenUrl should be a URL with no user or password, such as https://login.example.com/token.",
  ),
  clientId: text("the client's name at the token server").min(1, "clientId should not be empty."),
  clientSecret: secretTemplate("clientSecret", '"${TICKETS_SECRET}"'),
  scope: text("scopes with blanks between them").optional(),
  audience: text().optional(),
  clientAuth: oneOf(["basic", "body"]).optional(),
});

export type OAuthSettings = z.output<typeof oauth>;

/** The files are read when the first request needs them. */
export const tlsSchema = mapping({
  ca: filePath("the path of a file of trusted certificates").optional(),
  cert: filePath("the path of the client certificate").optional(),
  key: filePath("the path of the client certificate's key").optional(),
  passphrase: secretTemplate("passphrase", '"${KEY_PASSPHRASE}"').optional(),
}).refine(
  ({ cert, key, passphrase }) => cert !== undefined || (key ?? passphrase) === undefined,
  "tls needs cert, the client certificate that the key belongs to.",
);

export type TlsSettings = z.output<typeof tlsSchema>;

const originSettings = mapping({
  tls: tlsSchema.optional(),
  secretHeaders,
  oauth: oauth.optional(),
  timeoutMs: wholeNumber(1, httpLimits.maxTimeoutMs).optional(),
  maxResponseBytes: wholeNumber(1, httpLimits.maxResponseBytes).optional(),
});

/** By origin, spelled as `URL.origin` spells it. */
export type HttpSettings = Map<string, z.output<typeof originSettings>>;

export const httpSchema = dictionary(originSettings).transform((origins, context) => {
  const settings: HttpSettings = new Map();
  for (const [typed, values] of Object.entries(origins)) {
    const report = (message: string): void => context.addIssue({ code: "custom", path: [typed], message });
    if (values.oauth && Object.keys(values.secretHeaders).some((name) => name.toLowerCase() === "authorization")) {
      report("oauth sets the Authorization header, so secretHeaders cannot set it too.");
    }
    const origin = originSchema.safeParse(typed);
    if (!origin.success) for (const { message } of origin.error.issues) report(message);
    else if (values.tls && origin.data.startsWith("http:")) report("tls needs an origin that starts with https://.");
    else if (settings.has(origin.data)) report(`${origin.data} is given twice.`);
    else settings.set(origin.data, values);
  }
  return settings;
});
