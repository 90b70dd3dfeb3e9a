import { codePages } from "../../../common/code-pages.ts";
import { decodeText, detectEncoding, findDamage, type DecodeOptions } from "../../../common/decode.ts";

const legacyCodePage = /^(?:iso-8859-(?:[2-8]|1[035])|windows-125\d|shift_jis|euc-(?:jp|kr)|gbk|gb2312|big5)$/i;

export interface Decoded {
  text: string;
  /** Where the text is unlikely to be what its author wrote, and why. */
  damage?: { index: number; problem: string };
}

/**
 * A file transfer often changes the encoding but not the XML declaration. So the encoding is detected from the
 * bytes, and the declaration is used only to choose the code page.
 */
export function decodeXml(bytes: Uint8Array, options: DecodeOptions): Decoded {
  const text = decodeText(bytes, options);
  const declared = /^\s*<\?xml[^<>]*\sencoding\s*=\s*["']([\w-]+)/.exec(text.slice(0, 1000))?.[1] ?? "";
  const encoding = detectEncoding(bytes);
  if (encoding === "ebcdic") {
    const codePage = codePages.find((page) => Number(page) === Number(/\d+$/.exec(declared)?.[0]));
    return { text: codePage ? decodeText(bytes, { codePage }) : text };
  }
  if (encoding === "windows-1252" && legacyCodePage.test(declared)) {
    return { text: new TextDecoder(declared).decode(bytes).replace(/\r\n?/g, "\n") };
  }
  // NULs may pad a file; the parser refuses any that stand inside a message.
  return { text, damage: findDamage(Buffer.from(bytes), text.replaceAll("\0", " ")) };
}
