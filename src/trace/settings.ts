import * as z from "zod";
import { mapping, text, wholeNumber } from "../common/schema.ts";

/** How much the trace may keep. A megabyte is 1,000,000 bytes, and a stream's record counts with it. */
export interface TraceSizes {
  streamMb: number;
  totalMb: number;
}

export const defaultSizes: TraceSizes = { streamMb: 20, totalMb: 1000 };

/** `trace` in hllx.yaml. */
export const traceSchema = mapping({
  streamMb: wholeNumber(1, 100_000).default(defaultSizes.streamMb),
  totalMb: wholeNumber(1, 1_000_000).default(defaultSizes.totalMb),
  /** Data fields, headers and other names whose values are masked, besides the usual credentials. */
  mask: z
    .array(
      text("a name").regex(/^[\w.-]{1,80}$/, "mask takes one name for each item, such as requestorPhone."),
      "mask should be a list of names, such as [requestorPhone].",
    )
    .optional(),
}).prefault({});
