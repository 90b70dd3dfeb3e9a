// Chooses how to read a response's text: by its byte-order mark, its charset, or its XML declaration (RFC 7303).
import { isAscii, isUtf8 } from "node:buffer";
import { codePageNumber, codePages, ebcdic } from "../../common/code-pages.ts";

interface Decoder {
  encoding: string;
  decode(bytes: Buffer): string;
}

const byteOrderMarks = { efbbbf: "utf-8", fffe: "utf-16le", feff: "utf-16be" };
/** `<?` or `<?xm`, as in appendix F of the XML standard. */
const xmlStarts = { "3c003f00": "utf-16le", "003c003f": "utf-16be", "4c6fa794": "ebcdic" };
/** IANA's names that do not hold the code page's number. */
const aliases: Record<string, string> = {
  "ebcdic-cp-us": "037",
  "ebcdic-cp-ca": "037",
  "ebcdic-cp-wt": "037",
  "ebcdic-cp-nl": "037",
  "ebcdic-cp-be": "500",
  "ebcdic-cp-ch": "500",
};

export function decoderOf(bytes: Buffer, contentType: string): Decoder {
  const charset = /;\s*charset\s*=\s*"?([\w:.-]+)/i.exec(contentType)?.[1];
  const decoder = named(byStart(bytes, byteOrderMarks) ?? charset) ?? declaredInXml(bytes);
  // A gateway may convert EBCDIC and keep the label. The ASCII blank, quote and digits are rare controls in EBCDIC.
  const isConverted = decoder?.encoding === "ebcdic" && isUtf8(bytes) && /[ "\d]/.test(bytes.toString());
  return decoder && !isConverted ? decoder : new TextDecoder();
}

function declaredInXml(bytes: Buffer): Decoder | undefined {
  const family = byStart(bytes, xmlStarts);
  if (family?.startsWith("utf-16")) return named(family);
  const head = bytes.subarray(0, 200);
  const text = family ? ebcdic("037").decode(head) : head.toString("latin1");
  const declared = named(/^<\?xml\b[^>]*?encoding\s*=\s*["']([\w:.-]+)/.exec(text)?.[1]);
  // A declaration often outlives a conversion, so it is ignored where the bytes contradict it.
  if (family) return declared?.encoding === "ebcdic" ? declared : named("1047");
  if (/^(?:ebcdic|utf-16)/.test(declared?.encoding ?? "") || (isUtf8(bytes) && !isAscii(bytes))) return undefined;
  return declared;
}

function byStart(bytes: Buffer, encodings: Record<string, string>): string | undefined {
  const start = bytes.toString("hex", 0, 4);
  return Object.entries(encodings).find(([hex]) => start.startsWith(hex))?.[1];
}

function named(label: string | undefined): Decoder | undefined {
  if (label === undefined) return undefined;
  const number = aliases[label.toLowerCase()] ?? codePageNumber(label.replace(/^(?:x-|ccsid|cs)/i, ""));
  const codePage = codePages.find((each) => each === number);
  // z/OS ends a line with NEL.
  if (codePage)
    return { encoding: "ebcdic", decode: (bytes) => ebcdic(codePage).decode(bytes).replaceAll("\x85", "\n") };
  try {
    return new TextDecoder(label);
  } catch {
    return undefined;
  }
}
