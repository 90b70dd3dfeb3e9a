// Old members often have bytes in their comments that are text in no encoding. REXX never looks at them.
import { isUtf8 } from "node:buffer";
import { ebcdic, type CodePage } from "../../../common/code-pages.ts";
import { detectEncoding } from "../../../common/decode.ts";
import { commentsIn } from "../syntax/scanner.ts";

/** A character of UTF-8, in bytes that were read as Latin-1, or else one byte beyond ASCII. */
const utf8OrByte = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\0\x80-\xff]/g;

/** Puts "?" for each doubtful byte in a comment, so that lines and columns stay as they are. */
export function withoutStrayBytes(bytes: Buffer, codePage: CodePage = "1047"): Buffer {
  const encoding = detectEncoding(bytes);
  if (encoding === "utf-16le" || encoding === "utf-16be") return bytes;
  if (encoding === "ebcdic") {
    const codec = ebcdic(codePage);
    return Buffer.from(codec.encode(inComments(codec.decode(bytes), /[^\r\n\x85 -~]/g, () => "?")));
  }
  const raw = bytes.toString("latin1");
  const unlessUtf8 = (run: string): string =>
    run.length > 1 && isUtf8(Buffer.from(run, "latin1")) ? run : "?".repeat(run.length);
  const asUtf8 = Buffer.from(inComments(raw, utf8OrByte, unlessUtf8), "latin1");
  if (isUtf8(asUtf8)) return asUtf8;
  const asSingleBytes = inComments(raw, /[\0\x80-\xff]/g, () => "?");
  return Buffer.from(asSingleBytes, "latin1");
}

function inComments(text: string, pattern: RegExp, replace: (found: string) => string): string {
  let changed = "";
  let done = 0;
  for (const [start, end] of commentsIn(text)) {
    changed += text.slice(done, start) + text.slice(start, end).replace(pattern, replace);
    done = end;
  }
  return changed + text.slice(done);
}
