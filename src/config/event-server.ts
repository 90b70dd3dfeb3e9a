import * as z from "zod";
import { flag, list, mapping, text, wholeNumber } from "../common/schema.ts";

const events = list(wholeNumber(1, 999));

/** The section `eventServer` of hllx.yaml. */
export const eventServerSchema = mapping({
  active: flag().default(true),
  address: text("the event server's host name or address").regex(
    /^(?:https?:\/\/)?(?:[\w.-]{1,253}|\[[\da-f:]{2,39}\])$/i,
    "address should be a host's name or address, such as events.example.com, without a port or path.",
  ),
  port: wholeNumber(1, 65_535),
  context: text("the event server's context, such as zmfevent")
    .overwrite((context) => context.replace(/^\/|\/$/g, ""))
    .regex(/^[\w.~/-]{1,255}$/, "context should be the start of a URL's path, such as zmfevent.")
    .default("zmfevent"),
  events: z.preprocess((value) => (typeof value === "number" ? [value] : value), events).optional(),
});
