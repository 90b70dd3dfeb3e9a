import { exportEntries } from "../../../../src/services/vpool/transfer/export.ts";
import { importEntries } from "../../../../src/services/vpool/transfer/import.ts";
import { changePool, readPool } from "../../../../src/services/vpool/direct-access.ts";
import { everything } from "../../../../src/services/vpool/store.ts";
import { folder } from "../../../support/project.ts";

// The vendor's manual shows this record in hex, the high digit of each byte above the low.
const high = "EECDFF44E9889E898889844401C8889E88ADAA4444";
const low = "625958003991351991235000003853238926430000";
const digits = [...high].map((digit, i) => digit + low[i]).join("");
/** Its 42 bytes, behind a descriptor that counts itself. */
export const manualRecord = Buffer.from(`002e0000${digits}`, "hex");
export const manualEntry = { pool: "WSER58", name: "TrialVariable", length: 16, value: "CheckThisOut" };

export const lines = (...objects) => objects.map((object) => `${JSON.stringify(object)}\n`).join("");

async function* inPieces(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** A real, empty pool. */
export function newPool() {
  const place = { stateDir: folder() };
  const claim = { userid: "TESTER" };
  const defaults = { label: "in", codePage: "1047" };
  const stream = (chunks, options) =>
    changePool(place, claim, (pool) => importEntries(chunks, pool, { ...defaults, ...options }));
  return {
    stream,
    import: (content, { pieceBytes = 65_536, ...options } = {}) =>
      stream(inPieces(Buffer.from(content), pieceBytes), options),
    async export(format, codePage = "1047") {
      const written = [];
      const write = async (bytes) => void written.push(bytes);
      await readPool(place, claim, (pool) => exportEntries(pool.scan(everything), write, { format, codePage }));
      return Buffer.concat(written);
    },
    entries: () => readPool(place, claim, (pool) => Array.fromAsync(pool.scan(everything))),
  };
}
