import { promisify } from "node:util";
import { brotliDecompress, gunzip, inflate, inflateRaw, zstdDecompress } from "node:zlib";
import { messageOf } from "../../common/errors.ts";

type Decompressor = (bytes: Buffer, options: { maxOutputLength: number }) => Promise<Buffer>;

const decompressors = new Map<string, Decompressor>([
  ["gzip", promisify(gunzip)],
  ["x-gzip", promisify(gunzip)],
  // Some servers leave out the zlib header, whose low four bits are 8.
  ["deflate", (bytes, options) => promisify(((bytes[0] ?? 0) & 0x0f) === 8 ? inflate : inflateRaw)(bytes, options)],
  ["br", promisify(brotliDecompress)],
  ["zstd", promisify(zstdDecompress)],
]);

const maxCodings = 5;

/** The codings to undo, in that order. There are none if one is unknown: the body is then given as it came. */
export function codingsOf(headers: Headers): string[] {
  const codings = (headers.get("content-encoding") ?? "").toLowerCase().split(/\s*,\s*/);
  if (codings.length > maxCodings) throw new Error(`its answer is compressed more than ${maxCodings} times`);
  return codings.every((coding) => decompressors.has(coding)) ? codings.reverse() : [];
}

/** Gives undefined if the result would be over `maxBytes`. */
export async function decompress(bytes: Buffer, coding: string, maxBytes: number): Promise<Buffer | undefined> {
  try {
    return await decompressors.get(coding)?.(bytes, { maxOutputLength: maxBytes });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE") return undefined;
    // eslint-disable-next-line preserve-caught-error -- only the innermost cause of a failed request is shown
    throw new Error(`its ${coding} body is incomplete or damaged (${messageOf(error)})`);
  }
}
