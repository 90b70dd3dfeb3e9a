// Recognizes credentials by the name that they stand under, in JSON values and in text.
import { isMapping } from "../../common/schema.ts";

/** Is given each credential, and returns the text to put in its place. `searchFrom` is its least length to look for elsewhere. */
export type Hide = (value: string, searchFrom?: number) => string;

/** How a name ends, in lower case and without punctuation. */
const credentialName =
  /(?:authorization|cookies?|token|jwt|secret|password|passwd|pwd|passphrase|credentials?|assertion|sessionid|codeverifier|(?:api|access|secret|private|signing|subscription|hmac)key)$/;
/** ZMF's hash token is a checksum, and the others mark a place in a list. */
const harmlessName = /(?:hash|page|next|continuation|sync)token$/;
/** These name a credential only in a query or form, and only with a long value. */
const longInQuery = /^(?:key|code|sig|.*signature)$/i;
const privateInJwk = new Set(["d", "p", "q", "dp", "dq", "qi", "k"]);

// Each pattern has a name, then what stands between, then the value. A name starts only where a word does, and no value
// is scanned twice, so the time is linear.
const name = String.raw`(?<![\w.%-])([\w.%-]{1,80})`;
const labels = [
  // JSON, source code, an XML attribute or a printed object
  { label: new RegExp(String.raw`${name}\\*["']?\s{0,9}[:=]\s{0,9}\\+"`, "g"), value: /[^"\\\n]*/y },
  {
    label: new RegExp(String.raw`${name}["']?\s{0,9}[:=]\s{0,9}"`, "g"),
    value: /[^"\\\n]*(?:\\[^\n][^"\\\n]*){0,999}/y,
  },
  { label: new RegExp(String.raw`${name}["']?\s{0,9}[:=]\s{0,9}'`, "g"), value: /[^'\n]*/y },
  // A query or form
  { label: new RegExp(`${name}=`, "g"), value: /[^\s&#;,"'<>\\=][^\s&#;,"'<>\\]*/y, isQuery: true },
  { label: /<(?:[\w-]{1,40}:)?([\w.-]{1,80})>/g, value: /[^<]*(?=<\/)/y },
  { label: /; name="([^"\r\n]{1,80})"\r\n\r\n/g, value: /[^\r\n]*/y },
  { label: /^((?:proxy-)?authorization|(?:set-)?cookie|x-[\w-]{1,80}): (?!["'])/gim, value: /[^\r\n]*/y },
];

/** Credentials that their form gives away: what comes before one, and then the credential. */
const forms = [
  /(-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----(?:\s|\\+[rn]){0,9})([A-Za-z\d+/][A-Za-z\d+/=\s\\]*[A-Za-z\d+/=](?<!\\[rn]))/g,
  /(:\/\/[^\s/:@"']{0,200}:)([^\s/@"']{1,500})(?=@)/g,
  /(\bBearer )(?=[\w.~+/-]{0,40}\d)(?!eyJ)([\w.~+/-]{16,}=*)/g,
  // A JWT is of no use without its signature, and an exit may need to read its claims in a replay.
  /((?<![\w-])eyJ[\w-]+\.[\w-]+\.)([\w-]+)/g,
];

/** Every label and form above has one of these, and so has JSON. Most texts have none, and need no search. */
const mayHoldCredential = /[:=<[{]|-----BEGIN |Bearer |eyJ/;

const plain = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, "");

export function isCredentialName(name: string): boolean {
  if (!/^\S{1,80}$/.test(name)) return false;
  const letters = plain(name);
  return credentialName.test(letters) && !harmlessName.test(letters);
}

/** A list of headers or parameters may hold each as a name and a value. */
const isPair = (item: unknown): item is [string, unknown] =>
  Array.isArray(item) && item.length === 2 && typeof item[0] === "string";

function parseJson(text: string): unknown {
  try {
    return /^\s*[{[]/.test(text) ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

/** Passes the credentials in a value to `hide`, and returns a copy with what that gave. */
export class Finder {
  readonly #siteNames: Set<string>;
  readonly #hide: Hide;
  readonly #replaceKnown: ((text: string) => string) | undefined;

  /** `replaceKnown` is applied to each text first. Without it, the Finder only gathers values. */
  constructor(siteNames: readonly string[], hide: Hide, replaceKnown?: (text: string) => string) {
    this.#siteNames = new Set(siteNames.map(plain));
    this.#hide = hide;
    this.#replaceKnown = replaceKnown;
  }

  isMasked(name: string): boolean {
    return isCredentialName(name) || (this.#siteNames.size > 0 && this.#siteNames.has(plain(name)));
  }

  /** `name` is the one that the value stands under. */
  inValue(value: unknown, name = "", depth = 0): unknown {
    if (typeof value === "string") {
      if (value === "") return value;
      const text = this.#replaceKnown?.(value) ?? value;
      return this.isMasked(name) ? this.#named(name, text) : this.#inText(text);
    }
    if (typeof value !== "object" || value === null) return value;
    // Deeper data would exhaust the stack.
    if (depth > 500) return this.#hide(JSON.stringify(value), Infinity);
    if (Array.isArray(value)) {
      return value.map((item: unknown) =>
        isPair(item)
          ? [this.inValue(item[0]), this.inValue(item[1], item[0], depth + 2)]
          : this.inValue(item, name, depth + 1),
      );
    }
    if (!isMapping(value)) return value;
    const nameOf = (key: string): string => {
      if ("kty" in value && privateInJwk.has(key)) return "privateKey";
      return key === "value" && typeof value.name === "string" ? value.name : key;
    };
    const copy = Object.fromEntries(
      Object.entries(value).map(([key, item]) => [key, this.inValue(item, nameOf(key), depth + 1)]),
    );
    // A body may be held both as text and as its exact bytes, which would give the credential away.
    if (copy.text !== value.text) delete copy.base64;
    return copy;
  }

  /** For a value that may hold more than the credential, such as a pool variable with a token and its expiry. */
  inWords(value: unknown): unknown {
    if (typeof value !== "string" || parseJson(value)) return this.inValue(value);
    const isTime = /^\d[\d:.TZ+-]*$/;
    return (this.#replaceKnown?.(value) ?? value).replace(/[^\s|;,]+/g, (word) =>
      isTime.test(word) ? word : this.#named("", word),
    );
  }

  /** Keeps what an exit may need to take the value apart: a scheme, cookies' names and attributes, a key's first line. */
  #named(name: string, text: string): string {
    if (/cookies?$/i.test(name) && text.includes("=")) {
      const isAttribute = /^(?:path|domain|expires|max-age|samesite|priority)$/i;
      return text.replace(/(?<=^|[;,\s])([^\s=;,]+)="?([^\s;,"]+)/g, (pair, cookie: string, value: string) =>
        // Most short cookies are preferences, whose values are ordinary words.
        isAttribute.test(cookie) ? pair : pair.slice(0, -value.length) + this.#hide(value, 8),
      );
    }
    const [, scheme = "", rest = ""] =
      /^(\s*(?:(?:Bearer|Basic|Token|Digest|Negotiate|ApiKey) +)?)(.*)$/is.exec(text) ?? [];
    const value = rest.trimEnd();
    if (/^(?:|true|false|null|undefined|[YN]|Bearer|Basic)$/.test(value)) return text;
    if (/^(?:eyJ[\w-]+\.[\w-]+\.[\w-]+$|-----BEGIN )/.test(value)) return this.#inForms(text);
    // A server may echo, and an exit may print, the password that the value encodes.
    if (/basic/i.test(scheme)) {
      const decoded = Buffer.from(value, "base64").toString();
      const secret = decoded.slice(decoded.indexOf(":") + 1) || decoded.slice(0, -1);
      if (/^[ -~]+$/.test(secret)) this.#hide(secret);
    }
    const json = parseJson(value) ? this.#inText(text) : text;
    if (json !== text || (json.includes('"kty"') && parseJson(value))) return json;
    return scheme + this.#hide(value) + rest.slice(value.length);
  }

  #inForms(text: string): string {
    return forms.reduce(
      (result, form) => result.replace(form, (_all, before: string, value: string) => before + this.#hide(value)),
      text,
    );
  }

  #inText(source: string): string {
    if (source.length < 5 || !mayHoldCredential.test(source)) return source;
    let text = this.#inForms(source);
    // Parsing finds what the patterns cannot: lists, JSON Web Keys and escapes. The search then masks those in the text.
    if (!this.#replaceKnown) this.inValue(parseJson(source));
    for (const { label, value, isQuery } of labels) {
      let [result, done] = ["", 0];
      for (const { 0: all, 1: name = "", index } of text.matchAll(label)) {
        const isMasked = this.isMasked(name);
        if (index < done || !(isMasked || (isQuery && longInQuery.test(name)))) continue;
        const start = (value.lastIndex = index + all.length);
        const [found = ""] = value.exec(text) ?? [];
        if (!isMasked && found.length < 20) continue;
        result += text.slice(done, start) + this.#named(name, found);
        done = start + found.length;
      }
      text = result + text.slice(done);
    }
    return text;
  }
}
