// A running exec knows its own file and line, so it needs no source map to report them.
import type { Place } from "../errors.ts";

/** A place as a stack of one frame. */
export function stackAt({ file, line }: Place): string {
  return file !== undefined && line ? `rexx ${file}:${line}` : "";
}

/** The `file:line` of a line of a stack, if `stackAt` wrote it. */
export function placeIn(frame: string): string | undefined {
  return /^rexx (.+:\d+)$/.exec(frame)?.[1];
}
