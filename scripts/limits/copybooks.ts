import { copybookLimits, readCopybook, storageOf } from "../../src/areas/copybook/index.ts";
import { builtInLayouts } from "../../src/areas/layouts.ts";
import { fileTrial, filled, type Trial } from "./trial.ts";

const { fileBytes, recordBytes, items } = copybookLimits;
const read = (text: string): void => void storageOf(text, builtInLayouts.PCRE, { file: "a.cpy" });
const field = (i: number): string => `           05 F${String(i).padStart(7, "0")} PIC X.`;
const record = "       01 PCRT.\n";
const many = (count: number, line: (i: number) => string): string =>
  Array.from({ length: count }, (_, i) => line(i)).join("\n");
const chain = (i: number): string => `       01 VB${i}. 05 N POINTER.`;

// prettier-ignore
export const copybookTrials: Trial[] = [
  fileTrial("A copybook", fileBytes, "a.cpy", (n) => filled(n, (i) => `${field(i).padEnd(80)}\n`, record),
    (path) => read(readCopybook(path))),
  { row: "A record of a copybook", limit: recordBytes, says: /1,000,000/,
    attempt: (n) => read(`${record}           05 A PIC X(${n}).`) },
  { row: "Items in a copybook, counting each occurrence", limit: items, says: /50,000/,
    attempt: (n) => read(record + many(n - 1, field)) },
  { row: "Records in a copybook", limit: copybookLimits.records, says: /500/,
    attempt: (n) => read(`${record}${many(n - 1, (i) => `           05 TO-VB${i} POINTER.`)}\n${many(n - 1, chain)}`) },
];
