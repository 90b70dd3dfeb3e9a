// What the exec of `hllx relay` and the server send each other. docs/reference/relay.md describes it. Sites keep an
// installed exec for years, so a change needs a new version number, with this one still served.
import { ebcdic, type CodePage, type Ebcdic } from "../../common/code-pages.ts";
import { HllxError } from "../../common/errors.ts";
import { excerpt } from "../../common/text.ts";

/** REXX variables, by name. */
export type Variables = Map<string, string>;

export interface Envelope {
  version: string;
  /** In hex. */
  user: string;
  secret: string;
  /** The variables, as `name=HEX,` for each. */
  data: string;
}

const latin1: Ebcdic = {
  decode: (bytes) => Buffer.from(bytes).toString("latin1"),
  encode: (text) => Buffer.from(text.replace(/[^\0-\xff]/gu, "\x1a"), "latin1"),
  has: (char) => char <= "\xff",
};

/** The body is JSON, but its braces are not read: they differ between EBCDIC code pages, and may arrive as letters. */
export function readEnvelope(body: Buffer): Envelope {
  const envelope = { version: "", user: "", secret: "", data: "" };
  for (const [, key = "", value = ""] of body.toString("latin1").matchAll(/"(\w{1,8})"\s*:\s*"([^"]*)"/g)) {
    if (key === "version" || key === "user" || key === "secret") envelope[key] = value;
    else if (/^\d+$/.test(key)) envelope.data += value;
  }
  return envelope;
}

/** The exec sends its version in hex, which shows whether it runs in EBCDIC or, off the mainframe, in ASCII. */
export function codecOf({ version }: Envelope, codePage: CodePage): Ebcdic {
  return version.startsWith("3") ? latin1 : ebcdic(codePage);
}

export function requireVersion({ version }: Envelope): void {
  if (version === "F1" || version === "31") return;
  throw new HllxError("BAD_INPUT", "This host does not know the relay's version. Print it again with `hllx relay`.");
}

/** X'5B', X'7B' and X'7C' are $, # and @ in a user id, whichever letters the code page shows for them. */
export function useridOf(text: string, codec: Ebcdic): string {
  if (codec === latin1) return text;
  const national: Record<number, string> = { 0x5b: "$", 0x7b: "#", 0x7c: "@" };
  return Array.from(text, (char) => national[codec.encode(char)[0] ?? 0] ?? char).join("");
}

export function fromHex(hex: string, codec: Ebcdic): string {
  return codec.decode(Buffer.from(hex, "hex"));
}

/** The names are given in upper case, as REXX has them. */
export function readVariables({ data }: Envelope, codec: Ebcdic): Variables {
  const items = data.split(",");
  if (items.pop() !== "END") throw new HllxError("BAD_INPUT", "The relay's request was cut short.");
  const variables: Variables = new Map();
  for (const item of items) {
    const [, name, hex = ""] = /^([\w.]+)=([\dA-F]*)$/.exec(item) ?? [];
    if (name === undefined || hex.length % 2 === 1) {
      throw new HllxError("BAD_INPUT", `The relay's request is damaged at "${excerpt(item, 30)}".`);
    }
    variables.set(name.toUpperCase(), fromHex(hex, codec));
  }
  return variables;
}

/** One line without blanks, so it can be put together again wherever it is wrapped. */
export function writeAnswer(variables: Variables, codec: Ebcdic): string {
  const toHex = (text: string): string => Buffer.from(codec.encode(text)).toString("hex").toUpperCase();
  const list = Array.from(variables, ([name, value]) => `${name}=${toHex(value)},`).join("");
  return `HLLX(${list.length}:${list})`;
}
