// The `allow` key of an exit's definition. Whatever it does not grant is denied.
import * as z from "zod";
import { isMapping, list, mapping, text, upperName } from "../common/schema.ts";
import { ServiceError, type Allow, type CallContext } from "./service.ts";
import { excerpt } from "../common/text.ts";

/** `{ read, write }`. A plain list grants reading alone. */
function access(item: z.ZodType<string>): z.ZodType<{ read: string[]; write: string[] }> {
  return z
    .preprocess(
      (value) => (isMapping(value) || value == null ? value : { read: value }),
      mapping({ read: list(item).default([]), write: list(item).default([]) }),
    )
    .meta({ shorthand: "read" });
}

const dataSetMask = upperName(
  /^[A-Z@#$*?][A-Z0-9@#$*?.-]{0,43}(?:\([A-Z0-9@#$*?]{1,8}\))?$/,
  "a data set name or a mask, such as CMN.RULES.* or CMN.RULES(ACTP*)",
);

const sourceName = text("the name of a data source").min(1, "the name of a data source is empty.");

export const originSchema = text("an origin, such as https://tickets.example.com").transform((typed, context) => {
  const url = URL.parse(typed);
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/` && !typed.includes("*")) return url.origin;
  // What was typed is not repeated if it may hold a password.
  const found = /[@?]/.test(typed) ? "" : `, not "${excerpt(typed)}"`;
  context.addIssue(`http should list origins with no path, user or *, such as https://tickets.example.com${found}.`);
  return typed;
});

export const allowSchema: z.ZodType<Allow> = mapping({
  datasets: access(dataSetMask).prefault({}),
  sql: access(sourceName).prefault({}),
  http: list(originSchema).default([]),
});

/** The refusal of something that was not granted. `grant` is the YAML that would grant it, such as `sql: [tickets]`. */
export function denial({ point = "the exit" }: CallContext, action: string, grant: string): ServiceError {
  return new ServiceError(
    `${point} may not ${action}. To grant it, add to its definition in hllx.yaml: allow: { ${grant} }`,
  );
}
