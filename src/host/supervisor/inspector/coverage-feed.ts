// A channel, so that coverage reaches every host in a test's process with no option to pass down.
import { channel } from "node:diagnostics_channel";
import type { Bundle } from "../../../languages/language.ts";

/** What one run of an exit covered. */
export interface CoveredRun {
  bundle: Bundle;
  /** Counts, as JSON. */
  counts: string;
}

/** Carries a CoveredRun for each run of an exit that was loaded while somebody listened. */
export const coverageFeed = channel("hllx:coverage");
