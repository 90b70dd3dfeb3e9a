import type { StoredCall } from "../stored.ts";

/** The lines around the place where a call failed, or the reason why they are not shown. */
export interface Source {
  file: string;
  /** The line that failed, from 1. */
  line: number;
  /** The number of the first of `lines`. */
  firstLine: number;
  lines: string[];
  note?: string;
}

/** A call with what the viewer shows besides its record. */
export interface ViewedCall extends StoredCall {
  source?: Source;
  /** Absent if no exit ran. */
  replayCommand?: string;
}
