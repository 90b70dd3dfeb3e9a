// The lines of a text file too large for memory, by the rules of common/decode.ts.
import { isUtf8 } from "node:buffer";
import { detectEncoding, type Encoding, findDamage } from "../../../common/decode.ts";
import { grouped } from "../../../common/text.ts";

/** The longest value, with every character escaped as a surrogate pair, takes under half of this. */
const maxLineChars = 100_000;

type Decoded = { text: string } | { problem: string };

/** Decodes lines that were read a byte to a character. The first that is not ASCII settles the file's encoding. */
function lineDecoder(): (raw: string) => Decoded {
  let fileIsUtf8: boolean | undefined;
  return (raw) => {
    if (!/[\x80-\xff]/.test(raw)) return { text: raw };
    const bytes = Buffer.from(raw, "latin1");
    const lineIsUtf8 = isUtf8(bytes);
    fileIsUtf8 ??= lineIsUtf8;
    if (lineIsUtf8 !== fileIsUtf8) return { problem: "The file mixes UTF-8 with another encoding. Save it as UTF-8." };
    if (lineIsUtf8) return { text: bytes.toString() };
    const text = new TextDecoder("windows-1252").decode(bytes);
    const isWestern = detectEncoding(bytes) === "windows-1252" && !findDamage(bytes, text);
    return isWestern ? { text } : { problem: "The line is neither UTF-8 nor Windows-1252. Save the file as UTF-8." };
  };
}

/** Ends at the first line that cannot be decoded. `encoding` is what the start of the file shows. */
export async function* readLines(
  chunks: AsyncIterable<Buffer>,
  encoding: Encoding,
): AsyncGenerator<{ number: number } & Decoded> {
  const wide = encoding.startsWith("utf-16") ? new TextDecoder(encoding) : undefined;
  const decode = wide ? (text: string): Decoded => ({ text }) : lineDecoder();
  const tooLong = { problem: `The line is longer than the limit of ${grouped(maxLineChars)} characters.` };
  const read = (raw: string): Decoded => (raw.length > maxLineChars ? tooLong : decode(raw));
  let rest = "";
  let number = 1;
  for await (const chunk of chunks) {
    // A CR at the very end stays, in case the next chunk starts with its LF.
    const lines = (rest + (wide?.decode(chunk, { stream: true }) ?? chunk.toString("latin1"))).split(/\r?\n|\r(?!$)/);
    rest = lines.pop() ?? "";
    if (rest.length > maxLineChars) lines.push(rest);
    for (const raw of lines) {
      const line = read(raw);
      yield { number: number++, ...line };
      if ("problem" in line) return;
    }
  }
  rest += wide?.decode() ?? "";
  yield { number, ...read(rest.endsWith("\x1a") ? rest.slice(0, -1) : rest) };
}
