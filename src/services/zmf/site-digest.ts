// The SHA-256 of a large site file, remembered with the file's size and times, so that an unchanged file is not read.
import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { readFile, stat, writeFile } from "node:fs/promises";
import { resolve } from "node:path";
import { cachePrefix, type CacheOptions } from "./site-cache.ts";

/** Some file systems round times to two seconds, so a newer file could change again and keep its times. */
const minAgeMs = 2000;

export async function siteDigest(options: CacheOptions): Promise<string> {
  const file = resolve(options.dir, options.site);
  const record = `${cachePrefix(options)}.digest`;
  const startMs = Date.now();
  const { ino, size, mtimeNs, ctimeNs, ctimeMs } = await stat(file, { bigint: true });
  const stamp = [ino, size, mtimeNs, ctimeNs].join();
  const [knownStamp, known] = (await readFile(record, "utf8").catch(() => "")).split(" ");
  if (knownStamp === stamp && known?.length === 64) return known;

  const hash = createHash("sha256");
  for await (const chunk of createReadStream(file, { highWaterMark: 1 << 20 })) hash.update(chunk as Buffer);
  const digest = hash.digest("hex");
  if (startMs - Number(ctimeMs) > minAgeMs) {
    // Without the record, the file is only read again next time.
    await writeFile(record, `${stamp} ${digest}`, { mode: 0o600 }).catch(() => undefined);
  }
  return digest;
}
