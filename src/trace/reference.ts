import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { HllxError } from "../common/errors.ts";
import { excerpt } from "../common/text.ts";
import { recordSuffix } from "./stored.ts";

export const streamName = (number: number): string => `TRC${String(number).padStart(5, "0")}`;

/** The numbers of the streams that have a text file or a record in the folder, lowest first. */
export function streamNumbersIn(traceDir: string): number[] {
  const files = existsSync(traceDir) ? readdirSync(traceDir) : [];
  const numbers = files.flatMap((file) => /^TRC(\d{5,9})\b/.exec(file)?.slice(1).map(Number) ?? []);
  return [...new Set(numbers)].sort((a, b) => a - b);
}

/** The paths of a folder's records with a number above `after`, oldest first. */
export function recordsIn(traceDir: string, after = -1): string[] {
  return streamNumbersIn(traceDir)
    .filter((number) => number > after)
    .map((number) => join(traceDir, streamName(number) + recordSuffix))
    .filter((path) => existsSync(path));
}

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

/** Whether a reference is the word `last`. A record with that name comes first. */
export function meansLast(reference: string): boolean {
  const name = reference.trim();
  return name.toLowerCase() === "last" && !isFile(name) && !isFile(name + recordSuffix);
}

/** Finds the record that `TRC00001`, `TRC00001:3` or a path, with or without `:3`, stands for. */
export function locate(reference: string, traceDir: string): { path: string; number?: number } {
  const [, name = "", digits] = /^(.*?)(?::(\d+))?$/s.exec(reference.trim()) ?? [];
  const number = digits === undefined ? undefined : Number(digits);
  const stream = /^TRC(\d{1,9})$/i.exec(name)?.[1];
  const places = stream === undefined ? [name] : [join(traceDir, streamName(Number(stream))), name];
  const path = places.flatMap((place) => [place + recordSuffix, place]).find(isFile);
  if (path !== undefined) return { path, number };
  const cause =
    stream === undefined
      ? "this is neither a file, nor a stream such as TRC00001, nor a call such as TRC00001:3 or last."
      : `${traceDir} has no such stream.`;
  throw new HllxError("BAD_INPUT", `${excerpt(reference, 200)}: ${cause} \`hllx trace list\` shows what is there.`);
}
